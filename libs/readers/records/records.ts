// Cuts a data set into ST.35 and ST.33 records. It follows the lengths in the prefixes and only checks the descriptors
// against them, so the framing need not be known, and damage to the framing costs few records.

import { DESCRIPTOR_BYTES, type DescriptorForm, type Descriptors, descriptorsOf } from '../../media/descriptors.ts';
import { StrayBytes } from '../../media/stray-bytes.ts';
import type { Span } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import { PREFIX_BYTES } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { RecordHead } from '../prefix/common.ts';
import { charsetOf } from '../prefix/prefix.ts';
import { takeSgml } from '../sgml/documents.ts';
import { findDocument, PATDOC } from '../sgml/markup.ts';
import {
  type FoundPrefix,
  findPrefix,
  headOf,
  MAX_LEAD,
  prefixFrom,
  type RecordPrefix,
  restatedLength,
} from './find-prefix.ts';
import { paddedSize } from './padding.ts';
import { PrefixCheck } from './prefix-check.ts';
import { Repeats } from './repeats.ts';

export type TapeRecord = RecordPrefix & {
  head: RecordHead;
  spans: Span[];
  /** `cut`: the input ends within it. `spliced` and `grown`: it has lost or gained bytes somewhere. */
  flaw: 'cut' | 'spliced' | 'grown' | 'unreadable' | null;
  /** How many unreadable bytes came just before it. */
  gap: number;
  /** The block before it held less than its BDW says. */
  afterShortBlock: boolean;
  /** No sound record follows it directly, so it may have gained bytes that pushed its end out. */
  beforeGap: boolean;
  /** A few stray bytes follow it, and then a whole record. They may be its own end, pushed out by bytes that it gained. */
  overruns: boolean;
  prefixFault: string | null;
};

const SEARCH_BYTES = 64 << 10;

/** Blanks, line ends and the DOS end mark, in ASCII and EBCDIC. */
const FILLER = new Set([0x20, 0x0a, 0x0d, 0x1a, 0x85, 0x40, 0x15, 0x25, 0x3f]);

/** The first prefix after that of `record`, which `bytes` start with. */
function nextPrefixWithin(bytes: Buffer, record: RecordPrefix): FoundPrefix | null {
  // A TIFF component carries an ST.33 prefix of its own, in tag 999.
  const holdsTiff = record.format === 'st35' && record.prefix.raw('dataType') === 'F';
  let next = findPrefix(bytes, 1);
  while (holdsTiff && next?.format === 'st33') next = findPrefix(bytes, next.at + 1);
  return next;
}

export class RecordReader {
  readonly #window: Window;
  readonly #ledger: Ledger;
  readonly #strays: StrayBytes;
  readonly #repeats: Repeats;
  readonly #prefixes = new PrefixCheck();
  /** How many bytes of the block are still to come according to its BDW, or null without one. */
  #blockBytesLeft: number | null = null;
  #form: DescriptorForm | null = null;
  #first?: Pick<FoundPrefix, 'at' | 'length'>;
  #metZeros = false;

  constructor(window: Window, ledger: Ledger) {
    this.#window = window;
    this.#ledger = ledger;
    this.#repeats = new Repeats(window, ledger);
    this.#strays = new StrayBytes(ledger, (bytes) => bytes.every((byte) => FILLER.has(byte)));
  }

