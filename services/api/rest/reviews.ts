// The office's list that is kept with a collection, and the check of its stored files.
import multipart from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { csvRow } from '../../../libs/collection/report/forms.ts';
import type { ListFinding, Review } from '../../../libs/jobs/review.ts';
import { ApiError } from '../failure.ts';
import { checkSchema, findingSchema } from './authority.ts';
import { authorityBody, authorityFileIn, comparingFields, inOrder, OUT_OF_ORDER } from './authority-file.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { resumesBlindly, versionRequired } from './ranges.ts';
import { asDownload, linkToNextPage, sendStream } from './replies.ts';
import { collectionParams, named, pageOf, pageQuery, streamOf } from './schemas.ts';

const operation = operationsOf({ tags: ['Collections'], params: collectionParams });
const count = z.int().nonnegative();
const text = z.string();
const time = text.meta({ format: 'date-time' });

const { fileName: _, ...listOptions } = comparingFields;
const listSchema = named('AuthorityList', "An office's authority file that is kept with a collection", {
  name: text,
  addedAt: time,
  ...listOptions,
  comparison: checkSchema.nullable().describe('Null while it is being made, and while the collection is empty'),
});

const listFinding = named('ListFinding', "Where a collection departs from the office's list", {
  ...findingSchema.shape,
  accepted: z.boolean().describe('A person has accepted that it is missing or incomplete'),
});

const fileCheckSchema = named('FileCheck', "The check of a collection's stored files against their checksums", {
  running: z.object({ files: count, total: count }).nullable(),
  error: text.nullable().describe('Why the latest attempt did not finish'),
  last: z
    .object({
      version: count.describe('The version of the collection that was checked'),
      endedAt: time,
      intact: z.boolean(),
      counts: z.object({ files: count, bytes: count, changed: count, missing: count, unlisted: count }),
      problems: z.array(z.object({ type: z.enum(['changed', 'missing', 'unlisted']), path: text })),
    })
    .nullable()
    .describe('The last check that finished, with its first 1,000 problems'),
});

const CSV_COLUMNS = 'type,office,number,kind,listedDate,listedException,heldDate,heldException,lacks,accepted';

function rowOf({ type, office, number, kind, authority, collection, lacks, accepted }: ListFinding): string {
  const sides = [authority, collection].flatMap((side) => [side?.date, side?.exception]);
  return csvRow([type, office, number, kind, ...sides, lacks, String(accepted)].map((value) => value ?? ''));
}

async function* asCsv(findings: AsyncIterable<ListFinding[]>): AsyncGenerator<string> {
  yield `${CSV_COLUMNS}\r\n`;
  for await (const batch of findings) if (batch.length > 0) yield batch.map(rowOf).join('');
}

export const reviewRoutes: Routes = async (app, { jobs, settings }) => {
  await app.register(multipart, { limits: { fileSize: Number.POSITIVE_INFINITY } });
  const at = '/v1/collections/:name';
  const reviewOf = ({ owner, params }: Pick<FastifyRequest, 'owner'> & { params: { name: string } }): Promise<Review> =>
    jobs.collections.review(owner, params.name);
  const listIn = async (review: Review): Promise<z.infer<typeof listSchema>> =>
    (await review.list()) ?? Promise.reject(new ApiError('not-found', 'No office’s list is kept with the collection.'));

  const keepList = operation('keepAuthorityList', "Keep an office's list, for the verdict and the report to use", {
    ...authorityBody,
    querystring: z.strictObject(comparingFields).refine(inOrder, OUT_OF_ORDER),
    response: { 200: listSchema },
  });
  app.put(`${at}/authority-list`, keepList, async (request) => {
    const { fileName = '', ...options } = request.query;
    const review = await reviewOf(request);
    await review.keepList(await authorityFileIn(request, settings, fileName), options);
    return listIn(review);
  });

  const getList = operation('getAuthorityList', "Get the office's list, compared with the collection as it is now", {
    response: { 200: listSchema },
  });
  app.get(`${at}/authority-list`, getList, async (request) => listIn(await reviewOf(request)));

  const deleteList = operation('deleteAuthorityList', "Stop comparing with the office's list, and delete it", {
    response: { 204: z.undefined().describe('Deleted') },
  });
  app.delete(`${at}/authority-list`, deleteList, async (request, reply) => {
    await (await reviewOf(request)).deleteList();
    return reply.code(204).send();
  });

  const listFindings = operation('listFindings', "List the findings against the office's list, by number", {
    querystring: pageQuery.extend({
      cursor: text.regex(/^\d+$/).optional().describe('The `next` of the previous result page'),
      type: findingSchema.shape.type.optional(),
    }),
    response: { 200: pageOf(listFinding) },
  });
  app.get(`${at}/authority-list/findings`, listFindings, async (request, reply) => {
    const { type, limit, cursor = 0 } = request.query;
    const start = Number(cursor);
    const items: ListFinding[] = [];
    let seen = 0;
    for await (const batch of await (await reviewOf(request)).findings()) {
      for (const finding of batch) if ((!type || finding.type === type) && seen++ >= start) items.push(finding);
      if (items.length > limit) break;
    }
    const next = items.length > limit ? String(start + limit) : null;
    linkToNextPage(reply, next);
    return { items: items.slice(0, limit), next };
  });

  const downloadFindings = operation('downloadFindings', "Download all findings against the office's list as CSV", {
    response: { 200: streamOf('text/csv', 'A row for each finding') },
  });
  app.get(`${at}/authority-list/findings.csv`, downloadFindings, async (request, reply) => {
    if (resumesBlindly(request)) throw versionRequired('It cannot be resumed. Start again.');
    const findings = await (await reviewOf(request)).findings();
    const name = `${request.params.name}-findings.csv`;
    return sendStream(asDownload(reply, name, 'text/csv; charset=utf-8'), () => asCsv(findings));
  });

  const startFileCheck = operation('startFileCheck', 'Start checking every stored file against its checksum', {
    response: { 202: fileCheckSchema },
  });
  app.post(`${at}/file-check`, startFileCheck, async (request, reply) => {
    const review = await reviewOf(request);
    await review.startFileCheck();
    return reply.code(202).send(await review.fileCheck());
  });

  const getFileCheck = operation('getFileCheck', 'Get the progress or the outcome of the check of the stored files', {
    response: { 200: fileCheckSchema },
  });
  app.get(`${at}/file-check`, getFileCheck, async (request) => (await reviewOf(request)).fileCheck());
};
