import { z } from 'zod';
import { JOB_STATES, type Job } from '../../../libs/jobs/jobs.ts';
import { mapOptions } from '../../../libs/model/result/options.ts';
import { DEFAULT_PAGE_SIZE, LARGEST_PAGE } from '../paging.ts';

const count = z.int().nonnegative();
const time = z.string().meta({ format: 'date-time' });

export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string().describe('Stable: branch on this, not on the words'),
  detail: z.string(),
});
export type Problem = z.infer<typeof problemSchema>;

export const jobSchema = z
  .object({
    id: z.string(),
    state: z.enum(JOB_STATES).describe('partial: some documents were damaged or bytes rejected; the rest is there'),
    inputs: z.array(z.object({ name: z.string(), bytes: count })),
    options: z.object(mapOptions(({ values }) => (values[0] === null ? z.string().nullable() : z.literal(values)))),
    progress: z.object({ percent: z.number(), bytes: count, totalBytes: count, documents: count }),
    counts: z.object({ documents: count, images: count, damaged: count, warnings: count }).nullable(),
    error: z.object({ code: z.string(), message: z.string() }).nullable(),
    createdAt: time,
    startedAt: time.nullable(),
    endedAt: time.nullable(),
    links: z.record(z.enum(['self', 'events', 'cancel', 'retry', 'documents', 'manifest', 'archive']), z.string()),
  })
  .describe('The job');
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

/** Strict, because a misspelt filter would otherwise pass for one that matches everything. */
export const pageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(LARGEST_PAGE).default(DEFAULT_PAGE_SIZE),
  cursor: z.string().min(1).optional().describe('The `next` of the page before'),
});

export function pageOf<T extends z.ZodType>(
  item: T,
): z.ZodObject<{ items: z.ZodArray<T>; next: z.ZodNullable<z.ZodString> }> {
  const next = z.string().nullable().describe('The cursor of the next page, or null on the last');
  return z.object({ items: z.array(item), next }).describe('One page');
}

/** Describes a response that is streamed, not serialised. */
export function streamOf(type: string, description: string): object {
  return { description, content: { [type]: { schema: z.string().meta({ format: 'binary' }) } } };
}
