import type { Logger } from 'pino';
import type { Journal } from './journal.ts';
import type { WorkQueue } from './queue.ts';

/** The dependencies that the API and the worker share. */
export interface JobsContext {
  journal: Journal;
  queue: WorkQueue;
  log: Logger;
}

export interface Limits {
  maxUploadBytes: number;
  maxWaitingJobs: number;
}
