import type { FastifySchema } from 'fastify';
import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import type { ApiContext } from '../context.ts';

/** A group of routes. It gets the context as its options. */
export type Routes = FastifyPluginAsyncZod<ApiContext>;

declare module 'fastify' {
  interface FastifyRequest {
    /** The name of the caller's key. Set on the routes behind the key. */
    owner: string;
  }
}

/** Builds a route's options from its OpenAPI operation id, its summary and the rest of its schema. */
export type Operation<Shared> = <Own extends FastifySchema>(
  operationId: string,
  summary: string,
  own: Own,
) => { schema: Omit<Shared, keyof Own> & Own };

/** For routes that have part of their schema in common. */
export function operationsOf<Shared extends FastifySchema>(shared: Shared): Operation<Shared> {
  return (operationId, summary, own) => ({ schema: { ...shared, ...own, operationId, summary } });
}
