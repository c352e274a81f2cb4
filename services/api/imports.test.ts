import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { startGateway } from '../../test/support/gateway.ts';
import { s3Env } from '../../test/support/s3.ts';
import { scratchFolders } from '../../test/support/scratch.ts';
import { readSettings } from '../common/settings.ts';
import { Imports } from './imports.ts';

const newFolder = scratchFolders();
let top: string;
let imports: Imports;

const at = (path) => join(top, path);
const opened = (env) => Imports.open(readSettings({ UNREEL_DATA_DIR: at('shelf/data'), ...env }));
const read = async (path) => text((await imports.files([path]))[0].body);

beforeEach(async () => {
  top = newFolder();
  for (const path of [
    'shelf/1995/tape',
    'shelf/..dots',
    'shelf/data/store/jobs/1',
    'shelf-next/tape',
    'outside/tape',
  ]) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), path);
  }
  symlinkSync('1995/tape', at('shelf/latest'));
  symlinkSync(at('outside/tape'), at('shelf/file-out'));
  symlinkSync('../outside', at('shelf/folder-out'));
  symlinkSync('../shelf-next/tape', at('shelf/next-door'));
  symlinkSync('loop', at('shelf/loop'));
  symlinkSync('shelf', at('link-to-shelf'));
  execFileSync('mkfifo', [at('shelf/pipe')]);
  imports = await opened({ UNREEL_IMPORT: at('link-to-shelf') });
});

it('reads what is inside the folder, through links that stay there', async () => {
  expect(await Promise.all(['1995/tape', 'latest', '..dots'].map(read))).toEqual([
    'shelf/1995/tape',
    'shelf/1995/tape',
    'shelf/..dots',
  ]);
});

it.each(['', '.', '../outside/tape', '1995/../../outside/tape', '1995//tape', '..\\outside\\tape', '1995/tape\0'])(
  'refuses the path %j',
  (path) => expect(read(path)).rejects.toMatchObject({ code: 'invalid-option' }),
);

it('refuses an absolute path', () =>
  expect(read(at('outside/tape'))).rejects.toMatchObject({ code: 'invalid-option' }));

it.each(['missing', '1995', 'pipe', 'loop', 'file-out', 'folder-out/tape', 'next-door', 'data/store/jobs/1'])(
  'reports %s only as not found',
  (path) =>
    expect(read(path)).rejects.toMatchObject({ code: 'not-found', message: `There is no file "${path}" to import.` }),
);

it('does not follow a folder that has become a link since the path was checked', async () => {
  const [file] = await imports.files(['1995/tape']);
  renameSync(at('shelf/1995'), at('shelf/1996'));
  symlinkSync('../outside', at('shelf/1995'));
  await expect(text(file.body)).rejects.toMatchObject({ code: 'not-found' });
});

it('refuses a file that is still growing', async () => {
  const [file] = await imports.files(['1995/tape']);
  appendFileSync(at('shelf/1995/tape'), 'more');
  await expect(text(file.body)).rejects.toMatchObject({ code: 'upload-conflict' });
});

it('holds files together to the limit of an upload', async () => {
  imports = await opened({ UNREEL_IMPORT: at('shelf'), UNREEL_MAX_UPLOAD_BYTES: '20' });
  await expect(imports.files(['1995/tape', 'latest'])).rejects.toMatchObject({ code: 'upload-too-large' });
});

it.each([
  [403, 'InvalidObjectState', 'import-archived', 'Restore it'],
  [403, 'AccessDenied', 'import-forbidden', '403 AccessDenied'],
  [400, 'InvalidRequest', 'import-forbidden', '400 InvalidRequest'],
  [404, 'NoSuchBucket', 'not-found', 'UNREEL_IMPORT'],
  [404, 'NoSuchKey', 'not-found', 'There is no file "tape"'],
  [404, undefined, 'unavailable', 'Try again'],
  [503, 'SlowDown', 'unavailable', 'Try again'],
])('reports a bucket that answers %i %s as %s', async (status, s3Code, code, words) => {
  // The gateway answers every request itself, so it needs no server behind it.
  const gateway = await startGateway(0);
  onTestFinished(() => void gateway.close());
  gateway.spoil(() => ({ status, code: s3Code }));
  const env = s3Env(gateway.port);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  imports = await opened({ ...env, UNREEL_IMPORT: 's3://tapes/incoming' });
  await expect(imports.files(['tape'])).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});

it('is off unless a place is named, and that must exist', async () => {
  await expect((await opened({})).files(['1995/tape'])).rejects.toThrow('Importing is off');
  await expect(opened({ UNREEL_IMPORT: at('missing') })).rejects.toThrow('UNREEL_IMPORT');
});
