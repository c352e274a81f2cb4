import { z } from 'zod';
import type { MediumRow } from '../../../libs/collection/verdict/rows.ts';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { linkToNextPage } from './replies.ts';
import { collectionParams, countsSchema, jobErrorSchema, named, optionsSchema, pageOf, pageQuery } from './schemas.ts';

const operation = operationsOf({ tags: ['Collections'] });
const count = z.int().nonnegative();
const text = z.string();
const time = text.meta({ format: 'date-time' });

const summary = named('Collection', 'Many jobs as one archive, with each publication once', {
  name: text,
  options: z.object({ biblio: optionsSchema.shape.biblio, tiffTags: optionsSchema.shape.tiffTags }),
  version: count.describe('Rises with each merge. 0 until a job has joined'),
  counts: countsSchema,
  mediaCount: count,
  readAgain: count.describe('How many of the media are to be read again'),
  joining: count.describe('How many jobs have ended and are not in it yet'),
  leftOut: z
    .array(z.object({ job: text, inputs: z.array(text), error: jobErrorSchema }))
    .describe('Jobs that gave it nothing, until they are retried with success or deleted'),
  complete: z.boolean().describe('It has media, and nothing is damaged, to be read again, joining or left out'),
  createdAt: time,
  updatedAt: time.nullable(),
  links: z.object({ self: text, jobs: text, documents: text, manifest: text, report: text, archive: text }),
});

const medium = named('Medium', 'A tape, disc or file, with its counts as it was read', {
  medium: text,
  label: text.nullable(),
  sha256: text,
  bytes: count,
  format: text.nullable(),
  convertedBy: text.nullable().describe('The release that converted it'),
  documents: count,
  images: count,
  damaged: count,
  stillDamaged: count.describe('Those that no other medium has made good'),
  rejectedBytes: count,
  action: z.enum(['none', 'read again']),
  reasons: z.array(text),
}) satisfies z.ZodType<MediumRow>;

const details = named('CollectionDetails', 'A collection with its media', {
  ...summary.shape,
  media: z.array(medium).describe('Those to read again come first'),
  missingWeeks: z.array(z.object({ office: text, from: text, to: text, fromDate: text, toDate: text, count })),
});

function withLinks<Own extends Collection>(collection: Own): Own & Pick<z.infer<typeof summary>, 'links'> {
  const self = `/v1/collections/${collection.name}`;
  const links = {
    self,
    jobs: `/v1/jobs?collection=${collection.name}`,
    documents: `${self}/documents`,
    manifest: `${self}/files/manifest.json`,
    report: `${self}/report`,
    archive: `${self}/archive`,
  };
  return { ...collection, links };
}

export const collectionRoutes: Routes = async (app, { jobs, holders }) => {
  const listCollections = operation('listCollections', 'List collections, by name', {
    querystring: pageQuery,
    response: { 200: pageOf(summary) },
  });
  app.get('/v1/collections', listCollections, async ({ owner, query }, reply) => {
    const { items, next } = await jobs.collections.list(owner, query);
    linkToNextPage(reply, next);
    return { items: items.map(withLinks), next };
  });

  const getCollection = operation(
    'getCollection',
    "Get a collection's totals, and its media with what to do about each",
    {
      params: collectionParams,
      response: { 200: details },
    },
  );
  app.get('/v1/collections/:name', getCollection, async ({ owner, params }) =>
    withLinks(await jobs.collections.get(owner, params.name)),
  );

  const deleteCollection = operation(
    'deleteCollection',
    'Delete a collection, with what it kept of deleted jobs. Other jobs stay',
    {
      params: collectionParams,
      response: { 204: z.undefined().describe('Deleted') },
    },
  );
  app.delete('/v1/collections/:name', deleteCollection, async ({ owner, params }, reply) => {
    await holders.deleteCollection(owner, params.name);
    return reply.code(204).send();
  });
};
