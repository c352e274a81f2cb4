// What can be checked by reading the deployment files. test/install/docker.test.ts runs the containers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { readSettings } from '../services/common/settings.ts';
import { HEAP_MB } from '../services/worker/threads.ts';
import { ROOT } from './support/needs.ts';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const variablesIn = (pairs: string[]) => Object.fromEntries(pairs.map((pair) => pair.split('=')));
const dockerfile = read('deploy/Dockerfile');
const imageEnv = variablesIn(/^ENV (.*)$/m.exec(dockerfile)[1].split(' '));
const compose = parse(read('docker-compose.yml'), { merge: true }).services;

test.each(['api', 'worker'])('the Kubernetes %s has valid settings, probes, limits and time to drain', (role) => {
  const { spec } = parseAllDocuments(read(`deploy/kubernetes/${role}.yaml`))[0]?.toJS() ?? {};
  const pod = spec.template.spec;
  const [container] = pod.containers;
  const { literals } = parse(read('deploy/kubernetes/kustomization.yaml')).configMapGenerator[0];
  const given = variablesIn(literals);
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

test('the images have the versions of Node and SeaweedFS that CI tests', () => {
  const tested = (name: string) => new RegExp(`^${name}_version=(.+)$`, 'm').exec(read('.ci/run'))[1];
  expect(new Set(dockerfile.match(/(?<=^FROM node:)\d+/gm))).toEqual(new Set([tested('node')]));
  expect(/seaweedfs:([\d.]+)/.exec(compose.seaweedfs.image)[1]).toBe(tested('seaweedfs'));
});

test('docker-compose.yml checks the health of every service, and publishes only the API, on loopback', () => {
  const all = Object.entries<any>(compose);
  expect(all.filter(([, service]) => !service.healthcheck)).toEqual([]);
  expect(all.filter(([, service]) => service.ports).map(([name]) => name)).toEqual(['api']);
  expect(compose.api.ports.filter((port: string) => !port.startsWith('127.0.0.1:'))).toEqual([]);
});
