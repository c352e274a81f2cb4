import type { AddressInfo, Socket } from 'node:net';
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { serializerCompiler, validatorCompiler } from 'fastify-type-provider-zod';
import type { Settings } from '../../common/settings.ts';
import type { ApiContext, Listener } from '../context.ts';
import { REQUEST_ID, requestId } from '../request-id.ts';
import { linkRoutes, refuseOtherOrigins, requireKey } from './access.ts';
import { authorityRoutes } from './authority.ts';
import { leaveBodiesUnread } from './body.ts';
import { collectionRoutes } from './collections.ts';
import { consoleRoutes } from './console.ts';
import { convertRoutes } from './convert.ts';
import { decisionRoutes } from './decisions.ts';
import { documentFileRoutes } from './document-files.ts';
import { documentRoutes } from './documents.ts';
import { eventRoutes } from './events.ts';
import { exportRoutes } from './exports.ts';
import { jobRoutes } from './jobs.ts';
import { ocrRoutes } from './ocr.ts';
import { describeApi } from './openapi.ts';
import { observeRequests, operationRoutes } from './operations.ts';
import { overviewRoutes } from './overview.ts';
import { previewRoutes } from './previews.ts';
import { answerBadHttp, answerNoRoute, answerWithProblem } from './problem.ts';
import { publicationRoutes } from './publications.ts';
import { reportRoutes } from './report.ts';
import { inputRoutes, resultRoutes } from './results.ts';
import { reviewRoutes } from './reviews.ts';
import { inScope, SCOPES } from './scopes.ts';
import { submitRoutes } from './submit.ts';
import { tusRoutes } from './tus.ts';

const AUTHENTICATED_ROUTES = [
  submitRoutes,
  convertRoutes,
  jobRoutes,
  eventRoutes,
  inputRoutes,
  collectionRoutes,
  decisionRoutes,
  ocrRoutes,
  reviewRoutes,
  exportRoutes,
  linkRoutes,
  tusRoutes,
];
const RESULT_ROUTES = [
  documentRoutes,
  documentFileRoutes,
  publicationRoutes,
  previewRoutes,
  overviewRoutes,
  resultRoutes,
  authorityRoutes,
  reportRoutes,
];
const PUBLIC_ROUTES = [operationRoutes, consoleRoutes];

/** Added to the upload timeout to give the idle timeout of any connection, such as a download that nobody reads. */
const STALL_SECONDS = 600;
/** Room in the URL for the ids of as many uploads as a job may have. */
const NODE_OPTIONS = { maxHeaderSize: 64 * 1024 };

export async function buildApp(context: ApiContext): Promise<FastifyInstance> {
  const { settings, log, tls } = context;
  const app: FastifyInstance = Fastify({
    ...(tls ? { https: { ...tls, ...NODE_OPTIONS } } : { http: NODE_OPTIONS }),
    loggerInstance: log as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: ({ headers }) => requestId(headers[REQUEST_ID]),
    trustProxy: settings.trustProxy,
    connectionTimeout: (settings.uploadIdleSeconds + STALL_SECONDS) * 1000,
    // Fastify's own answers in these three cases would not be problem documents.
    return503OnClosing: false,
    frameworkErrors: answerWithProblem,
    clientErrorHandler: answerBadHttp,
    routerOptions: { ignoreTrailingSlash: true },
  });
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(answerWithProblem);
  app.setNotFoundHandler(answerNoRoute);
  observeRequests(app, context);
  leaveBodiesUnread(app);
  refuseOtherOrigins(app, settings);
  await describeApi(app);

  await app.register(async (guarded) => {
    requireKey(guarded, context);
    for (const routes of AUTHENTICATED_ROUTES) await guarded.register(routes, context);
    for (const scope of SCOPES)
      for (const routes of RESULT_ROUTES) await guarded.register(routes, inScope(context, scope));
  });
  for (const routes of PUBLIC_ROUTES) await app.register(routes, context);
  return app;
}

export async function listenHttp(app: FastifyInstance, settings: Settings): Promise<Listener> {
  const sockets = new Set<Socket>();
  const track = (socket: Socket): void => void sockets.add(socket.once('close', () => sockets.delete(socket)));
  app.server.on('connection', track).on('secureConnection', track);
  await app.listen({ host: settings.host, port: settings.httpPort });
  const close = async (): Promise<void> => {
    // Node would wait for connections that become idle later, and for those that a browser opened but never used.
    const sweep = setInterval(() => {
      app.server.closeIdleConnections();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, 100);
    const deadline = setTimeout(() => app.server.closeAllConnections(), settings.drainSeconds * 1000);
    await app.close();
    clearInterval(sweep);
    clearTimeout(deadline);
  };
  return { port: (app.server.address() as AddressInfo).port, close };
}
