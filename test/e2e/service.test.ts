import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacks, ROOT, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { type Service, services, startService } from '../support/service.ts';
import { convertedByCli, documentsOf, submit } from '../support/service-jobs.ts';

const folder = scratchFolders();
const start = services();

test.each([
  ['api', {}, 'needs UNREEL_REDIS_URL'],
  ['worker', {}, 'needs UNREEL_REDIS_URL'],
  ['serve', { UNREEL_HTTP_PORT: 'eighty' }, 'UNREEL_HTTP_PORT must be a whole number'],
  ['serve', { UNREEL_DATA_DIR: `${import.meta.filename}/below` }, 'UNREEL_DATA_DIR cannot be used'],
])('%s with %o does not start, and says why without a stack trace', async (role, env, reason) => {
  const { message } = await startService(role, env).then(
    (service) => service.kill().then(() => new Error('started')),
    (error) => error,
  );
  expect(message).toContain(reason);
  expect(message).not.toMatch(/status 0|\n\s+at /);
});

describe("a job's documents are byte for byte the CLI's", () => {
  let service: Service;
  beforeAll(async () => {
    service = await start('serve', { UNREEL_DATA_DIR: folder(), UNREEL_PART_BYTES: '50000' });
  });

  async function expectSameAsCli(path: string, state: string) {
    const input = readFileSync(path);
    const expected = convertedByCli(input, folder());
    expect(Object.keys(expected)).not.toHaveLength(0);
    expect(await documentsOf(service, await submit(service, input), state)).toEqual(expected);
  }

  test.each(['sample.aws', 'week.sgm'])('examples/%s', (name) =>
    expectSameAsCli(join(ROOT, 'examples', name), 'succeeded'),
  );

  test.skipIf(lacks('shared')).each([
    ['st35/EP1667425A1.aws', 'succeeded'],
    ['st35/full-text.aws', 'succeeded'],
    ['ebd/week.aws', 'succeeded'],
    ['ebd/week.zip', 'succeeded'],
    ['st33/pages-v20.aws', 'succeeded'],
    ['st40/espace.iso', 'succeeded'],
    ['damaged/lost-record.aws', 'partial'],
  ])('%s', (path, state) => expectSameAsCli(shared(`samples/${path}`), state));
});
