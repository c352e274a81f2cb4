import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import multipart from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import pLimit from 'p-limit';
import { z } from 'zod';
import { type AuthorityFile, type CheckCounts, checkCollection } from '../../../libs/collection/authority/check.ts';
import type { Finding } from '../../../libs/collection/authority/compare.ts';
import { LACKS } from '../../../libs/collection/authority/lack.ts';
import { DATE_ORDERS } from '../../../libs/collection/authority/read/dates.ts';
import { filesOfJob } from '../../../libs/jobs/job-files.ts';
import { INDEX_PATH } from '../../../libs/model/result/format.ts';
import { parseIndex } from '../../../libs/model/result/parse.ts';
import type { Settings } from '../../common/settings.ts';
import { ApiError } from '../failure.ts';
import { checkUploadSize, fromClient } from '../incoming.ts';
import { bodyOf, hasBody } from './body.ts';
import type { Routes } from './plugin.ts';
import { untilClosed } from './replies.ts';
import { jobParams } from './schemas.ts';

/** Each sorts in memory before it spills to disk. */
const CHECKS_AT_ONCE = 2;

const count = z.int();
const mention = z.object({ date: z.string().nullable(), exception: z.string().nullable() }).nullable();
const types = z.enum(['missing', 'excused', 'damaged', 'incomplete', 'differentlyDated', 'extra']);
const counts: z.ZodType<CheckCounts> = z.record(
  z.enum(['listed', 'held', 'matched', ...types.options, 'otherOffices', 'unidentified', 'undated', 'summaries']),
  count,
);
const finding = z.object({
  type: types,
  office: z.string(),
  number: z.string(),
  kind: z.string(),
  authority: mention,
  collection: mention,
  lacks: z.enum(LACKS).optional().describe('What an `incomplete` publication lacks'),
});
const outcome = z.object({
  findings: z.array(finding),
  counts,
  complete: z.boolean().describe('There is no finding but `excused`, and the file is the whole list'),
  shortfalls: z.array(z.string()).describe('Why the file is not the whole list'),
  remarks: z.array(z.string()).describe('What in the file was not read, with the lines'),
  verdict: z.string(),
});

const schema = {
  operationId: 'checkAuthorityFile',
  summary: "Compare a job's documents with an office's ST.37 authority file",
  description: 'The body is the file in any of its forms, plain, gzipped or zipped: by itself, or in a multipart form.',
  tags: ['Results'],
  params: jobParams,
  consumes: ['application/octet-stream'],
  body: z.unknown().meta({ type: 'string', format: 'binary' }),
  querystring: z
    .strictObject({
      from: z.iso.date().optional().describe('Compare only what was published from this day on'),
      to: z.iso.date().optional().describe('Compare only what was published up to this day'),
      dateOrder: z.enum(DATE_ORDERS).optional().describe('How to read a date such as 01/02/2003'),
      name: z.string().max(255).optional().describe("The file's name, which tells whether it is one of several"),
      limit: z.coerce.number().int().min(0).optional().describe('List only so many findings of each type'),
    })
    .refine(({ from, to }) => !from || !to || from <= to, 'from is later than to'),
  response: { 200: outcome.describe('The findings, by number') },
};

export const authorityRoutes: Routes = async (app, { jobs, settings }) => {
  await app.register(multipart, { limits: { fileSize: Number.POSITIVE_INFINITY } });
  const inTurn = pLimit(CHECKS_AT_ONCE);

  app.post('/v1/jobs/:id/authority-check', { schema }, async (request, reply) => {
    const { limit = Number.POSITIVE_INFINITY, name = '', ...options } = request.query;
    const signal = untilClosed(reply);
    const index = await jobs.file(request.owner, request.params.id, INDEX_PATH);
    if (!hasBody(request.raw)) {
      throw new ApiError('empty-input', 'Send the authority file as the body: with curl, --data-binary @FILE.');
    }

    // There may be millions of findings, so they are sent as they come. A faulty file is refused before the first.
    const answer = new PassThrough();
    const listed = new Map<string, number>();
    let begun = false;
    const write = async (findings: Finding[], end = ''): Promise<void> => {
      const text = findings.map((found) => JSON.stringify(found)).join(',\n');
      const lead = begun ? text && ',\n' : '{"findings":[';
      if (!begun) reply.type('application/json').send(answer as never);
      begun = true;
      if (!answer.write(lead + text + end)) await once(answer, 'drain', { signal });
    };
    const onFindings = async (findings: Finding[]): Promise<void> => {
      const wanted = findings.filter(({ type }) => {
        listed.set(type, (listed.get(type) ?? 0) + 1);
        return (listed.get(type) ?? 0) <= limit;
      });
      if (wanted.length > 0) await write(wanted);
    };
    try {
      const files = filesOfJob(jobs, request.owner, request.params.id);
      const check = await inTurn(async () => {
        const file = await fileIn(request, settings, name);
        return checkCollection(parseIndex(index.read()), file, { ...options, files, onFindings, signal });
      });
      await write([], `],${JSON.stringify(check).slice(1)}\n`);
      answer.end();
    } catch (error) {
      if (!begun) throw error;
      answer.destroy(signal.aborted ? undefined : (error as Error));
    }
    return reply;
  });
};

async function fileIn(request: FastifyRequest, settings: Settings, name: string): Promise<AuthorityFile> {
  if (!request.isMultipart()) return { name, stream: limited(bodyOf(request, settings), settings) };
  const refusal = new ApiError(
    'invalid-request',
    'The form must hold one file and nothing else. Put several in a ZIP.',
  );
  const parts = fromClient(request.parts(), settings)[Symbol.asyncIterator]();
  const first = await parts.next();
  if (first.done || first.value.type === 'field') throw refusal;
  const { file, filename } = first.value;
  async function* onlyPart(): AsyncGenerator<Uint8Array> {
    yield* fromClient<Uint8Array>(file, settings);
    if (!(await parts.next()).done) throw refusal;
  }
  return { name: name || filename, stream: limited(onlyPart(), settings) };
}

async function* limited(chunks: AsyncIterable<Uint8Array>, settings: Settings): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    checkUploadSize(bytes, settings);
    yield chunk;
  }
}
