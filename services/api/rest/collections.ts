import { z } from 'zod';
import type { MediumRow } from '../../../libs/collection/verdict/rows.ts';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { NAME_PATTERN, NAME_RULE } from '../../../libs/jobs/membership/layout.ts';
import { optionFields, optionsOf } from './options.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { linkToNextPage } from './replies.ts';
import {
  collectionParams,
  countsSchema,
  jobErrorSchema,
  jobParams,
  named,
  optionsSchema,
  pageOf,
  pageQuery,
} from './schemas.ts';

const operation = operationsOf({ tags: ['Collections'] });
const count = z.int().nonnegative();
const text = z.string();
const time = text.meta({ format: 'date-time' });

export const verdictSchema = named('Verdict', 'Whether the collection can be signed off', {
  ready: z.boolean().describe('Nothing is open'),
  open: z.array(text).describe('What prevents a sign-off, as sentences'),
  reservations: z.array(text).describe('What the signer should know, such as damage that was accepted'),
});

const summary = named('Collection', 'Many jobs as one archive, with each publication once', {
  name: text,
  options: z.object({ biblio: optionsSchema.shape.biblio, tiffTags: optionsSchema.shape.tiffTags }),
  version: count.describe('Rises with each merge and decision. 0 until a job has joined'),
  counts: countsSchema,
  mediaCount: count,
  readAgain: count.describe('How many of the media are to be read again'),
  joining: count.describe('How many jobs have ended and are not in it yet'),
  converting: count.describe('How many of its jobs are queued or running'),
  leftOut: z
    .array(z.object({ job: text, inputs: z.array(text), error: jobErrorSchema }))
    .describe('Jobs that failed or were cancelled, until they are retried with success, accepted or deleted'),
  complete: z.boolean().describe('The same as verdict.ready'),
  verdict: verdictSchema,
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
  stillDamaged: count.describe('The damaged documents that nothing has repaired'),
  rejectedBytes: count,
  action: z.enum(['none', 'read again']),
  reasons: z.array(text),
}) satisfies z.ZodType<MediumRow>;

const details = named('CollectionDetails', 'A collection with its media', {
  ...summary.shape,
  media: z.array(medium).describe('Those to read again come first'),
  otherFiles: z
    .array(
      z.object({
        name: text,
        sha256: text,
        bytes: count,
        description: text,
        state: z.enum(['note', 'open', 'accepted']),
      }),
    )
    .describe('Files that were given and are not media. One that is open may hold documents'),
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

export const collectionRoutes: Routes = async (app, { jobs, results }) => {
  const listCollections = operation('listCollections', 'List collections, by name', {
    querystring: pageQuery,
    response: { 200: pageOf(summary) },
  });
  app.get('/v1/collections', listCollections, async ({ owner, query }, reply) => {
    const { items, next } = await jobs.collections.list(owner, query);
    linkToNextPage(reply, next);
    return { items: items.map(withLinks), next };
  });

  const createCollection = operation('createCollection', 'Start an empty collection', {
    querystring: z.strictObject({
      name: text.regex(NAME_PATTERN, NAME_RULE),
      biblio: optionFields.shape.biblio,
      tiffTags: optionFields.shape.tiffTags,
    }),
    response: { 201: summary },
  });
  app.post('/v1/collections', createCollection, async ({ owner, query }, reply) => {
    const collection = withLinks(await jobs.collections.create(owner, query.name, optionsOf(query)));
    return reply.code(201).header('location', collection.links.self).send(collection);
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

  const addJob = operation('addJobToCollection', "Add a finished job's result, without uploading its input again", {
    params: collectionParams.extend(jobParams.shape),
    response: { 200: summary },
  });
  app.put('/v1/collections/:name/jobs/:id', addJob, async ({ owner, params }) =>
    withLinks(await jobs.collections.addJob(owner, params.name, params.id)),
  );

  const deleteCollection = operation(
    'deleteCollection',
    'Delete a collection, and the results that it kept of deleted jobs. Its other jobs are kept',
    {
      params: collectionParams,
      response: { 204: z.undefined().describe('Deleted') },
    },
  );
  app.delete('/v1/collections/:name', deleteCollection, async ({ owner, params }, reply) => {
    await results.deleteCollection(owner, params.name);
    return reply.code(204).send();
  });
};
