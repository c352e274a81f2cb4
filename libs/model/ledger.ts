import type { Flaw, Recall } from './bytes/checksums.ts';
import type { Sink } from './bytes/ports.ts';
import { type Accounting, bytesOf, type Origin, placeOf, type Span, sizeOf } from './bytes/span.ts';
import type { DiagnosticCode } from './diagnostics/catalogue.ts';
import { UnreelError } from './diagnostics/error.ts';
import { DiagnosticLog } from './diagnostics/log.ts';
import { LIMITS } from './limits.ts';
import { resultFile, safeName } from './result/file.ts';
import type { ByteCounts, Detected, Labels, Place, ResultFile } from './result/format.ts';

/** What is known of one input, or of one tape, SGML file or disc inside it. */
export interface Account {
  name: string;
  /** The account of the input that holds it; an input's own number for an input. */
  input: number;
  detected: Detected;
  labels: Labels | null;
  bytes: ByteCounts;
  /** A description of the first data in it that Unreel cannot read. */
  looksLike?: string;
  /** For an input: its size, or for a stream how much has been read, and how many bytes have been unpacked from it. */
  size: number;
  unpacked: number;
  sha256: string;
}

/** A long run of rejected bytes is cut into files of this size, so that it need not be held in memory. */
const KEPT_FILE_BYTES = 16 << 20;

/** Accounts for every byte of the input, and keeps the diagnostics that concern no particular document. */
export class Ledger implements Accounting {
  readonly accounts: Account[] = [];
  readonly log = new DiagnosticLog(LIMITS.manifestDiagnostics);
  readonly kept: Record<'rejected' | 'extras', (ResultFile & Place)[]> = { rejected: [], extras: [] };
  /** Documents that were found to be damaged after they had been handed on, as by a checksum at the end of a stream. */
  readonly recalls: Recall[] = [];
  /** How many documents have been handed on. */
  documents = 0;
  #keptFiles = 0;
  readonly #sink: Sink;
  readonly #signal: AbortSignal | undefined;

  constructor(sink: Sink, signal?: AbortSignal) {
    this.#sink = sink;
    this.#signal = signal;
  }

  open(name: string, input = this.accounts.length): number {
    const detected = { wrapper: null, container: null, framing: null, format: null, charset: null, encoding: null };
    const bytes = { total: 0, converted: 0, framing: 0, rejected: 0 };
    const account = { name, input, detected: { ...detected, description: '' }, labels: null, bytes };
    return this.accounts.push({ ...account, size: 0, unpacked: 0, sha256: '' }) - 1;
  }

  accountOf(origin: Origin): Account {
    return this.accounts[origin.account] as Account;
  }

  /** One tape may hold several formats, which are then joined: `st35+st33`. */
  noteFormat(origin: Origin, format: string): void {
    const { detected } = this.accountOf(origin);
    if (!detected.format?.includes(format)) detected.format = detected.format ? `${detected.format}+${format}` : format;
  }

  count(spans: readonly Span[], as: keyof ByteCounts): void {
    for (const span of spans) this.accountOf(span.origin).bytes[as] += span.data.length;
  }

  /**
   * Counts what passes through as the total. The converted, framing and rejected bytes are counted separately, and must
   * add up to it.
   */
  async *read(spans: AsyncIterable<Span> | Span[]): AsyncGenerator<Span> {
    for await (const span of spans) {
      this.#signal?.throwIfAborted();
      this.count([span], 'total');
      yield span;
    }
  }

  framing(spans: Span[]): void {
    this.count(spans, 'framing');
  }

  /** A line end was put back. It is counted in place of a byte of the descriptor or padding that stood for it. */
  restored(origin: Origin): void {
    const { bytes } = this.accountOf(origin);
    if (bytes.framing > 0) bytes.framing--;
    else bytes.total++;
  }

