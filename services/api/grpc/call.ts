// What every RPC has in common: the key, cancellation, back-pressure, and errors as statuses.
import { once, setMaxListeners } from 'node:events';
import type { Writable } from 'node:stream';
import { Metadata, type StatusObject, type sendUnaryData, status } from '@grpc/grpc-js';
import { Histogram } from 'prom-client';
import type { ApiContext } from '../context.ts';
import { type Failure, failureOf } from '../failure.ts';
import { ClientTimeout } from '../incoming.ts';
import { REQUEST_ID, requestId } from '../request-id.ts';

/** Far below gRPC's 4 MiB, so that the few messages a stream buffers cost little memory. */
const CHUNK_BYTES = 256 * 1024;
/** A status travels in the trailers, which clients limit to 8 KiB once escaped. */
const LONGEST_DETAILS = 600;

interface Call {
  metadata: Metadata;
  cancelled: boolean;
  getPeer(): string;
  getPath(): string;
  sendMetadata(metadata: Metadata): void;
  once(event: 'cancelled', listener: () => void): unknown;
}

export interface Caller {
  owner: string;
  /** Aborted when the client cancels, its deadline passes or the call is over. */
  signal: AbortSignal;
}

/** Resolves when the client is ready for more. */
export type Send<Response> = (response: Response) => Promise<void>;

/** Turns async functions into grpc-js handlers. */
export class Handlers {
  readonly #context: ApiContext;
  readonly #seconds: Histogram;

  constructor(context: ApiContext) {
    this.#context = context;
    this.#seconds = new Histogram({
      name: 'unreel_grpc_call_duration_seconds',
      help: 'Time taken to answer gRPC calls',
      labelNames: ['method', 'status'],
      buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600],
      registers: [context.registry],
    });
  }

  /** For an RPC that has one response. */
  answering<C extends Call, Response>(
    answer: (call: C, caller: Caller) => Promise<Response>,
  ): (call: C, respond: sendUnaryData<Response>) => void {
    return (call, respond) => this.#run(call, async (caller) => respond(null, await answer(call, caller)), respond);
  }

  /** For an RPC that has a stream of responses. */
  streaming<C extends Call & Writable & { write(response: never): boolean }, Response>(
    stream: (call: C, caller: Caller, send: Send<Response>) => Promise<void>,
  ): (call: C) => void {
    const work = async (call: C, caller: Caller): Promise<void> => {
      // Several result files may wait for the same drain.
      setMaxListeners(0, call, caller.signal);
      await stream(call, caller, async (response) => {
        caller.signal.throwIfAborted();
        if (call.write(response)) return;
        await new ClientTimeout(this.#context.settings).wait(once(call, 'drain', { signal: caller.signal }));
      });
      call.end();
    };
    return (call) =>
      this.#run(
        call,
        (caller) => work(call, caller),
        (failure) => call.emit('error', failure),
      );
  }

  async #run(call: Call, work: (caller: Caller) => Promise<void>, fail: (status: StatusObject) => void): Promise<void> {
    const { gate } = this.#context;
    const [given] = call.metadata.get(REQUEST_ID);
    const reqId = requestId(given);
    const log = this.#context.log.child({ reqId });
    const headers = new Metadata();
    headers.set(REQUEST_ID, reqId);
    const stopTimer = this.#seconds.startTimer();
    const over = new AbortController();
    call.once('cancelled', () => over.abort());
    const method = call.getPath();
    const jobId = (call as { request?: { id?: string } }).request?.id?.slice(0, 64);
    let outcome = status.OK;
    let owner: string | undefined;
    let code: string | undefined;
    try {
      owner = gate.admit(call.getPeer().replace(/:\d+$/, ''), call.metadata.get('authorization')[0]?.toString());
      call.sendMetadata(headers);
      await work({ owner, signal: over.signal });
    } catch (error) {
      const failure = failureOf(error);
      code = failure.code;
      outcome = call.cancelled ? status.CANCELLED : failure.grpc;
      if (outcome === status.INTERNAL) log.error({ err: error, method, jobId }, 'Call failed');
      fail(statusOf(failure, headers.clone()));
    }
    over.abort();
    const labels = { method, status: status[outcome] };
    const ms = Math.round(stopTimer(labels) * 1000);
    log[outcome === status.OK && !given ? 'debug' : 'info']({ ...labels, code, jobId, owner, ms }, 'Call');
  }
}

function statusOf({ grpc, code, message, retryAfter }: Failure, metadata: Metadata): StatusObject {
  metadata.set('unreel-code', code);
  if (retryAfter) metadata.set('retry-after', String(retryAfter));
  // Cutting may split a surrogate pair, which grpc-js cannot escape. The round trip through bytes replaces it.
  return { code: grpc, details: Buffer.from(message.slice(0, LONGEST_DETAILS)).toString(), metadata };
}

/** Cuts bytes into pieces that fit in a message. */
export async function* inChunks(data: Uint8Array | AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const piece of data instanceof Uint8Array ? [data] : data) {
    for (let at = 0; at < piece.length; at += CHUNK_BYTES) yield piece.subarray(at, at + CHUNK_BYTES);
  }
}
