// The routes that look into a result are written once, and registered for jobs and for collections.
import type { FastifyRequest } from 'fastify';
import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { ApiContext } from '../context.ts';
import type { Holder, Opened } from '../holders.ts';
import { collectionParams, jobParams } from './schemas.ts';

type Asking = Pick<FastifyRequest, 'owner' | 'params'>;

interface Scope {
  /** The path of a job or collection. */
  at: string;
  noun: 'job' | 'collection';
  tags: string[];
  params: z.ZodObject<Record<never, never>>;
  /** `get` and `Map` as `getMap` or `getCollectionMap`. */
  operationId(verb: string, what: string): string;
  holderOf(request: Asking): Holder;
}

export const SCOPES: Scope[] = [
  {
    at: '/v1/jobs/:id',
    noun: 'job',
    tags: ['Results'],
    params: jobParams,
    operationId: (verb, what) => verb + what,
    holderOf: ({ params }) => ({ job: jobParams.parse(params).id }),
  },
  {
    at: '/v1/collections/:name',
    noun: 'collection',
    tags: ['Collections'],
    params: collectionParams,
    operationId: (verb, what) => `${verb}Collection${what}`,
    holderOf: ({ params }) => ({ collection: collectionParams.parse(params).name }),
  },
];

export type ReadingContext = ApiContext & Scope & { open(request: Asking): Promise<Opened> };
export type ReadingRoutes = FastifyPluginAsyncZod<ReadingContext>;

export const inScope = (context: ApiContext, scope: Scope): ReadingContext => ({
  ...context,
  ...scope,
  open: (request) => context.holders.open(request.owner, scope.holderOf(request)),
});

export const documentParam = { document: z.string().describe("The document's id, such as EP1667425A1") };
