import { z } from 'zod';
import { JOB_STATES, type Job } from '../../../libs/jobs/jobs.ts';
import { mapOptions } from '../../../libs/model/result/options.ts';
import { DEFAULT_PAGE_SIZE, LARGEST_PAGE } from '../paging.ts';

const count = z.int().nonnegative();
const link = z.string();
const time = z.string().meta({ format: 'date-time' });

/** An object that has a name in the OpenAPI document, and so in a client that is generated from it. */
export function named<Shape extends z.ZodRawShape>(id: string, description: string, shape: Shape): z.ZodObject<Shape> {
  return z.object(shape).meta({ id, description }) as z.ZodObject<Shape>;
}

export const problemSchema = named('Problem', 'An error, as an RFC 9457 problem document', {
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string().describe('Stable, unlike detail: programs should test this'),
  detail: z.string(),
});
export type Problem = z.infer<typeof problemSchema>;

export const optionsSchema = named(
  'Options',
  "Everything besides the input that decides a result's bytes",
  mapOptions(({ help, values }) => {
    if (values[0] === null) return z.string().nullable().describe(help);
    return (values[0] === false ? z.boolean() : z.literal(values)).describe(help);
  }),
);

export const countsSchema = named('Counts', 'What a result holds', {
  documents: count.describe('Damaged ones included'),
  images: count,
  damaged: count,
  warnings: count,
});

export const jobErrorSchema = named('JobError', 'Why a job failed', { code: z.string(), message: z.string() });

export const jobSchema = named('Job', 'The job', {
  id: z.string(),
  state: z.enum(JOB_STATES).describe('partial: some documents were damaged or bytes rejected; the rest is there'),
  inputs: z.array(z.object({ name: z.string(), bytes: count })),
  options: optionsSchema,
  packed: z.boolean().describe('Whether the result is stored as a few ZIP files'),
  collection: z.string().nullable().describe('The collection that it joins when it ends'),
  progress: z.object({ percent: z.number(), bytes: count, totalBytes: count, documents: count }),
  counts: countsSchema.nullable(),
  error: jobErrorSchema.nullable(),
  createdAt: time,
  startedAt: time.nullable(),
  endedAt: time.nullable(),
  links: z.object({
    self: link,
    events: link,
    cancel: link,
    retry: link,
    documents: link,
    manifest: link,
    archive: link,
  }),
});
export type LinkedJob = z.infer<typeof jobSchema>;

export const jobPath = (id: string): string => `/v1/jobs/${id}`;

export function withLinks(job: Job): LinkedJob {
  const self = jobPath(job.id);
  const links = {
    self,
    events: `${self}/events`,
    cancel: `${self}/cancel`,
    retry: `${self}/retry`,
    documents: `${self}/documents`,
    manifest: `${self}/files/manifest.json`,
    archive: `${self}/archive`,
  };
  return { ...job, links };
}

export const jobParams = z.object({ id: z.string().describe("The job's id") });
export const collectionParams = z.object({ name: z.string().describe("The collection's name") });

export const versionQuery = z.object({
  version: z.coerce.number().int().min(1).optional().describe('By default the latest. Name one to resume a download'),
});

/** Strict, because a misspelt filter would otherwise be ignored and match everything. */
export const pageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(LARGEST_PAGE).default(DEFAULT_PAGE_SIZE),
  cursor: z.string().min(1).optional().describe('The `next` of the previous result page'),
});

/** A parameter that may be given more than once. */
export const repeated = <T>(item: z.ZodType<T>): z.ZodType<T[]> =>
  z.preprocess((given) => [given].flat(), z.array(item));

export function pageOf<T extends z.ZodType>(
  item: T,
): z.ZodObject<{ items: z.ZodArray<T>; next: z.ZodNullable<z.ZodString> }> {
  const next = z.string().nullable().describe('The cursor of the next result page, or null on the last');
  return z.object({ items: z.array(item), next }).describe('One result page');
}

/** Describes a response that is streamed, not serialised. */
export function streamOf(type: string, description: string): object {
  return { description, content: { [type]: { schema: z.string().meta({ format: 'binary' }) } } };
}
