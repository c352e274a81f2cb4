import { setMaxListeners } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { Settings } from '../common/settings.ts';
import type { ApiContext, ApiDependencies } from './context.ts';
import { Gate } from './gate.ts';
import { buildGrpcServer, listenGrpc } from './grpc/server.ts';
import { Imports } from './imports.ts';
import { buildApp, listenHttp } from './rest/app.ts';
import { ResultAccess } from './result-access.ts';

export interface RunningApi {
  httpPort: number;
  grpcPort: number;
  /** Stops accepting requests, and gives those in progress `drainSeconds` to finish. */
  close(): Promise<void>;
}

export async function startApi(dependencies: ApiDependencies): Promise<RunningApi> {
  const { settings } = dependencies;
  const closing = new AbortController();
  // Every client that watches a job listens to it.
  setMaxListeners(0, closing.signal);
  const tls = await readTls(settings);
  const imports = await Imports.open(settings);
  const results = new ResultAccess(dependencies.jobs);
  const context: ApiContext = {
    ...dependencies,
    gate: new Gate(settings),
    results,
    imports,
    tls,
    closing: closing.signal,
  };

  const http = await listenHttp(await buildApp(context), settings).catch(cannotListen(settings, 'httpPort'));
  try {
    const grpc = await listenGrpc(buildGrpcServer(context), context).catch(cannotListen(settings, 'grpcPort'));
    const close = async (): Promise<void> => {
      closing.abort();
      await Promise.all([http.close(), grpc.close()]);
    };
    return { httpPort: http.port, grpcPort: grpc.port, close };
  } catch (error) {
    closing.abort();
    await http.close();
    throw error;
  }
}

function cannotListen(settings: Settings, port: 'httpPort' | 'grpcPort'): (cause: Error) => never {
  const variable = { httpPort: 'UNREEL_HTTP_PORT', grpcPort: 'UNREEL_GRPC_PORT' }[port];
  return (cause) => {
    const reason = cause.message.includes('EADDRINUSE') ? 'another program is using it' : cause.message;
    const message = `Cannot listen on port ${settings[port]} of ${settings.host}: ${reason}. Set ${variable} to another.`;
    throw new UnreelError('cannot-listen', message, { cause });
  };
}

async function readTls({ tlsCert, tlsKey }: Settings): Promise<ApiContext['tls']> {
  if (!tlsCert || !tlsKey) return null;
  try {
    const tls = { cert: await readFile(tlsCert), key: await readFile(tlsKey) };
    createSecureContext(tls);
    return tls;
  } catch (cause) {
    const message = `UNREEL_TLS_CERT and UNREEL_TLS_KEY must name a PEM certificate and its key: ${(cause as Error).message}`;
    throw new UnreelError('invalid-setting', message, { cause });
  }
}
