import { Counter, collectDefaultMetrics, exponentialBuckets, Gauge, Histogram, Registry } from 'prom-client';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { INDEX } from '../../libs/jobs/layout.ts';
import { type JobRecord, type Outcome, totalBytes } from '../../libs/jobs/records.ts';
import { withOutageTimeout } from '../../libs/jobs/timeout.ts';

export interface Metrics {
  registry: Registry;
  stepSeconds: Histogram<'step'>;
  jobEnded(job: JobRecord, ending: Pick<Outcome, 'state' | 'counts'>): void;
}

/**
 * Counters cover this process, and are to be summed over workers. Gauges cover the whole service, and are NaN in an
 * outage.
 */
export function createMetrics({ queue, journal }: JobsContext): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  new Gauge({
    name: 'unreel_queue_depth',
    help: 'Tasks in the queue: one for each job and one for each part.',
    labelNames: ['state'],
    registers,
    async collect(): Promise<void> {
      const depth = await queue.depth().catch(() => null);
      for (const state of ['waiting', 'active', 'delayed'] as const) this.set({ state }, depth?.[state] ?? Number.NaN);
    },
  });
  new Gauge({
    name: 'unreel_jobs_waiting',
    help: 'Jobs accepted and not yet started.',
    registers,
    async collect(): Promise<void> {
      const waiting = await withOutageTimeout('The store', journal.ids(INDEX.waiting)).catch(() => null);
      this.set(waiting?.length ?? Number.NaN);
    },
  });

  const counter = (name: string, help: string, labelNames: string[] = []): Counter =>
    new Counter({ name: `unreel_${name}_total`, help, labelNames, registers });
  const seconds = (name: string, help: string, label: string): Histogram =>
    new Histogram({
      name: `unreel_${name}_duration_seconds`,
      help,
      labelNames: [label],
      buckets: exponentialBuckets(1 / 64, 4, 12),
      registers,
    });
  const jobs = counter('jobs', 'Jobs that this worker ended.', ['state']);
  const bytes = counter('input_bytes', 'Bytes of input in jobs that gave a result.');
  const counted = {
    documents: counter('documents', 'Documents written, damaged ones included.'),
    images: counter('images', 'Images written.'),
    damaged: counter('damaged_documents', 'Documents that were damaged.'),
    warnings: counter('warnings', 'Warnings in results.'),
  };
  const jobSeconds = seconds('job', 'From accepting a job to its end.', 'state');

  return {
    registry,
    stepSeconds: seconds('step', 'Planning a job, converting one part, or assembling.', 'step'),
    jobEnded(job, { state, counts }): void {
      jobs.inc({ state });
      jobSeconds.observe({ state }, (Date.now() - Date.parse(job.createdAt)) / 1000);
      if (!counts) return;
      bytes.inc(totalBytes(job));
      for (const [field, metric] of Object.entries(counted)) metric.inc(counts[field as keyof typeof counted]);
    },
  };
}