  /** Gives the records, and any whole SGML text found among the bytes between them. */
  async *read(): AsyncGenerator<TapeRecord | RawDocument> {
    const window = this.#window;
    let found: FoundPrefix | null = null;
    for (;;) {
      found ??= await prefixFrom(window, 0);
      if (!found && window.length === 0) break;
      if (!found) {
        this.#blockBytesLeft = null;
        const more = await window.fill(2 * SEARCH_BYTES);
        found = findPrefix(window.peek(0, 2 * SEARCH_BYTES));
        if (!found) {
          yield* this.#skipStrayBytes(more ? SEARCH_BYTES : window.length);
          continue;
        }
      }
      this.#first ??= { at: window.taken + found.at, length: found.length };
      const descriptors = this.#descriptors(found, 0);
      if (found.at > descriptors.bytes) yield* this.#skipStrayBytes(found.at - descriptors.bytes);
      const gap = await this.#strays.end();

      const head = headOf(found);
      if (await this.#repeats.drops(found.length, descriptors, head, Boolean(this.#blockBytesLeft))) {
        found = null;
        continue;
      }
      const afterShortBlock = descriptors.blockBytes !== null && Boolean(this.#blockBytesLeft);
      if (afterShortBlock) this.#ledger.report('records-missing', window.place, 'The block before this is too short.');
      this.#note(found, descriptors);
      this.#ledger.framing(window.take(descriptors.bytes));

      const { length, flaw, next } = await this.#measure(found);
      const spans = window.take(length);
      this.#ledger.count(spans, 'converted');
      if (flaw) this.#blockBytesLeft = null;
      if (next) next.at -= length;
      const excess = flaw ? null : await this.#excess(next);
      const isUnreadable = spans.some((span) => span.unreadable);
      yield Object.assign(found, {
        head,
        spans,
        gap,
        afterShortBlock,
        beforeGap: !next && window.length > 0,
        overruns: excess === 'strays',
        prefixFault: this.#prefixes.faultOf(found, next),
        flaw: isUnreadable ? ('unreadable' as const) : excess === 'blanks' ? ('grown' as const) : flaw,
      });
      found = next;
    }
    await this.#strays.end();
  }

  /** Moves past bytes that are in no record. A text whose prefix is destroyed may still be whole among them. */
  async *#skipStrayBytes(count: number): AsyncGenerator<RawDocument> {
    const window = this.#window;
    const bytes = window.peek(0, count);
    // Judging padding means reading ahead, which would hold back the first documents of every stream.
    if (bytes[0] === 0 && this.#first && !this.#metZeros) {
      this.#metZeros = true;
      this.#strays.wipedBytes = (await paddedSize(window, this.#first)) ?? PREFIX_BYTES;
    }
    const family = count > PREFIX_BYTES ? findDocument(bytes)?.family : undefined;
    const marks = family ? PATDOC.marksIn(bytes, family) : [];
    let taken = 0;
    for (const [index, start] of marks.entries()) {
      const end = marks[index + 1];
      if (!family || start.kind !== 'start' || end?.kind !== 'end') continue;
      await this.#strays.add(window.take(start.at - taken));
      await this.#strays.end();
      const document = takeSgml(window, 0, end.end - start.at, family, this.#ledger);
      const detail = 'The prefix is destroyed; the text was found by its tags.';
      document.faults.push({ code: 'record-damaged', place: document.place, detail });
      yield document;
      taken = end.end;
    }
    await this.#strays.add(window.take(count - taken));
    this.#blockBytesLeft = null;
  }

  /** What lies before the next record and may be the end of the record just taken. */
  async #excess(found: FoundPrefix | null): Promise<'strays' | 'blanks' | null> {
    const window = this.#window;
    const bytes = found ? window.peek(0, found.at) : await window.head(2 * PREFIX_BYTES);
    const next = found ?? findPrefix(bytes);
    const descriptors = next && this.#descriptors(next, 0);
    const excess = next && descriptors ? bytes.subarray(0, next.at - descriptors.bytes) : bytes;
    if (excess.every((byte) => byte === 0)) return null;
    // Blanks and line ends are normally padding, but not in a tape block that is longer than its header says.
    if (excess.every((byte) => FILLER.has(byte))) return this.#form && window.next.suspect ? 'blanks' : null;
    if (!next || !descriptors) return excess.length < PREFIX_BYTES && window.next.suspect ? 'strays' : null;
    const areLostDescriptors = this.#form !== null && descriptors.bytes === 0;
    const areLostBlockHeader = descriptors.blockBytes !== null && window.spanAt(next.at)?.suspect;
    return areLostDescriptors || areLostBlockHeader ? null : 'strays';
  }

  /** The descriptors of `found` that lie after `from`. */
  #descriptors({ at, length }: FoundPrefix, from: number): Descriptors {
    const count = Math.max(0, Math.min(MAX_LEAD, at - from));
    return descriptorsOf(this.#window.peek(at - count, count), length, this.#form);
  }

  #note({ format, prefix, length }: FoundPrefix, { bytes, framing, blockBytes, form }: Descriptors): void {
    const { origin } = this.#window.next;
    const { detected } = this.#ledger.accountOf(origin);
    this.#ledger.noteFormat(origin, format);
    detected.charset ??= charsetOf(prefix.bytes);
    detected.framing ??= framing;
    if (blockBytes !== null) {
      if (origin.dataSet && detected.container === 'file') origin.dataSet.blocks++;
      this.#blockBytesLeft = form ? blockBytes : null;
    }
    this.#form = form ?? this.#form;
    if (this.#blockBytesLeft !== null) this.#blockBytesLeft = Math.max(0, this.#blockBytesLeft - bytes - length);
  }

  /** Where the record at the start of the window ends: at its stated length, unless the next record begins sooner. */
  async #measure(found: FoundPrefix): Promise<Pick<TapeRecord, 'length' | 'flaw'> & { next: FoundPrefix | null }> {
    const window = this.#window;
    const restated = restatedLength(found.prefix.bytes);
    for (const length of restated === found.length ? [restated] : [found.length, restated]) {
      const next = await prefixFrom(window, length);
      if (next && (await this.#startOf(next, length)) >= length) return { length, flaw: null, next };
    }
    const { length } = found;
    const next = nextPrefixWithin(window.peek(0, length + MAX_LEAD + PREFIX_BYTES), found);
    const start = next ? await this.#startOf(next, length) : length;
    if (start < length) return { length: start, flaw: 'spliced', next };
    return { length: Math.min(length, window.length), flaw: window.length < length ? 'cut' : null, next: null };
  }

  /** Where `next` begins with its descriptors, given that the record before it should reach to `end`. */
  async #startOf(next: FoundPrefix, end: number): Promise<number> {
    const { bytes, blockBytes } = this.#descriptors(next, PREFIX_BYTES);
    const start = next.at - bytes;
    if (blockBytes === null || start >= end) return start;
    // A record can end in bytes that look like a BDW. A real one leads to the next block, or to the end.
    const leadsOn = (await prefixFrom(this.#window, start + blockBytes)) || this.#window.length === start + blockBytes;
    return leadsOn ? start : start + DESCRIPTOR_BYTES;
  }
}
