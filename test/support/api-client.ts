// What the suites for REST, tus, gRPC and `unreel submit` share.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join, relative } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { until } from './service.ts';

export const KEYS = { UNREEL_API_KEYS: 'archive:secret-of-the-archive,library:secret-of-the-library' };
export const SECRET = 'secret-of-the-archive';
export const OTHER_SECRET = 'secret-of-the-library';

/** Invented publications in ST.32 SGML, numbered from EP9000001A1, each with about `bytes` of text. */
export function sgml(documents: number, { first = 1, bytes = 100 } = {}) {
  const paragraphs = `<P>${'The invented widget turns. '.repeat(3)}</P>\n`.repeat(Math.ceil(bytes / 89));
  const one = (number) =>
    `<PATDOC CY=EP DNUM=${number} KIND=A1 DATE=19990106><SDOBI LA=EN><B100><B110>${number}</B110><B130>A1</B130>` +
    `<B140><DATE>19990106</DATE></B140><B190>EP</B190></B100></SDOBI>\n<SDODE LA=EN>${paragraphs}</SDODE></PATDOC>\n`;
  return Buffer.from(Array.from({ length: documents }, (_, index) => one(9_000_000 + first + index)).join(''));
}

/** One sound document, and one that is cut short. */
export const damagedSgml = () => Buffer.concat([sgml(1), sgml(1, { first: 2 }).subarray(0, -60)]);

export const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

/** Each file's path and digest. */
export const filesIn = (folder: string): Record<string, string> =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(folder, path), sha256(readFileSync(path))]),
  );

export function restClient(url: string, secret?: string) {
  const key: Record<string, string> = secret ? { authorization: `Bearer ${secret}` } : {};
  const call = (path: string, init: RequestInit = {}) =>
    fetch(new URL(path, url), { ...init, headers: { ...key, ...init.headers } });
  const json = async (path: string, init?: RequestInit): Promise<any> => (await call(path, init)).json();
  const ended = (path: string) =>
    until(async () => {
      const job = await json(path);
      return job.endedAt && job;
    });
  return {
    url,
    key,
    call,
    json,
    ended,
    jobIds: async () => (await json('/v1/jobs?limit=1000')).items.map((job) => job.id),
    async convert(body, query = '') {
      const job = await json(`/v1/jobs${query}`, { method: 'POST', body });
      expect(job.links, JSON.stringify(job)).toBeDefined();
      return ended(job.links.self);
    },

    /** A request whose every header and byte the test controls. */
    open(method: string, path: string, headers = {}) {
      const sending = request(url, { method, path, agent: false, headers: { ...key, ...headers } });
      const response = new Promise<Response>((resolve, reject) => {
        sending.on('error', reject).on('response', async (answer) => {
          const init = { status: answer.statusCode, headers: answer.headers as Record<string, string> };
          resolve(new Response((await text(answer)) || null, init));
        });
      });
      // A test that closes the connection expects no answer.
      response.catch(() => {});
      return { sending, response };
    },
  };
}

export async function expectProblem(answer: Response | Promise<Response>, status: number, code: string) {
  const response = await answer;
  const problem: any = await response.json();
  expect(problem).toEqual({ type: 'about:blank', title: expect.any(String), status, code, detail: expect.any(String) });
  expect([response.status, response.headers.get('content-type')]).toEqual([status, 'application/problem+json']);
  return problem;
}
