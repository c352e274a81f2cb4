import type { Logger } from 'pino';
import type { Journal } from './journal.ts';
import type { WorkQueue } from './queue.ts';

/** What the API's side and the worker's side of a job have in common. */
export interface JobsContext {
  journal: Journal;
  queue: WorkQueue;
  log: Logger;
}

export interface Limits {
  maxUploadBytes: number;
  maxWaitingJobs: number;
}
