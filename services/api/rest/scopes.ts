// The routes that read a result are written once, and registered both for jobs and for collections.

import type { FastifyRequest } from 'fastify';
import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { ApiContext } from '../context.ts';
import type { OpenResult, ResultRef } from '../result-access.ts';
import { type Operation, operationsOf } from './plugin.ts';
import { resumesBlindly, versionRequired } from './ranges.ts';
import { collectionParams, jobParams, versionQuery } from './schemas.ts';

type RouteRequest = Pick<FastifyRequest, 'owner' | 'params' | 'query' | 'headers'>;
type Params = z.ZodObject<Record<never, never>>;

interface Scope {
  /** The path of a job or collection. */
  at: string;
  noun: 'job' | 'collection';
  params: Params;
  operation: Operation<{ params: Params }>;
  resultRefOf(request: RouteRequest): ResultRef;
}

const ofCollection = operationsOf({ tags: ['Collections'], params: collectionParams });

export const SCOPES: Scope[] = [
  {
    at: '/v1/jobs/:id',
    noun: 'job',
    params: jobParams,
    operation: operationsOf({ tags: ['Results'], params: jobParams }),
    resultRefOf: ({ params }) => ({ job: jobParams.parse(params).id }),
  },
  {
    at: '/v1/collections/:name',
    noun: 'collection',
    params: collectionParams,
    // `getMap` becomes `getCollectionMap`.
    operation: (name, summary, own) => ofCollection(name.replace(/[A-Z]/, 'Collection$&'), summary, own),
    resultRefOf: ({ params, query }) => ({
      collection: collectionParams.parse(params).name,
      version: versionQuery.safeParse(query).data?.version,
    }),
  },
];

export interface ReadingContext extends ApiContext, Scope {
  open(request: RouteRequest): Promise<OpenResult>;
  /** Opens the result in order to send one of its files, which can be resumed. For the archive, `path` is empty. */
  openDownload(request: RouteRequest, path: string): Promise<OpenResult>;
}
export type ReadingRoutes = FastifyPluginAsyncZod<ReadingContext>;

export const inScope = (context: ApiContext, scope: Scope): ReadingContext => ({
  ...context,
  ...scope,
  async open(request) {
    const ref = scope.resultRefOf(request);
    if ('collection' in ref && resumesBlindly(request)) throw versionRequired('It cannot be resumed. Start again.');
    return context.results.open(request.owner, ref);
  },
  async openDownload(request, path) {
    const ref = scope.resultRefOf(request);
    const result = await context.results.open(request.owner, ref);
    const isLatest = 'collection' in ref && ref.version === undefined;
    if (isLatest && resumesBlindly(request) && (await result.wasOtherVersionSent(path))) {
      throw versionRequired(`Start again with ?version=${result.version} in the URL, which can be resumed.`);
    }
    return result;
  },
});

export const documentParam = { document: z.string().describe("The document's id, such as EP1667425A1") };
