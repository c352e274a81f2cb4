import type { Place } from '../place.ts';
import { placeOf, type Span, sliceOf } from './span.ts';

/** Looks ahead in a stream of spans without copying it, so parsers need not care where the chunks were cut. */
export class Window {
  /** How many bytes are buffered. */
  length = 0;
  /** How many bytes have been consumed. */
  taken = 0;
  #spans: Span[] = [];
  #first = 0;
  #ended = false;
  readonly #stream: AsyncIterator<Span>;

  constructor(stream: AsyncIterable<Span>) {
    this.#stream = stream[Symbol.asyncIterator]();
  }

  /** Reads until `count` bytes are buffered. False if the stream ends first. */
  async fill(count: number): Promise<boolean> {
    while (this.length < count && !this.#ended) {
      const next = await this.#stream.next();
      if (next.done) this.#ended = true;
      else if (next.value.data.length > 0) {
        this.#spans.push(next.value);
        this.length += next.value.data.length;
      }
    }
    return this.length >= count;
  }

  /** Up to `count` of the buffered bytes, from `start`. */
  peek(start: number, count: number): Buffer {
    const pieces: Buffer[] = [];
    let skip = start;
    let left = count;
    for (let index = this.#first; left > 0 && index < this.#spans.length; index++) {
      const { data } = this.#spans[index] as Span;
      if (skip < data.length) {
        const piece = data.subarray(skip, skip + left);
        if (piece.length === count) return piece;
        pieces.push(piece);
        left -= piece.length;
      }
      skip = Math.max(0, skip - data.length);
    }
    return Buffer.concat(pieces);
  }

  /** The next `count` bytes, or all that are left. */
  async head(count: number): Promise<Buffer> {
    await this.fill(count);
    return this.peek(0, count);
  }

  /** Consumes up to `count` of the buffered bytes. */
  take(count: number): Span[] {
    const taken: Span[] = [];
    let left = Math.min(count, this.length);
    this.length -= left;
    this.taken += left;
    while (left > 0) {
      const span = this.#spans[this.#first] as Span;
      if (span.data.length > left) {
        taken.push(sliceOf(span, 0, left));
        this.#spans[this.#first] = sliceOf(span, left);
        break;
      }
      taken.push(span);
      left -= span.data.length;
      this.#first++;
    }
    if (this.#first * 2 > this.#spans.length) {
      this.#spans = this.#spans.slice(this.#first);
      this.#first = 0;
    }
    return taken;
  }

  /** The span that holds the next byte. There must be one. */
  get next(): Span {
    return this.#spans[this.#first] as Span;
  }

  /** The span that holds the byte `offset` bytes ahead, if that is buffered. */
  spanAt(offset: number): Span | undefined {
    let skip = offset;
    for (let index = this.#first; index < this.#spans.length; index++) {
      const span = this.#spans[index] as Span;
      if (skip < span.data.length) return span;
      skip -= span.data.length;
    }
    return undefined;
  }

  get place(): Place {
    return placeOf([this.next]);
  }

  /** Everything that is left, as it comes. */
  async *rest(): AsyncGenerator<Span> {
    while (await this.fill(1)) yield* this.take(this.length);
  }

  /** Closes a stream that will not be read to its end. */
  async close(): Promise<void> {
    await this.#stream.return?.();
  }
}

/** Calls `look` on the start of a stream, and then closes the stream. */
export function glance<Found>(spans: AsyncIterable<Span>, look: (window: Window) => Promise<Found>): Promise<Found> {
  const window = new Window(spans);
  return look(window).finally(() => window.close());
}

export const firstBytes = (spans: AsyncIterable<Span>, count: number): Promise<Buffer> =>
  glance(spans, (window) => window.head(count));
