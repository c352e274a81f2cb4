// Delivers the outbox as Standard Webhooks 1.0 says: at least once, and in no promised order.
import { createHmac } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { JobsContext } from '../../libs/jobs/context.ts';
import { type Message, Outbox } from '../../libs/jobs/outbox.ts';
import { collect } from '../../libs/jobs/store/store.ts';

const ANSWER_MS = 15_000;
const LONGEST_DELAY_MS = 3_600_000;
/** About three days of them. */
const MOST_ATTEMPTS = 84;
const AT_ONCE = 8;
/** The receiver wants no more. */
const GONE = 410;

const delayAfter = (attempts: number): number => Math.min(1000 * 2 ** (attempts - 1), LONGEST_DELAY_MS);

interface Receiver {
  url: string;
  secret: Buffer;
}

/** Resolves to the status, or to why there was none. A redirect is not followed: only the operator names an address. */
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

/** This process's messages go at once. Those that another has left are looked for every `everyMs`. */
export function startWebhook(context: JobsContext, receiver: Receiver, everyMs: number): { close(): Promise<void> } {
  const { journal, log } = context;
  const outbox = new Outbox(journal.store);
  /** Spares reading a message again before it is due. */
  let dueAt = new Map<string, number>();
  let woken = new AbortController();
  let closed = false;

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
    } else if (answer === GONE || message.attempts >= MOST_ATTEMPTS) {
      await outbox.remove(message);
      log.error(about, 'Webhook given up');
    } else {
      await outbox.postpone(message, Date.now() + delay);
      log.warn(about, 'Webhook will be tried again');
      setTimeout(() => woken.abort(), delay + 10).unref();
    }
  }

  async function deliver(): Promise<void> {
    const keys = await collect(outbox.keys());
    dueAt = new Map(keys.map((key) => [key, dueAt.get(key) ?? 0]));
    await pLimit(AT_ONCE).map(dueAt, async ([key, due]) => {
      if (closed || due > Date.now()) return;
      try {
        const message = await outbox.read(key);
        if (message && message.dueAt > Date.now()) dueAt.set(key, message.dueAt);
        else if (message) await attempt(message);
      } catch (err) {
        log.warn({ key, err }, 'Cannot use the outbox');
      }
    });
  }

  async function loop(): Promise<void> {
    while (!closed) {
      woken = new AbortController();
      const began = Date.now();
      // The sweep reports an outage.
      await deliver().catch((err) => log.debug({ err }, 'Cannot list the outbox'));
      const next = [...dueAt.values()].reduce(
        (least, due) => (due > began ? Math.min(least, due) : least),
        Date.now() + everyMs,
      );
      await sleep(Math.max(0, next - Date.now()), null, { signal: woken.signal }).catch(() => {});
    }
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
