import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

export interface Passing {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** The proxy answers by itself, with or without an S3 error code; or it drops the server's answer, or never sends it. */
export type Fault = { status: number; code?: string } | 'lose-answer' | 'withhold-answer';

type Rule = (passing: Passing) => Fault | false | undefined;

/** An HTTP proxy in front of an S3 server on loopback. It keeps each request, and fails those that a test picks. */
export async function startGateway(target: number) {
  const seen: Passing[] = [];
  let rule: Rule = () => false;
  const server = createServer(async (incoming, response) => {
    try {
      const { method = '', url = '', headers } = incoming;
      const passing = { method, url, headers, body: await buffer(incoming) };
      seen.push(passing);
      const fault = rule(passing);
      if (typeof fault === 'object') {
        response.writeHead(fault.status).end(fault.code && `<Error><Code>${fault.code}</Code></Error>`);
        return;
      }
      const forwarded = request({ host: '127.0.0.1', port: target, method, path: url, headers }).on('error', () => {});
      const [answer] = (await once(forwarded.end(passing.body), 'response')) as [IncomingMessage];
      const body = await buffer(answer);
      if (fault === 'lose-answer') response.destroy();
      else if (!fault) response.writeHead(answer.statusCode as number, answer.headers).end(body);
    } catch {
      response.destroy();
    }
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    seen,
    /** Fails the requests that the rule picks, until the next call. With no rule, every request passes again. */
    spoil(next: Rule = () => false) {
      rule = next;
    },
    /** Fails only the next request that matches. Returns a function that tells whether one came. */
    spoilOne(matches: (passing: Passing) => boolean, fault: Fault) {
      let met = false;
      rule = (passing) => {
        if (met || !matches(passing)) return false;
        met = true;
        return fault;
      };
      return () => met;
    },
    close: () => server.close().closeAllConnections(),
  };
}
