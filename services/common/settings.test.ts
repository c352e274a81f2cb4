import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from './settings.ts';

test('with no settings, the service is private and keeps its results', () => {
  const settings = readSettings({ UNREEL_REDIS_URL: '', UNREEL_HTTP_PORT: ' ' });
  expect(settings).toMatchObject({
    host: '127.0.0.1',
    httpPort: 8080,
    grpcPort: 50051,
    apiKeys: [],
    dataDir: resolve('data'),
    maxUploadBytes: 64 * 2 ** 30,
  });
  expect(settings.redisUrl).toBeUndefined();
  expect(settings.retentionDays).toBeUndefined();
});

test('a secret may hold colons, and a name may have two secrets while one is replaced', () => {
  expect(readSettings({ UNREEL_API_KEYS: 'north:a:b, north:c,' }).apiKeys).toEqual([
    { name: 'north', secret: 'a:b' },
    { name: 'north', secret: 'c' },
  ]);
});

test.each([{ UNREEL_API_KEYS: 'north:secret' }, { UNREEL_ALLOW_OPEN: 'true' }])('%o opens the host', (env) => {
  expect(readSettings({ UNREEL_HOST: '0.0.0.0', ...env }).host).toBe('0.0.0.0');
});

test.each([
  ['UNREEL_HOST', '0.0.0.0', 'is not a loopback address'],
  ['UNREEL_HOST', '127.example.invalid', 'is not a loopback address'],
  ['UNREEL_HTTP_PORT', 'eighty', 'must be a whole number from 0 to 65535'],
  ['UNREEL_MAX_UPLOAD_BYTES', '1.5', 'must be a whole number of 1 or more'],
  ['UNREEL_API_KEYS', 'hunter2', 'must be name:secret pairs'],
  ['UNREEL_API_KEYS', ',,,', 'must be name:secret pairs'],
  ['UNREEL_API_KEYS', 'a:hunter2,b:hunter2', 'must not give the same secret twice'],
  ['UNREEL_REDIS_URL', 'localhost:6380', 'must be a URL'],
  ['UNREEL_S3_ENDPOINT', 'http://127.0.0.1:1', 'needs UNREEL_S3_BUCKET'],
  ['UNREEL_TLS_CERT', 'cert.pem', 'and UNREEL_TLS_KEY must both be set'],
  ['UNREEL_RETENTION_DAYS', '-1', 'must be a number of days above 0'],
  ['UNREEL_ALLOW_OPEN', 'perhaps', 'must be true or false'],
])('%s=%s is refused by name, without quoting it', (name, value, reason) => {
  const read = () => readSettings({ [name]: value });
  expect(read).toThrow(`${name} ${reason}`);
  expect(read).not.toThrow(value);
});
