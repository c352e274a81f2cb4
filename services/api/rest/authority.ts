import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import multipart from '@fastify/multipart';
import { z } from 'zod';
import type { AuthorityFile, CheckCounts } from '../../../libs/collection/authority/check.ts';
import type { Finding } from '../../../libs/collection/authority/compare.ts';
import { LACKS } from '../../../libs/collection/authority/lack.ts';
import { authorityBody, authorityFileIn, comparingFields, inOrder, OUT_OF_ORDER } from './authority-file.ts';
import { untilClosed } from './replies.ts';
import type { ReadingRoutes } from './scopes.ts';

const count = z.int();
const mention = z.object({ date: z.string().nullable(), exception: z.string().nullable() }).nullable();
const types = z.enum(['missing', 'excused', 'damaged', 'incomplete', 'differentlyDated', 'extra']);
const counts: z.ZodType<CheckCounts> = z.record(
  z.enum(['listed', 'held', 'matched', ...types.options, 'otherOffices', 'unidentified', 'undated', 'summaries']),
  count,
);
export const findingSchema = z.object({
  type: types,
  office: z.string(),
  number: z.string(),
  kind: z.string(),
  authority: mention,
  collection: mention,
  lacks: z.enum(LACKS).optional().describe('What an `incomplete` publication lacks'),
});
export const checkSchema = z.object({
  counts,
  complete: z.boolean().describe('There is no finding but `excused`, and the file is the whole list'),
  shortfalls: z.array(z.string()).describe('Why the file is not the whole list'),
  remarks: z.array(z.string()).describe('What in the file was not read, with the lines'),
  verdict: z.string(),
});
const outcome = z.object({ findings: z.array(findingSchema), ...checkSchema.shape });

const limitField = z.coerce.number().int().min(0).optional().describe('List at most this many findings of each type');

export const authorityRoutes: ReadingRoutes = async (app, context) => {
  const { at, noun, operation, results, resultRefOf, settings } = context;
  const summary = `Compare a ${noun}'s documents with an office's ST.37 authority file`;
  const checkAuthorityFile = operation('checkAuthorityFile', summary, {
    ...authorityBody,
    querystring: z.strictObject({ ...comparingFields, limit: limitField }).refine(inOrder, OUT_OF_ORDER),
    response: { 200: outcome.describe('The findings, by number') },
  });
  await app.register(multipart, { limits: { fileSize: Number.POSITIVE_INFINITY } });

  app.post(`${at}/authority-check`, checkAuthorityFile, async (request, reply) => {
    const { limit = Number.POSITIVE_INFINITY, fileName = '', ...options } = request.query;
    const signal = untilClosed(reply);
    const list = (): Promise<AuthorityFile> => authorityFileIn(request, settings, fileName);

    // There may be millions of findings, so they are streamed. A faulty file is refused before the first is sent.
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
      const check = await results.check(request.owner, resultRefOf(request), list, { ...options, onFindings, signal });
      await write([], `],${JSON.stringify(check).slice(1)}\n`);
      answer.end();
    } catch (error) {
      if (!begun) throw error;
      answer.destroy(signal.aborted ? undefined : (error as Error));
    }
    return reply;
  });
};
