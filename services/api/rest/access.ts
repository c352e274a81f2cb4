import { isIP } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Settings } from '../../common/settings.ts';
import type { ApiContext } from '../context.ts';
import { ApiError } from '../failure.ts';
import type { Routes } from './plugin.ts';

const LINK_SECONDS = 300;
const TOKEN_AT_END = /[?&]token=([^&]*)$/;

/** Content from a tape is untrusted: a browser must not run it, embed it in another site or guess its type. */
const DATA_HEADERS = {
  'content-security-policy': "default-src 'none'; sandbox",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

const onlyReads = ({ method }: FastifyRequest): boolean => method === 'GET' || method === 'HEAD';

export function requireKey(app: FastifyInstance, { gate }: ApiContext): void {
  app.decorateRequest('owner', '');
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(DATA_HEADERS);
    const token = onlyReads(request) && TOKEN_AT_END.exec(request.url);
    if (token) {
      request.owner = gate.admitToken(request.ip, request.url.slice(0, token.index), token[1] ?? '');
      delete (request.query as { token?: string }).token;
    } else {
      request.owner = gate.admit(request.ip, request.headers.authorization);
    }
  });
}

/** Without API keys, any web page open in a local browser could otherwise use the service. */
export function refuseOtherOrigins(app: FastifyInstance, { apiKeys, allowOpen, allowedHosts, host }: Settings): void {
  if (apiKeys.length > 0) return;
  const anyName = allowOpen && !allowedHosts;
  app.addHook('onRequest', async (request) => {
    if (!anyName && !isOwnName(request.headers.host ?? host, allowedHosts)) {
      const advice = 'Set UNREEL_API_KEYS, or add the name to UNREEL_ALLOWED_HOSTS.';
      throw new ApiError('foreign-origin', `Without API keys, this service does not answer to this name. ${advice}`);
    }
    if (!onlyReads(request) && isCrossOrigin(request)) {
      throw new ApiError('foreign-origin', 'A page from another site may not use this service.');
    }
  });
}

/** DNS rebinding needs a host name that an attacker controls, so localhost and IP addresses are safe. */
function isOwnName(host: string, allowed: string[] = []): boolean {
  const name = URL.parse(`http://${host}`)?.hostname ?? '';
  return /(^|\.)localhost$/.test(name) || name.startsWith('[') || isIP(name) !== 0 || allowed.includes(name);
}

function isCrossOrigin({ headers, host }: FastifyRequest): boolean {
  const site = headers['sec-fetch-site'];
  if (site) return site !== 'same-origin' && site !== 'none';
  return headers.origin !== undefined && URL.parse(headers.origin)?.host !== host;
}

export const linkRoutes: Routes = async (app, { gate }) => {
  const schema = {
    operationId: 'createLink',
    tags: ['Results'],
    summary: 'Make a link that works for five minutes without the key',
    querystring: z.object({
      url: z
        .string()
        .regex(/^\/v1\/(jobs|collections)\//, 'It must start with /v1/jobs/ or /v1/collections/')
        .describe('What to GET, such as /v1/jobs/{id}/archive'),
    }),
    response: { 200: z.object({ url: z.string(), expiresAt: z.iso.datetime() }).describe('The link') },
  };
  app.post('/v1/links', { schema }, async ({ owner, query }) => {
    // Sign the URL in the normalised form that a browser will send.
    const { pathname, search } = new URL(query.url, 'http://localhost');
    const expires = Date.now() + LINK_SECONDS * 1000;
    const token = gate.sign(owner, pathname + search, expires);
    return {
      url: `${pathname}${search}${search ? '&' : '?'}token=${token}`,
      expiresAt: new Date(expires).toISOString(),
    };
  });
};
