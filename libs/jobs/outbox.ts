// Webhook messages that announce the end of a job. They wait in the store until they are delivered, so they survive
// restarts and the deletion of their job.
import { digest, JOB, OUTBOX } from './layout.ts';
import { encodeRecord, type JobRecord, mark, type Outcome, readRecord } from './records.ts';
import type { Store } from './store/store.ts';
import { viewOf } from './views.ts';

export interface Message {
  /** The same at every attempt, so that a receiver can drop duplicates. */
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

  /** Adds the message for one end of a job. Safe to repeat. A retried job ends again, and gets another message. */
  async post(job: JobRecord, outcome: Outcome): Promise<void> {
    const store = this.#store;
    const id = `msg_${digest(job.id, outcome.endedAt)}`;
    const marker = JOB.announced(job.id) + id;
    if (await store.stat(marker)) return;
    const view = viewOf({ status: outcome.status, outcome });
    const body = JSON.stringify({ type: 'job.ended', timestamp: outcome.endedAt, data: { ...view, owner: job.owner } });
    const message = { id, body, attempts: 0, dueAt: 0 };
    await store.create(keyOf(message), encodeRecord(message));
    await mark(store, marker);
    // If the job was deleted meanwhile, nothing else would remove the marker.
    if (!(await store.stat(JOB.request(job.id)))) await store.removeAll(JOB.announced(job.id));
  }

  keys(): AsyncIterable<string> {
    return this.#store.list(OUTBOX);
  }

  read(key: string): Promise<Message | null> {
    return readRecord(this.#store, key);
  }

  /**
   * Claims a message for one attempt by storing the next attempt, which becomes due at `nextAt` if this process dies.
   * If several processes try at once, one gets the message and the others get null.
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
