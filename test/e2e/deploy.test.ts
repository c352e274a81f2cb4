// No container is run here. The Dockerfile's steps and the compose file's commands run as plain processes instead.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { readSettings } from '../../services/common/settings.ts';
import { HEAP_MB } from '../../services/worker/threads.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { startRedis } from '../support/redis.ts';
import { s3Env } from '../support/s3.ts';
import { scratchFolders } from '../support/scratch.ts';
import { SEAWEEDFS_NEEDS, startSeaweedFs } from '../support/seaweedfs.ts';
import { services } from '../support/service.ts';
import { bulletin, convertedByCli, documentsOf, ready, submit } from '../support/service-jobs.ts';

const folder = scratchFolders();
const start = services();
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const instructions = [...read('deploy/Dockerfile').matchAll(/^([A-Z]+) (.*)$/gm)].map(([, verb, rest]) => ({
  verb,
  rest: rest as string,
}));
const last = (verb: string) => instructions.findLast((line) => line.verb === verb)?.rest as string;
const imageEnv = Object.fromEntries(
  last('ENV')
    .split(' ')
    .map((pair) => pair.split('=')),
);

/** Carries out WORKDIR, COPY and RUN under `root`, and gives the last working folder. */
function buildImage(root: string) {
  const context = folder();
  for (const [, pattern] of read('.dockerignore').matchAll(/^!(.*)$/gm)) {
    for (const name of readdirSync(ROOT).filter((entry) => entry.match(`^${pattern?.replace('*', '.*')}$`))) {
      cpSync(join(ROOT, name), join(context, name), { recursive: true, filter: (path) => !path.endsWith('.test.ts') });
    }
  }
  let cwd = root;
  for (const { verb, rest } of instructions) {
    if (verb === 'WORKDIR') {
      cwd = join(root, rest);
      mkdirSync(cwd);
    } else if (verb === 'COPY') {
      const sources = rest.split(' ').filter((word) => !word.startsWith('--'));
      const target = join(cwd, sources.pop() as string);
      for (const source of sources) {
        const from = join(rest.startsWith('--from') ? root : context, source);
        const to = statSync(from).isFile() ? join(target, basename(from)) : target;
        cpSync(from, to, { recursive: true, verbatimSymlinks: true });
      }
    } else if (verb === 'RUN') {
      // Only root can give a folder away.
      const command = process.getuid?.() === 0 ? rest : rest.replace(/ -[og] \d+/g, '');
      execFileSync('sh', ['-c', command], { cwd, env: { ...process.env, npm_config_prefer_offline: 'true' } });
    }
  }
  return cwd;
}

test('the image does not run as root, and will not serve without keys unless told to', () => {
  expect(last('USER')).toBe('1000:1000');
  expect(() => readSettings(imageEnv)).toThrow('UNREEL_API_KEYS');
});

test.each(['api', 'worker'])('the Kubernetes %s has valid settings, probes, limits and time to drain', (role) => {
  const { spec } = parseAllDocuments(read(`deploy/kubernetes/${role}.yaml`))[0]?.toJS() ?? {};
  const pod = spec.template.spec;
  const [container] = pod.containers;
  const { literals } = parse(read('deploy/kubernetes/kustomization.yaml')).configMapGenerator[0];
  const given = Object.fromEntries(literals.map((pair: string) => pair.split('=')));
  const settings = readSettings({ ...imageEnv, ...given, UNREEL_API_KEYS: 'name:secret' });
  expect(spec.template.metadata.labels).toEqual(spec.selector.matchLabels);
  expect(container).toMatchObject({
    args: [role],
    livenessProbe: { httpGet: { path: '/healthz', port: 'http' } },
    readinessProbe: { httpGet: { path: role === 'api' ? '/readyz/reading' : '/readyz', port: 'http' } },
    resources: { limits: { cpu: expect.any(String), memory: expect.any(String) } },
  });
  const containerPort = role === 'api' ? settings.httpPort : settings.workerPort;
  expect(container.ports).toContainEqual({ name: 'http', containerPort });
  expect(pod.terminationGracePeriodSeconds).toBeGreaterThan(settings.drainSeconds);
});

