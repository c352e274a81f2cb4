// What operators use: probes, metrics and the request log.

import type { FastifyInstance } from 'fastify';
import { Histogram } from 'prom-client';
import { z } from 'zod';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import { REQUEST_ID } from '../request-id.ts';
import { PACKAGE } from './openapi.ts';
import { operationsOf, type Routes } from './plugin.ts';
import { streamOf } from './schemas.ts';

const operation = operationsOf({ tags: ['Operations'], security: [] });
const response = { 200: z.object({ status: z.literal('ok') }).describe('The check passed') };
const version = { 200: z.object({ name: z.string(), version: z.string() }).describe('The release') };
const metrics = { 200: streamOf('text/plain', 'The Prometheus text format') };

export const operationRoutes: Routes = async (app, { jobs, registry, closing }) => {
  const getHealth = operation('getHealth', 'Whether the process is alive', { response });
  app.get('/healthz', getHealth, async () => ({ status: 'ok' as const }));

  const readiness = (path: string, operationId: string, summary: string, check: () => Promise<void>): unknown =>
    app.get(path, operation(operationId, summary, { response }), async () => {
      if (closing.aborted) throw new ApiError('unavailable', 'This process is shutting down.');
      await check();
      return { status: 'ok' as const };
    });
  readiness('/readyz', 'getReadiness', 'Whether the queue and the store take writes', () => jobs.checkReady());
  readiness('/readyz/reading', 'getReadingReadiness', 'Whether jobs and results can be read', () =>
    jobs.checkReadable(),
  );

  const getVersion = operation('getVersion', 'Which release this is', { response: version });
  app.get('/version', getVersion, async () => ({ name: PACKAGE.name, version: PACKAGE.version }));

  const getMetrics = operation('getMetrics', 'Metrics for Prometheus', { response: metrics });
  app.get('/metrics', getMetrics, async (_request, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
};

export function observeRequests(app: FastifyInstance, { registry }: ApiContext): void {
  const seconds = new Histogram({
    name: 'unreel_http_request_duration_seconds',
    help: 'Time taken to answer HTTP requests',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600],
    registers: [registry],
  });
  app.addHook('onRequest', async (request, reply) => void reply.header(REQUEST_ID, request.id));
  app.addHook('onResponse', async (request, reply) => {
    // Log the route's pattern instead of the URL, whose query can contain a link's token. Headers are never logged.
    const labels = { method: request.method, route: request.routeOptions.url ?? 'none', status: reply.statusCode };
    seconds.observe(labels, reply.elapsedTime / 1000);
    const jobId = labels.route.startsWith('/v1/jobs/') ? (request.params as { id?: string }).id : undefined;
    // Polling and probes would flood the log, so they are logged at debug level unless the client sent a request id.
    const routine = request.method === 'GET' && reply.statusCode < 400 && !request.headers[REQUEST_ID];
    const level = routine ? 'debug' : 'info';
    request.log[level]({ ...labels, jobId, owner: request.owner, ms: Math.round(reply.elapsedTime) }, 'Request');
  });
}
