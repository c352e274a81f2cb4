import { createRequire } from 'node:module';
import { isIPv6 } from 'node:net';
import { promisify } from 'node:util';
import { loadPackageDefinition, Server, ServerCredentials } from '@grpc/grpc-js';
import { loadSync, type ProtobufTypeDefinition } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { protoPath as HEALTH_PROTO, HealthImplementation, type ServingStatus } from 'grpc-health-check';
import type { ApiContext, Listener } from '../context.ts';
import { Handlers } from './call.ts';
import { conversionService } from './convert.ts';
import type { ProtoGrpcType } from './gen/unreel.ts';
import { jobService } from './jobs.ts';

const PROTO = createRequire(import.meta.url).resolve('#package/proto/unreel/v1/unreel.proto');
const HEALTH_CHECK_MS = 5000;
/** A message's `options { map_entry: true }` in an encoded descriptor. */
const MAP_ENTRY_TRUE = Buffer.from([0x3a, 0x02, 0x38, 0x01]);

export function buildGrpcServer(context: ApiContext): Server {
  // The same options as in generate.sh.
  const definition = loadSync(PROTO, { longs: Number, enums: String, defaults: true, oneofs: true });
  const { v1 } = (loadPackageDefinition(definition) as unknown as ProtoGrpcType).unreel;
  // Keepalive pings detect clients that vanished without closing their connection.
  const server = new Server({ 'grpc.keepalive_time_ms': 60_000, 'grpc.keepalive_timeout_ms': 60_000 });
  const handlers = new Handlers(context);
  server.addService(v1.ConversionService.service, conversionService(context, handlers));
  server.addService(v1.JobService.service, jobService(context, handlers));
  reflection().addToServer(server);
  reportHealth(context).addToServer(server);
  return server;
}

function reflection(): ReflectionService {
  // Reflection shows field names as they were loaded, and clients in other languages expect the proto's own.
  const definition = loadSync([PROTO, HEALTH_PROTO], { keepCase: true });
  // protobufjs misnames the entry type of the health service's map, and other languages then reject the whole file.
  // Clearing the map_entry flag makes it a list of entries, which is the same on the wire. Leaving the file out instead
  // would stop tools such as grpcurl from calling Health/Check.
  const { fileDescriptorProtos } = definition['grpc.health.v1.HealthListResponse'] as ProtobufTypeDefinition;
  for (const file of fileDescriptorProtos) {
    const at = file.indexOf(MAP_ENTRY_TRUE);
    if (at >= 0) file[at + MAP_ENTRY_TRUE.length - 1] = 0;
  }
  return new ReflectionService(definition);
}

/** Reports what /readyz does, except that ConversionService needs neither the queue nor the store. */
function reportHealth({ jobs, closing }: ApiContext): HealthImplementation {
  const health = new HealthImplementation();
  let reported: string | undefined;
  const report = (ready: boolean): void => {
    const process: ServingStatus = closing.aborted ? 'NOT_SERVING' : 'SERVING';
    const jobService = ready ? process : 'NOT_SERVING';
    // setStatus notifies watchers even if nothing has changed.
    if (reported === process + jobService) return;
    reported = process + jobService;
    health.setStatus('', jobService);
    health.setStatus('unreel.v1.JobService', jobService);
    health.setStatus('unreel.v1.ConversionService', process);
  };
  const check = (): Promise<void> =>
    jobs.checkReady().then(
      () => report(true),
      () => report(false),
    );
  report(true);
  const timer = setInterval(check, HEALTH_CHECK_MS).unref();
  closing.addEventListener('abort', () => {
    clearInterval(timer);
    report(false);
  });
  return health;
}

export async function listenGrpc(server: Server, { settings, tls }: ApiContext): Promise<Listener> {
  const host = isIPv6(settings.host) ? `[${settings.host}]` : settings.host;
  const credentials = tls
    ? ServerCredentials.createSsl(null, [{ cert_chain: tls.cert, private_key: tls.key }])
    : ServerCredentials.createInsecure();
  const port = await promisify(server.bindAsync.bind(server))(`${host}:${settings.grpcPort}`, credentials);
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      const deadline = setTimeout(() => resolve(server.forceShutdown()), settings.drainSeconds * 1000);
      server.tryShutdown(() => resolve(clearTimeout(deadline)));
    });
  return { port, close };
}
