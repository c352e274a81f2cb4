// Inputs for jobs, helpers that follow a job over REST, and the results to expect.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import { fromBufferPromise } from 'yauzl';
import { hasEnded, type Job } from '../../libs/jobs/jobs.ts';
import { filesIn, sha256 } from './api-client.ts';
import { unreel } from './commands.ts';
import { type Service, until } from './service.ts';

export const documentId = (number: number) => `EP${String(number).padStart(7, '0')}A1`;

/** An SGML file of `count` invented publications of about 1 kB, numbered from `first`. */
export function bulletin(count: number, first = 1) {
  const publication = (_: unknown, index: number) => {
    const number = documentId(first + index).slice(2, -2);
    const title = `Invented widget ${number} ${'with one more lever '.repeat(40)}`;
    return (
      `<PATDOC CY=EP DNUM=${number} KIND=A1 DATE=19990106><SDOBI LA=E>` +
      `<B100><B110>${number}<B130>A1<B140><DATE>19990106</B140><B190>EP</B100>` +
      `<B500><B540><B541>EN<B542>${title}</B540></B500></SDOBI></PATDOC>\n`
    );
  };
  return Buffer.from(Array.from({ length: count }, publication).join(''));
}

/** Paths from `folder`, sorted. */
export const filesUnder = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();

/** The SHA-256 of each file that `unreel convert` writes under `documents/`. */
export function convertedByCli(input: Buffer, folder: string) {
  const out = join(folder, 'out');
  writeFileSync(join(folder, 'input'), input);
  const run = unreel(['convert', join(folder, 'input'), '--out', out]);
  expect([0, 3], run.stderr).toContain(run.status);
  return documentsIn(out);
}

/** The same for a result folder. */
export const documentsIn = (result: string) =>
  Object.fromEntries(Object.entries(filesIn(result)).filter(([path]) => path.startsWith('documents/')));

/** The same for a ZIP. */
export async function zippedDocuments(zip: Buffer) {
  const file = await fromBufferPromise(zip);
  const sums: Record<string, string> = {};
  for await (const entry of file.eachEntry()) {
    const bytes = await buffer(await file.openReadStreamPromise(entry));
    if (entry.fileName.startsWith('documents/')) sums[entry.fileName] = sha256(bytes);
  }
  return sums;
}

type Api = Pick<Service, 'url'>;

export const post = (api: Api, body: Buffer) => fetch(`${api.url}/v1/jobs`, { method: 'POST', body });

export async function submit(api: Api, body: Buffer) {
  const answer = await post(api, body);
  const job = (await answer.json()) as Job;
  expect(answer.status, JSON.stringify(job)).toBe(202);
  return job.id;
}

export const getJob = async (api: Api, id: string) => (await (await fetch(`${api.url}/v1/jobs/${id}`)).json()) as Job;

export const ended = (api: Api, id: string) =>
  until(async () => {
    const job = await getJob(api, id);
    return job.state && hasEnded(job.state) ? job : null;
  });

/** Waits for a job to succeed, and gives its documents as `convertedByCli` does. */
export async function documentsOf(api: Api, id: string, state = 'succeeded') {
  expect(await ended(api, id)).toMatchObject({ state, error: null });
  return zippedDocuments(Buffer.from(await (await fetch(`${api.url}/v1/jobs/${id}/archive`)).arrayBuffer()));
}

/** Each try has a time limit, because Docker accepts connections before the service listens, and one may then hang. */
export const ready = (service: Api) =>
  until(async () => (await fetch(`${service.url}/readyz`, { signal: AbortSignal.timeout(10_000) })).ok);

/** Sets the traps of service-traps.mjs, in services that are started with `env`. */
export function traps(folder: string) {
  const reached = (number: number) => readdirSync(folder).find((name) => name.startsWith(`${documentId(number)}.by-`));
  return {
    env: { TRAPS: folder, NODE_OPTIONS: `--import=${new URL('service-traps.mjs', import.meta.url)}` },
    set: (number: number, action: 'hold' | 'kill-process' | 'kill-thread' | 'throw') =>
      writeFileSync(join(folder, documentId(number)), action),
    /** Waits until a worker is held at the document, and gives its process id. */
    holder: async (number: number) => Number((await until(() => reached(number))).split('-')[1]),
    lift: (number: number) => rmSync(join(folder, documentId(number))),
  };
}
