// A part is a group of whole documents, serialised for another thread or machine. It consists of the length of a JSON
// description, that description, and those of the documents' bytes that cannot be read from the input again.

import type { Source } from '../../model/bytes/ports.ts';
import { asBuffer, bytesOf, copyTo, type Origin, type Span, spansOf } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import type { RawComponent, RawDocument } from '../../model/document/raw-document.ts';

/** Where a span's bytes are. */
const INLINE = 0;
const INLINE_PACKED = 1;
const IN_SOURCE = 2;

type Reference = [origin: number, offset: number, length: number, where: number];
type Described = Omit<RawDocument, 'components'> & {
  components: (Omit<RawComponent, 'records'> & { records: Reference[][] })[];
};

/** Reading across a gap of this size is cheaper than a second request. */
const BRIDGED_GAP_BYTES = 256 << 10;

const UNREAD = Buffer.alloc(0);

export class PartWriter {
  /** The size of the documents' records. */
  bytes = 0;
  readonly #documents: Described[] = [];
  readonly #origins = new Map<Origin, number>();
  readonly #inline: Buffer[] = [];
  readonly #isAllInline: boolean;

  /** An `inline` part carries all its bytes. A `referring` one names ranges of the inputs wherever it can. */
  constructor(form: 'inline' | 'referring') {
    this.#isAllInline = form === 'inline';
  }

  get documents(): number {
    return this.#documents.length;
  }

  /** Changes the document: its records are replaced by references, so that their bytes can be freed. */
  add(document: RawDocument): void {
    for (const component of document.components) {
      const records = component.records.map((record) => record.map((span) => this.#refer(span)));
      (component as { records: unknown }).records = records;
    }
    this.#documents.push(document as unknown as Described);
  }

  #refer({ data, origin, offset, packed }: Span): Reference {
    if (!this.#origins.has(origin)) this.#origins.set(origin, this.#origins.size);
    const where = packed ? INLINE_PACKED : this.#isAllInline || origin.source === null ? INLINE : IN_SOURCE;
    if (where !== IN_SOURCE) this.#inline.push(data);
    this.bytes += data.length;
    return [this.#origins.get(origin) as number, offset, data.length, where];
  }

  finish(allocate: (size: number) => Buffer = Buffer.allocUnsafe): Buffer {
    const origins = [...this.#origins.keys()].map(({ dataSet: _, ...origin }) => origin);
    const json = Buffer.from(JSON.stringify({ origins, documents: this.#documents }));
    const part = allocate(this.#inline.reduce((sum, data) => sum + data.length, 4 + json.length));
    let at = part.writeUInt32LE(json.length);
    for (const data of [json, ...this.#inline]) at = copyTo(part, at, data);
    return part;
  }
}

export async function readPart(bytes: Uint8Array, sources: readonly Source[]): Promise<RawDocument[]> {
  const part = asBuffer(bytes);
  let at = 4 + part.readUInt32LE();
  const { origins, documents } = JSON.parse(part.toString('utf8', 4, at)) as {
    origins: Origin[];
    documents: Described[];
  };

  const unread: { span: Span; end: number }[] = [];
  const spanOf = ([origin, offset, length, where]: Reference): Span => {
    const data = where === IN_SOURCE ? UNREAD : part.subarray(at, at + length);
    const span = { data, origin: origins[origin] as Origin, offset, packed: where === INLINE_PACKED };
    at += data.length;
    if (where === IN_SOURCE) unread.push({ span, end: offset + length });
    return span;
  };
  for (const { components } of documents) {
    for (const component of components) {
      (component as { records: unknown }).records = component.records.map((record) => record.map(spanOf));
    }
  }
  await fetchSpans(unread, sources);
  return documents as unknown as RawDocument[];
}

/** Fills in each span's data, with one read for each run of spans that lie close together. */
async function fetchSpans(unread: { span: Span; end: number }[], sources: readonly Source[]): Promise<void> {
  const runs: { source: number; start: number; end: number; wanted: typeof unread }[] = [];
  const sourceOf = ({ span }: (typeof unread)[number]): number => span.origin.source as number;
  for (const wanted of unread.sort((a, b) => sourceOf(a) - sourceOf(b) || a.span.offset - b.span.offset)) {
    const run = runs.at(-1);
    const gap = run?.source === sourceOf(wanted) ? wanted.span.offset - run.end : -1;
    if (run && gap >= 0 && gap <= BRIDGED_GAP_BYTES) {
      run.end = wanted.end;
      run.wanted.push(wanted);
    } else runs.push({ source: sourceOf(wanted), start: wanted.span.offset, end: wanted.end, wanted: [wanted] });
  }
  for (const { source, start, end, wanted } of runs) {
    const window = new Window(spansOf((sources[source] as Source).read(start, end), wanted[0]?.span.origin as Origin));
    // One byte more, so that the source sees its range read to the end.
    await window.fill(end - start + 1);
    if (window.length < end - start) throw new Error(`The input ended at byte ${start + window.length}, before ${end}`);
    for (const { span, end: spanEnd } of wanted) {
      window.take(window.length - (end - span.offset));
      span.data = bytesOf(window.take(spanEnd - span.offset));
    }
  }
}
