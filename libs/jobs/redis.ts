import { randomUUID } from 'node:crypto';
import { createRedisBackend } from 'bullmq';
import { Redis } from 'ioredis';
import { UnreelError } from '../model/diagnostics/error.ts';
import type { Backend } from './queue.ts';

/** Our keys share BullMQ's prefix, so that one ACL rule covers both. */
const KEY = 'bull:unreel:unreel-';
/** Tests what BullMQ's scripts need: permission to run a script, and to write to keys in different hash slots. */
const PROBE = `redis.call('SET', KEYS[1], '', 'PX', 1000) redis.call('DEL', KEYS[2])`;
const LEASE = `
  local holder = redis.call('GET', KEYS[1])
  if holder and holder ~= ARGV[1] then return 0 end
  redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
  return 1`;
const FROM_A_CLUSTER = /^(CROSSSLOT|CLUSTERDOWN|MOVED)\b/;

export function redisBackend(url: string): Backend {
  const common = {
    retryStrategy: (tries: number) => Math.min(tries * 100, 1000),
    // After a failover the address leads to the new primary, but an open connection stays with the old one.
    reconnectOnError: ({ message }: Error) => message.includes('READONLY'),
  };
  const client = new Redis(url, { ...common, enableOfflineQueue: false, maxRetriesPerRequest: 1 });
  let fault: Error | undefined;
  client.on('error', ({ message, code }: NodeJS.ErrnoException) => {
    fault = new Error(message || code);
  });
  client.on('ready', () => {
    fault = undefined;
  });
  const firstAttempt = new Promise((settled) => client.once('ready', settled).once('close', settled));
  const holder = randomUUID();
  return {
    factory: createRedisBackend,
    connection: client,
    workerConnection: { ...common, url, maxRetriesPerRequest: null },
    async check(): Promise<void> {
      await firstAttempt;
      await client.eval(PROBE, 2, `${KEY}ready`, `${KEY}ready-too`).catch((cause: Error) => {
        if (!FROM_A_CLUSTER.test(cause.message)) throw cause;
        const message = 'UNREEL_REDIS_URL leads to a Redis Cluster. Use a Redis with cluster mode off.';
        throw new UnreelError('invalid-setting', message, { cause });
      });
    },
    fault: () => fault,
    lease: async (name, ms) => (await client.eval(LEASE, 1, KEY + name, holder, Math.ceil(ms))) === 1,
    close: async () => client.disconnect(),
  };
}
