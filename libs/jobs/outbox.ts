// Messages that tell of a job's end. They wait in the store until they are delivered, so they survive any restart, and
// outlive their job.
import { digest, JOB, OUTBOX } from './layout.ts';
import { encodeRecord, type JobRecord, mark, type Outcome, readRecord } from './records.ts';
import type { Store } from './store/store.ts';
import { viewOf } from './views.ts';

export interface Message {
  /** The same at every attempt, so that a receiver can drop a repeat. */
  id: string;
  body: string;
  /** How many attempts have been begun. */
  attempts: number;
  /** In milliseconds since the epoch. */
  dueAt: number;
}

const keyOf = ({ id, attempts }: Message): string => `${OUTBOX}${id}_${attempts}`;

export class Outbox {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Safe to repeat. A job that is retried ends again, and that is another message. */
  async post(job: JobRecord, outcome: Outcome): Promise<void> {
    const store = this.#store;
    const id = `msg_${digest(job.id, outcome.endedAt)}`;
    const told = JOB.told(job.id) + id;
    if (await store.stat(told)) return;
    const view = viewOf({ status: outcome.status, outcome });
    const body = JSON.stringify({ type: 'job.ended', timestamp: outcome.endedAt, data: { ...view, owner: job.owner } });
    const message = { id, body, attempts: 0, dueAt: 0 };
    await store.create(keyOf(message), encodeRecord(message));
    await mark(store, told);
    // Nothing else would remove the mark of a job that was deleted meanwhile.
    if (!(await store.stat(JOB.request(job.id)))) await store.removeAll(JOB.told(job.id));
  }

  keys(): AsyncIterable<string> {
    return this.#store.list(OUTBOX);
  }

  read(key: string): Promise<Message | null> {
    return readRecord(this.#store, key);
  }

  /**
   * Begins an attempt by filing the next one, which falls due if this process dies. Of several processes that try at
   * once, one gets the message and the others null.
   */
  async take(message: Message, nextAt: number): Promise<Message | null> {
    const next = { ...message, attempts: message.attempts + 1, dueAt: nextAt };
    const taken = await this.#store.create(keyOf(next), encodeRecord(next));
    await this.remove(message);
    return taken ? next : null;
  }

  /** Resolves to the message's key. */
  async postpone(message: Message, dueAt: number): Promise<string> {
    await this.#store.write(keyOf(message), encodeRecord({ ...message, dueAt }));
    return keyOf(message);
  }

  remove(message: Message): Promise<void> {
    return this.#store.remove(keyOf(message));
  }
}
