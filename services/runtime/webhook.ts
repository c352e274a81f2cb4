// Delivers the outbox as Standard Webhooks 1.0 says: at least once, and in no promised order.
import { createHmac } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { type Message, Outbox } from '../../libs/jobs/outbox.ts';
import { collect } from '../../libs/jobs/store/store.ts';

const ANSWER_MS = 15_000;
const LONGEST_DELAY_MS = 3_600_000;
/** With the growing delays, this many attempts take about three days. */
const MAX_ATTEMPTS = 84;
/** This many requests may hang before another message has to wait. */
const SENDS_AT_ONCE = 256;
/** The status with which a receiver asks not to be sent a message again. */
const GONE = 410;

const delayAfter = (attempts: number): number => Math.min(1000 * 2 ** (attempts - 1), LONGEST_DELAY_MS);

interface Receiver {
  url: string;
  secret: Buffer;
}

/**
 * Resolves to the HTTP status, or to the error's text. Redirects are not followed: only the operator chooses the URL.
 */
async function send({ url, secret }: Receiver, { id, body }: Message): Promise<number | string> {
  const timestamp = Math.floor(Date.now() / 1000);
  const signature = createHmac('sha256', secret).update(`${id}.${timestamp}.${body}`).digest('base64');
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': `${timestamp}`,
    'webhook-signature': `v1,${signature}`,
  };
  try {
    const signal = AbortSignal.timeout(ANSWER_MS);
    const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal });
    await response.body?.cancel().catch(() => {});
    return response.status;
  } catch (error) {
    const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    return message || `${code}`;
  }
}

/** Sends this process's messages at once, and checks every `everyMs` for messages that another process has left. */
export function startWebhook(context: JobsContext, receiver: Receiver, everyMs: number): { close(): Promise<void> } {
  const { journal, log } = context;
  const outbox = new Outbox(journal.store);
  /** When each message is due, by key, so that it is not read again before then. */
  let dueAt = new Map<string, number>();
  let woken = new AbortController();
  let closed = false;
  const underWay = new Map<string, Promise<unknown>>();
  const limited = pLimit(SENDS_AT_ONCE);
  // A timer may fire a millisecond before the clock says that its time has come.
  const wakeAt = (time: number): void => void setTimeout(() => woken.abort(), time - Date.now() + 10).unref();

  journal.onEnd = async (job, outcome) => {
    await outbox.post(job, outcome);
    woken.abort();
  };

  async function attempt(waiting: Message): Promise<void> {
    const delay = delayAfter(waiting.attempts + 1);
    const message = await outbox.take(waiting, Date.now() + ANSWER_MS + delay);
    if (!message) return;
    const answer = await send(receiver, message);
    const about = { jobId: JSON.parse(message.body).data.id, webhookId: message.id, attempt: message.attempts, answer };
    if (typeof answer === 'number' && answer >= 200 && answer < 300) {
      await outbox.remove(message);
      log.info(about, 'Webhook delivered');
    } else if (answer === GONE || message.attempts >= MAX_ATTEMPTS) {
      await outbox.remove(message);
      log.error(about, 'Webhook given up');
    } else {
      const nextAt = Date.now() + delay;
      dueAt.set(await outbox.postpone(message, nextAt), nextAt);
      log.warn(about, 'Webhook will be tried again');
      wakeAt(nextAt);
    }
  }

  /** Does not wait for the deliveries, so a request that hangs delays no other message. */
  async function startDueMessages(): Promise<void> {
    const keys = await collect(outbox.keys());
    dueAt = new Map(keys.map((key) => [key, dueAt.get(key) ?? 0]));
    for (const [key, due] of dueAt) {
      if (due > Date.now() || underWay.has(key)) continue;
      const delivery = limited(() => deliverIfDue(key))
        .catch((err) => log.warn({ key, err }, 'Cannot use the outbox'))
        .finally(() => underWay.delete(key));
      underWay.set(key, delivery);
    }
  }

  async function deliverIfDue(key: string): Promise<void> {
    const message = closed ? null : await outbox.read(key);
    if (!message) return;
    if (message.dueAt <= Date.now()) return attempt(message);
    dueAt.set(key, message.dueAt);
    wakeAt(message.dueAt);
  }

  async function loop(): Promise<void> {
    while (!closed) {
      woken = new AbortController();
      // The sweep reports an outage.
      await startDueMessages().catch((err) => log.debug({ err }, 'Cannot list the outbox'));
      await sleep(everyMs, null, { signal: woken.signal }).catch(() => {});
    }
    await Promise.all(underWay.values());
  }
  const running = loop();
  return {
    close(): Promise<void> {
      closed = true;
      woken.abort();
      return running;
    },
  };
}
