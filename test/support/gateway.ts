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

/** An answer of the gateway's own, with an S3 code or bare; or the server's answer dropped, or held back for ever. */
export type Fault = { status: number; code?: string } | 'lose-answer' | 'withhold-answer';

type Rule = (passing: Passing) => Fault | false | undefined;

/** An HTTP proxy before an S3 server on loopback. It notes each request, and spoils those that a test picks. */
export async function startGateway(target: number) {
  const seen: Passing[] = [];
  let rule: Rule = () => false;
  const server = createServer(async (near, response) => {
    try {
      const { method = '', url = '', headers } = near;
      const passing = { method, url, headers, body: await buffer(near) };
      seen.push(passing);
      const fault = rule(passing);
      if (typeof fault === 'object') {
        response.writeHead(fault.status).end(fault.code && `<Error><Code>${fault.code}</Code></Error>`);
        return;
      }
      const far = request({ host: '127.0.0.1', port: target, method, path: url, headers }).on('error', () => {});
      const [answer] = (await once(far.end(passing.body), 'response')) as [IncomingMessage];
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
    /** Until the next call. With no rule, all is well again. */
    spoil(next: Rule = () => false) {
      rule = next;
    },
    /** Only the next request that matches. Gives a function that tells whether one came. */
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
