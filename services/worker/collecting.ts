import { Joining } from '../../libs/jobs/collections/joining.ts';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { COLLECTION_INDEX, parseJoining } from '../../libs/jobs/membership/layout.ts';
import type { Task } from '../../libs/jobs/queue.ts';
import { firstKeys } from '../../libs/jobs/store/store.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { runAgain } from './tasks.ts';
import type { Threads } from './threads.ts';

const LATECOMERS = 16;

/** What a worker does with a collection's task. It is queued again for as long as it finds jobs to take in. */
export async function collect(
  context: JobsContext,
  threads: Threads,
  stopping: AbortSignal,
  task: Task,
): Promise<void> {
  const joining = new Joining(context, task.data.jobId, (order) =>
    threads
      .reserve('one', () => threads.merge(order, stopping))
      .catch((cause) => {
        throw stopping.aborted ? new UnreelError('unavailable', 'This worker is stopping.', { cause }) : cause;
      }),
  );
  if (await joining.run()) await runAgain(task);
}

/** A job that ended just as the task did could not queue another. One whose end is not written yet will. */
export async function collectLatecomers({ journal, queue }: JobsContext, collection: string): Promise<void> {
  const keys = await firstKeys(journal.store, COLLECTION_INDEX.joiningOf(collection), LATECOMERS);
  const outcomes = await Promise.all(keys.map((key) => journal.outcome(parseJoining(key).job)));
  if (outcomes.some(Boolean)) await queue.addCollection(collection);
}
