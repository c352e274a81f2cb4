// The routes that read a result are written once, and registered both for jobs and for collections.

import type { FastifyRequest } from 'fastify';
import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { ApiContext } from '../context.ts';
import type { Holder, Opened } from '../holders.ts';
import { type Operation, operationsOf } from './plugin.ts';
import { checkResumable } from './ranges.ts';
import { collectionParams, jobParams, versionQuery } from './schemas.ts';

type Asking = Pick<FastifyRequest, 'owner' | 'params' | 'query' | 'headers'>;
type Params = z.ZodObject<Record<never, never>>;

interface Scope {
  /** The path of a job or collection. */
  at: string;
  noun: 'job' | 'collection';
  params: Params;
  operation: Operation<{ params: Params }>;
  holderOf(request: Asking): Holder;
}

const ofCollection = operationsOf({ tags: ['Collections'], params: collectionParams });

export const SCOPES: Scope[] = [
  {
    at: '/v1/jobs/:id',
    noun: 'job',
    params: jobParams,
    operation: operationsOf({ tags: ['Results'], params: jobParams }),
    holderOf: ({ params }) => ({ job: jobParams.parse(params).id }),
  },
  {
    at: '/v1/collections/:name',
    noun: 'collection',
    params: collectionParams,
    // `getMap` becomes `getCollectionMap`.
    operation: (name, summary, own) => ofCollection(name.replace(/[A-Z]/, 'Collection$&'), summary, own),
    holderOf: ({ params, query }) => ({
      collection: collectionParams.parse(params).name,
      version: versionQuery.safeParse(query).data?.version,
    }),
  },
];

export type ReadingContext = ApiContext & Scope & { open(request: Asking): Promise<Opened> };
export type ReadingRoutes = FastifyPluginAsyncZod<ReadingContext>;

export const inScope = (context: ApiContext, scope: Scope): ReadingContext => ({
  ...context,
  ...scope,
  async open(request) {
    const holder = scope.holderOf(request);
    const result = await context.holders.open(request.owner, holder);
    if ('collection' in holder && holder.version === undefined) checkResumable(request, result.version);
    return result;
  },
});

export const documentParam = { document: z.string().describe("The document's id, such as EP1667425A1") };
