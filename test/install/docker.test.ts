// Runs the Dockerfile and docker-compose.yml as they are. The project name and the ports are the test's own, so that
// it cannot touch the containers or volumes of a real installation.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { KEYS, restClient, SECRET } from '../support/api-client.ts';
import { shell } from '../support/checkout.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { freePort } from '../support/service.ts';
import { convertedByCli, documentsOf, ready, submit } from '../support/service-jobs.ts';

const TIMEOUT = 1_200_000;
const folder = scratchFolders();
const project = `unreel-test-${randomUUID()}`;
const tape = readFileSync(join(ROOT, 'examples/sample.aws'));

describe.skipIf(lacks('docker compose'))('Docker', { timeout: TIMEOUT }, () => {
  let port: number;
  const docker = (args: string) =>
    shell(`docker ${args}`, ROOT, { UNREEL_HTTP_PORT: port, UNREEL_GRPC_PORT: port + 1 });
  const compose = (args: string) =>
    docker(`compose --file docker-compose.yml --env-file /dev/null --project-name ${project} ${args}`);

  beforeAll(async () => {
    port = await freePort(3);
    // Built ahead, so that the worker's identical image comes from the cache.
    await compose('build api');
    return () => compose('down --volumes --rmi local');
  }, TIMEOUT);

  describe('docker compose up', () => {
    const up = () =>
      compose('up --build --wait --scale worker=2').catch(async (error) => {
        throw new Error(`${error.message}\n${await compose('logs --tail 30')}`);
      });
    beforeAll(up, TIMEOUT);

    it('converts a tape, and keeps the job across down and up', async () => {
      const api = { url: `http://127.0.0.1:${port}` };
      const expected = convertedByCli(tape, folder());
      const job = await submit(api, tape);
      expect(await documentsOf(api, job)).toEqual(expected);

      await compose('stop api worker');
      expect(await compose('ps --all --format "{{.ExitCode}}" api worker')).toBe('0\n0\n0\n');
      await compose('down');
      await up();
      expect(await documentsOf(api, job)).toEqual(expected);
      expect(await documentsOf(api, await submit(api, tape))).toEqual(expected);
    });

    it('has a store that refuses requests without credentials', async () => {
      const script = "fetch('http://seaweedfs:8333/unreel').then(({ status }) => console.log(String(status)))";
      expect(await compose(`exec -T api node -e "${script}"`)).toBe('403\n');
    });

    it("writes the store's volumes, indexes and log synchronously", async ({ skip }) => {
      skip((await compose('logs seaweedfs')).includes('A power cut can lose'), 'The file system lacks chattr +S');
      const files = (await compose('exec -T seaweedfs lsattr -R /data')).split('\n');
      for (const kind of ['dat', 'idx', 'log']) {
        const attributes = files.filter((line) => line.endsWith(`.${kind}`)).map((line) => line.split(' ')[0]);
        expect(new Set(attributes.map((letters) => letters.includes('S'))), kind).toEqual(new Set([true]));
      }
    });
  });

  describe('the image alone', () => {
    const image = `${project}-api`;

    it('runs as user 1000, without the development tools', async () => {
      const [user, ...packages] = (await docker(`run --rm --entrypoint sh ${image} -c 'id -u; ls node_modules'`)).split(
        '\n',
      );
      expect(user).toBe('1000');
      expect(packages).toContain('fastify');
      expect(packages).not.toContain('vitest');
    });

    it('does not serve without keys', () => expect(docker(`run --rm ${image}`)).rejects.toThrow('UNREEL_API_KEYS'));

    it('converts a tape when it has keys', async () => {
      const options = `--publish 127.0.0.1:${port + 2}:8080 --env UNREEL_API_KEYS=${KEYS.UNREEL_API_KEYS}`;
      const container = await docker(`run --detach ${options} ${image}`);
      onTestFinished(async () => void (await docker(`rm --force --volumes ${container}`)));
      const api = restClient(`http://127.0.0.1:${port + 2}`, SECRET);
      await ready(api);
      expect(await api.convert(tape)).toMatchObject({ state: 'succeeded', counts: { documents: 3 } });
    });
  });
});