  unpacked(origin: Origin, bytes: number): void {
    this.accountOf(origin).bytes.total += bytes;
    this.limitExpansion(origin, bytes);
  }

  /** The pieces of a split archive are unpacked on the account of the first, which may then expand as far as all. */
  joinInputs(first: Origin, later: Origin): void {
    const [input, other] = [this.#inputOf(first), this.#inputOf(later)];
    if (input !== other) input.unpacked -= other.size * LIMITS.expansion;
  }

  #inputOf(origin: Origin): Account {
    return this.accounts[this.accountOf(origin).input] as Account;
  }

  limitExpansion(origin: Origin, bytes: number): void {
    const input = this.#inputOf(origin);
    input.unpacked += bytes;
    if (input.unpacked <= Math.max(LIMITS.expansionFloor, input.size * LIMITS.expansion)) return;
    const limit = `more than ${LIMITS.expansion} times its size, which no patent data does`;
    throw new UnreelError('limit-exceeded', `${input.name} unpacks to ${limit}. If you trust it, unpack it yourself.`);
  }

  report(code: DiagnosticCode, place: Place, detail: string): void {
    this.log.add(code, detail, () => place);
  }

  /** Reports damage, and returns it so that the documents that it touches can be marked too. */
  flaw(code: DiagnosticCode, place: Place, detail: string): Flaw {
    this.report(code, place, detail);
    return { code, place, detail };
  }

  recall(recalls: Recall[]): void {
    for (const recall of recalls) this.recalls.push(recall);
  }

  /** Starts a run of bytes that are kept as they are. Extras are part of the result; rejected bytes are a loss. */
  keep(folder: 'rejected' | 'extras'): KeptRun {
    return new KeptRun(async (spans) => {
      this.count(spans, folder === 'rejected' ? 'rejected' : 'converted');
      const place = placeOf(spans);
      const name = `${String(++this.#keptFiles).padStart(6, '0')}-${safeName(place.member ?? place.input)}`;
      const path = folder === 'rejected' ? `rejected/${name}-at-${place.offset}.bin` : `extras/${name}`;
      const data = bytesOf(spans);
      this.kept[folder].push({ ...resultFile(path, data), ...place });
      await this.#sink.write(path, data);
    });
  }

  async keepExtra(spans: AsyncIterable<Span> | Span[]): Promise<void> {
    await this.keep('extras').end(spans);
  }

  /** Rejects a whole stream, and says why. */
  async reject(spans: AsyncIterable<Span> | Span[], code: DiagnosticCode, why: string): Promise<void> {
    const { place } = await this.keep('rejected').end(spans);
    if (place) this.report(code, place, why);
  }
}

export class KeptRun {
  #spans: Span[] = [];
  #held = 0;
  #bytes = 0;
  #place: Place | null = null;
  readonly #write: (spans: Span[]) => Promise<void>;

  constructor(write: (spans: Span[]) => Promise<void>) {
    this.#write = write;
  }

  async add(spans: Span[]): Promise<void> {
    if (spans.length === 0) return;
    this.#place ??= placeOf(spans);
    for (const span of spans) this.#spans.push(span);
    this.#held += sizeOf(spans);
    if (this.#held >= KEPT_FILE_BYTES || this.#spans.length > 100_000) await this.#flush();
  }

  /**
   * Adds `rest` and ends the run, after which the next may begin. `place` is where it began, or null if it was empty.
   */
  async end(rest: AsyncIterable<Span> | Span[] = []): Promise<{ place: Place | null; bytes: number }> {
    for await (const span of rest) await this.add([span]);
    await this.#flush();
    const run = { place: this.#place, bytes: this.#bytes };
    this.#place = null;
    this.#bytes = 0;
    return run;
  }

  async #flush(): Promise<void> {
    const spans = this.#spans;
    this.#bytes += this.#held;
    this.#spans = [];
    this.#held = 0;
    if (spans.length > 0) await this.#write(spans);
  }
}
