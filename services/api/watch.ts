import { hasEnded, type Job } from '../../libs/jobs/jobs.ts';
import type { ApiContext } from './context.ts';
import { ApiError } from './failure.ts';

/**
 * Watches a job, but throws when this process shuts down, so that the watch does not delay that. The client reconnects.
 */
export async function* watchUntilClosing(
  { jobs, closing }: ApiContext,
  owner: string,
  id: string,
  clientLeft: AbortSignal,
): AsyncGenerator<Job> {
  const watching = new AbortController();
  for (const signal of [closing, clientLeft]) {
    if (signal.aborted) watching.abort();
    signal.addEventListener('abort', () => watching.abort(), { signal: watching.signal });
  }
  try {
    for await (const job of jobs.watch(owner, id, watching.signal)) {
      yield job;
      if (hasEnded(job.state)) return;
    }
  } catch (error) {
    if (!watching.signal.aborted) throw error;
  } finally {
    watching.abort();
  }
  throw new ApiError('unavailable', 'This process is shutting down. The job continues: watch it again.');
}
