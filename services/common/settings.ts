import { isIP } from 'node:net';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';

const MIB = 2 ** 20;
const GIB = 2 ** 30;
/** Node's timers overflow a little past 24 days. */
const LONGEST_TIMER_SECONDS = 24 * 86_400;

function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): z.ZodCoercedNumber {
  const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  const error = `must be a whole number ${range}`;
  return z.coerce.number({ error }).refine((n) => Number.isInteger(n) && n >= least && n <= most, { error });
}

const port = wholeNumber(0, 65_535);
const seconds = wholeNumber(1, LONGEST_TIMER_SECONDS);
const flag = z.stringbool({ error: 'must be true or false' }).default(false);
const DAYS_ERROR = { error: 'must be a number of days above 0' };

const apiKeys = z
  .string()
  .transform((list) => list.split(',').flatMap((entry) => entry.trim() || []))
  .refine((entries) => entries.length > 0 && entries.every((entry) => /^[^:]+:[!-~]+$/.test(entry)), {
    error: 'must be name:secret pairs separated by commas, each secret in printable ASCII without spaces',
  })
  .transform((entries) =>
    entries.map((entry) => ({ name: entry.slice(0, entry.indexOf(':')), secret: entry.slice(entry.indexOf(':') + 1) })),
  )
  .refine((keys) => new Set(keys.map((key) => key.secret)).size === keys.length, {
    error: 'must not give the same secret twice',
  });

const hostNames = z
  .string()
  .regex(/^[\w.-]+(\s*,\s*[\w.-]+)*$/, 'must be host names without ports, separated by commas')
  .transform((list) => list.toLowerCase().split(/\s*,\s*/));

const webhookUrl = z
  .url({ protocol: /^https?$/, error: 'must be a URL such as https://example.org/unreel' })
  .refine((url) => !URL.parse(url)?.username && !URL.parse(url)?.password, 'must not hold a user name or password');

/** A signing key as Standard Webhooks writes it. */
const webhookSecret = z
  .string()
  .transform((secret) => secret.replace(/^whsec_/, ''))
  .pipe(z.base64('must be whsec_ and then base64, such as "openssl rand -base64 32" prints').min(4, 'is too short'))
  .transform((key) => Buffer.from(key, 'base64'));

const importLocation = z
  .string()
  .regex(/^(s3:\/\/[^/]|(?!\w+:\/\/))/, 'must be a folder, or a bucket such as s3://tapes/incoming')
  .transform((location) => {
    const [, bucket, path] = /^s3:\/\/([^/]+)\/?(.*?)\/*$/.exec(location) ?? [];
    return bucket ? { bucket, prefix: path ? `${path}/` : '' } : { folder: resolve(location) };
  });

/** Each field is read from the variable of the same name: `httpPort` from `UNREEL_HTTP_PORT`. */
const fields = z.object({
  host: z.string().default('127.0.0.1'),
  httpPort: port.default(8080),
  grpcPort: port.default(50_051),
  apiKeys: apiKeys.default([]),
  allowOpen: flag,
  allowedHosts: hostNames.optional(),
  tlsCert: z.string().optional(),
  tlsKey: z.string().optional(),
  trustProxy: flag,

  dataDir: z
    .string()
    .prefault('data')
    .transform((path) => resolve(path)),
  redisUrl: z.url({ protocol: /^rediss?$/, error: 'must be a URL such as redis://localhost:6379' }).optional(),
  s3Bucket: z
    .string()
    .regex(/^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$/, 'must be 3 to 63 lower-case letters, digits, dots and hyphens')
    .optional(),
  s3Endpoint: z.url({ protocol: /^https?$/, error: 'must be a URL such as http://localhost:8333' }).optional(),
  import: importLocation.optional(),
  webhookUrl: webhookUrl.optional(),
  webhookSecret: webhookSecret.optional(),

  maxUploadBytes: wholeNumber(1).default(64 * GIB),
  uploadIdleSeconds: seconds.default(120),
  minUploadBytesPerSecond: wholeNumber(1).default(500),
  rateLimitPerMinute: wholeNumber(0).default(60_000),
  maxWaitingJobs: wholeNumber(1).default(1000),
  jobTimeoutSeconds: seconds.default(86_400),
  retentionDays: z.coerce.number(DAYS_ERROR).positive(DAYS_ERROR).optional(),

  workerThreads: wholeNumber(1, 256).default(() => Math.min(availableParallelism(), 8)),
  workerPort: port.default(0),
  partBytes: wholeNumber(1).default(8 * MIB),
  recoverySeconds: seconds.default(15),
  drainSeconds: seconds.default(25),
  logLevel: z.enum(['debug', 'info', 'warn', 'error'], 'must be debug, info, warn or error').default('info'),
});

export type Settings = z.infer<typeof fields>;

const isLoopback = (host: string): boolean =>
  host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));

const schema = fields
  .refine((set) => isLoopback(set.host) || set.apiKeys.length > 0 || set.allowOpen, {
    path: ['host'],
    error: 'is not a loopback address, so set UNREEL_API_KEYS, or UNREEL_ALLOW_OPEN=true to let anyone in',
  })
  .refine((set) => !set.tlsCert === !set.tlsKey, { path: ['tlsCert'], error: 'and UNREEL_TLS_KEY must both be set' })
  .refine((set) => !set.webhookUrl === !set.webhookSecret, {
    path: ['webhookUrl'],
    error: 'and UNREEL_WEBHOOK_SECRET must both be set',
  })
  .refine((set) => set.s3Bucket || set.import?.bucket || !set.s3Endpoint, {
    path: ['s3Endpoint'],
    error: 'needs UNREEL_S3_BUCKET as well',
  });

const variableOf = (field: string): string => `UNREEL_${field.replace(/[A-Z]/g, '_$&').toUpperCase()}`;

export const SETTING_NAMES: string[] = Object.keys(fields.shape).map(variableOf);

/** An empty variable counts as unset. Messages never quote a value, which may be a secret. */
export function readSettings(env: Record<string, string | undefined>): Settings {
  const given = Object.keys(fields.shape).map((field) => [field, env[variableOf(field)]?.trim() || undefined]);
  const parsed = schema.safeParse(Object.fromEntries(given));
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map((issue) => `${variableOf(String(issue.path[0]))} ${issue.message}.`);
  throw new UnreelError('invalid-setting', faults.join('\n'));
}