test('a Kubernetes worker has more memory than its threads may take', () => {
  const [{ env, resources }] = parse(read('deploy/kubernetes/worker.yaml')).spec.template.spec.containers;
  const threads = Number(env.find(({ name }) => name === 'UNREEL_WORKER_THREADS').value);
  expect(Number(resources.limits.memory.replace(/Gi$/, '')) * 1024).toBeGreaterThan(threads * HEAP_MB * 1.25);
});

test('the image runs the Node on which CI runs the end-to-end tests', () => {
  const [, major] = /^node_lts=(\d+)$/m.exec(read('.ci/run')) ?? [];
  const bases = instructions.filter(({ verb }) => verb === 'FROM').map(({ rest }) => rest.split('-')[0]);
  expect(new Set(bases)).toEqual(new Set([`node:${major}`]));
});

describe.skipIf(lacks('docker-compose', 'redis-server', ...SEAWEEDFS_NEEDS))('docker-compose.yml', () => {
  let compose;
  beforeAll(() => {
    const env = { PATH: process.env.PATH };
    compose = parse(execFileSync('docker-compose', ['config'], { cwd: ROOT, env, encoding: 'utf8' })).services;
  });

  test('checks the health of every service, and publishes only the API, on loopback', () => {
    const all: any[] = Object.values(compose);
    expect(all.map((service) => service.healthcheck.test[0])).toEqual(all.map(() => expect.stringMatching(/^CMD/)));
    expect(all.flatMap((service) => service.ports ?? [])).toEqual([
      '127.0.0.1:8080:8080/tcp',
      '127.0.0.1:50051:50051/tcp',
    ]);
    expect(compose.api.environment).toMatchObject(compose.seaweedfs.environment);
  });

  test("converts with the image's files and the services' commands and settings", { timeout: 600_000 }, async () => {
    const app = buildImage(folder());
    expect(existsSync(join(app, 'node_modules/vitest'))).toBe(false);
    const disk = folder();
    const [redis, s3] = await Promise.all([
      startRedis(folder(), compose.redis.command.slice(1)),
      startSeaweedFs(disk, compose.seaweedfs.environment),
    ]);
    onTestFinished(() => redis.kill().then(s3.stop));
    const redisCheck = compose.redis.healthcheck.test[1].replace('redis-cli', `redis-cli -p ${redis.port}`);
    expect(spawnSync('sh', ['-c', redisCheck]).status).toBe(0);

    // The credentials are in force: a request without them is refused.
    expect((await fetch(`http://127.0.0.1:${s3.port}/unreel`, { method: 'PUT' })).status).toBe(403);

    // Only addresses change: everything listens on loopback.
    const addresses = {
      UNREEL_HOST: '127.0.0.1',
      UNREEL_WORKER_PORT: '0',
      UNREEL_REDIS_URL: redis.url,
      UNREEL_S3_ENDPOINT: s3Env(s3.port).UNREEL_S3_ENDPOINT,
    };
    const main = join(app, JSON.parse(last('ENTRYPOINT'))[1]);
    const up = async (name: string) => {
      const { command, environment, healthcheck } = compose[name];
      const service = await start(command[0], { ...imageEnv, ...environment, ...addresses }, main);
      await ready(service);
      const [, program, ...args] = healthcheck.test.map((word: string) => word.replace('8080', `${service.httpPort}`));
      expect(spawnSync(program, args).status).toBe(0);
      return service;
    };
    const running = await Promise.all([up('api'), up('worker'), up('worker')]);
    const [api] = running;
    const input = bulletin(20);
    expect(await documentsOf(api, await submit(api, input))).toEqual(convertedByCli(input, folder()));
    expect(await Promise.all(running.map((service) => service.stop()))).toEqual([0, 0, 0]);

    // Where the file system can, the store's volumes, their indexes and its log of names are written synchronously.
    if (spawnSync('chattr', ['+S', folder()]).status !== 0) return;
    const attributes = execFileSync('lsattr', ['-R', disk], { encoding: 'utf8' });
    for (const kind of ['dat', 'idx', 'log']) {
      const files = attributes.split('\n').filter((line) => line.endsWith(`.${kind}`));
      expect(new Set(files.map((line) => line.split(' ')[0]?.includes('S'))), kind).toEqual(new Set([true]));
    }
  });
});
