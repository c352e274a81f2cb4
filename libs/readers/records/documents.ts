import { bytesOf, placeOf, sizeOf, withoutFirst } from '../../model/bytes/span.ts';
import type { DiagnosticCode } from '../../model/diagnostics/catalogue.ts';
import type { Identity } from '../../model/document/identity.ts';
import { PREFIX_BYTES, type RawComponent, type RawDocument, rawDocument } from '../../model/document/raw-document.ts';
import { LIMITS } from '../../model/limits.ts';
import type { RecordHead } from '../prefix/common.ts';
import { charsetOf } from '../prefix/prefix.ts';
import { familyOf } from '../sgml/markup.ts';
import { missingPages } from '../st33/pages.ts';
import type { TapeRecord } from './records.ts';

/** A gap no longer than this is a tape image's damaged header, not part of a record. */
const HEADER_SIZED_GAP = 16;

const FLAWS = {
  cut: 'The input ends within a record of',
  spliced: 'Bytes are missing from a record of',
  grown: 'Bytes have been added to a record of',
  unreadable: 'The drive misread a record of',
};

const sameIdentity = (a: Identity, b: Identity): boolean =>
  a.number === b.number && a.kind === b.kind && a.office === b.office;

/** A record with another status begins another document (ST.33 paragraph 15), unless the totals say that it is due. */
const isCountedIn = (next: RecordHead, last: RecordHead): boolean =>
  last.documentRecords === null
    ? last.wholePage !== undefined && next.wholePage === last.wholePage + 1
    : next.documentRecords === last.documentRecords;

const lacksRecords = ({ sequence, componentRecords }: RecordHead): boolean => sequence < (componentRecords ?? 0);

/** Gathers one document's records into components, and checks them against their numbers and totals. */
class DocumentBuilder {
  readonly document: RawDocument;
  #last: TapeRecord;
  #records = 0;
  #bytes = 0;
  /** Each component, by name, with its first and its latest record. */
  readonly #components = new Map<string, { raw: RawComponent; first: TapeRecord; latest: TapeRecord }>();

  constructor(first: TapeRecord) {
    this.document = rawDocument(first.head.identity, placeOf(first.spans));
    this.#last = first;
    this.add(first);
  }

  /** False if `record` begins the next document, which may have the same identity. */
  accepts({ head, format }: TapeRecord): boolean {
    const last = this.#last.head;
    if (format !== this.#last.format || !sameIdentity(head.identity, last.identity)) return false;
    const complete = last.closes && this.#records >= (last.documentRecords ?? 0);
    const earlier = this.#components.get(head.component);
    if (head.edition !== last.edition && head.sequence === 1 && (complete || !isCountedIn(head, last))) return false;
    if (earlier && head.sequence <= earlier.latest.head.sequence) {
      return head.replaces && !complete && !earlier.first.head.replaces;
    }
    return !complete || earlier !== undefined || head.signature === last.signature;
  }

  get isFull(): boolean {
    return this.#bytes > LIMITS.documentBytes || this.#records >= LIMITS.documentRecords;
  }

  add(record: TapeRecord): void {
    const { head, flaw, spans } = record;
    let component = this.#components.get(head.component);
    if (component && head.sequence <= component.latest.head.sequence) component = undefined;
    const expected = (component?.latest.head.sequence ?? 0) + 1;
    // An image's rows show whether it has gained bytes. In a text, only the bytes that they pushed out do.
    const overrun = component?.raw.isText && component.latest.overruns ? component.latest : null;
    component ??= this.#begin(record);

    const { raw } = component;
    const interrupted = record.gap > HEADER_SIZED_GAP && this.#records > 0;
    if (head.sequence !== expected) {
      this.fault('records-missing', record, `Record ${expected} of ${head.component} is missing.`);
    } else if (interrupted) {
      this.fault(
        'records-missing',
        record,
        `${record.gap} unreadable bytes lie within the document, before this record.`,
      );
    } else if (record.afterShortBlock && expected === 1 && this.#records > 0 && lacksRecords(this.#last.head)) {
      // Both signs are needed, since either alone may be just a wrong count.
      this.fault('records-missing', record, `The last records of ${this.#last.head.component} are missing.`);
    }
    if (overrun) this.fault('record-damaged', overrun, `${FLAWS.grown} ${head.component}.`);
    if (flaw) this.fault('record-damaged', record, `${FLAWS[flaw]} ${head.component}.`);
    if (record.prefixFault) this.fault('prefix-damaged', record, record.prefixFault);
    if (record.prefix.number('dataLength') !== record.length - PREFIX_BYTES) {
      this.fault('total-disagrees', record, 'The prefix states two different lengths.');
    }
    // The start of a text is worth having even if its end is gone.
    const usable = head.sequence === expected && !overrun && (!flaw || (flaw === 'cut' && raw.isText));
    if (usable && raw.sound === raw.records.length) raw.sound++;
    raw.records.push(spans);
    raw.short = flaw === 'cut' || record.beforeGap || (record.overruns && raw.isText) || lacksRecords(head);
    if (record.overruns) raw.overruns = true;
    component.latest = record;
    this.#last = record;
    this.#records++;
    this.#bytes += sizeOf(spans);
  }

  #begin(record: TapeRecord): { raw: RawComponent; first: TapeRecord; latest: TapeRecord } {
    const raw: RawComponent = { format: record.format, records: [], sound: 0 };
    if (record.format === 'st35' && record.prefix.raw('dataType') === 'T') {
      raw.isText = true;
      const start = bytesOf(withoutFirst(record.spans, PREFIX_BYTES).slice(0, 64));
      this.document.family ??= familyOf(start, charsetOf(record.prefix.bytes));
    }
    this.document.components.push(raw);
    const component = { raw, first: record, latest: record };
    this.#components.set(record.head.component, component);
    return component;
  }

  fault(code: DiagnosticCode, { spans }: TapeRecord, detail: string): void {
    this.document.faults.push({ code, place: placeOf(spans), detail });
  }

  finish(): RawDocument {
    const last = this.#last;
    const components = [...this.#components.values()];
    let shortfall = 0;
    for (const { raw, latest } of components) {
      const { component, sequence, componentRecords } = latest.head;
      shortfall += Math.max(sequence, componentRecords ?? 0) - raw.records.length;
      if (componentRecords === null || sequence === componentRecords) continue;
      this.fault(
        'total-disagrees',
        latest,
        `The prefix counts ${componentRecords} records in ${component}; the last is number ${sequence}.`,
      );
    }
    // Records missing within a component are reported there. This finds components that are missing altogether.
    const stated = last.head.documentRecords ?? this.#records;
    const detail = `The prefix counts ${stated} records in the document; there are ${this.#records}.`;
    if (stated > this.#records + shortfall) this.fault('records-missing', last, detail);
    else if (stated < this.#records) this.fault('total-disagrees', last, detail);

    const missing = missingPages(components.flatMap(({ first }) => (first.format === 'st33' ? [first.prefix] : [])));
    if (missing) this.fault('pages-missing', last, missing);
    return this.document;
  }
}

export async function* recordDocuments(records: AsyncIterable<TapeRecord | RawDocument>): AsyncGenerator<RawDocument> {
  let open: DocumentBuilder | undefined;
  for await (const record of records) {
    if ('components' in record) {
      if (open) yield open.finish();
      open = undefined;
      yield record;
      continue;
    }
    if (open?.accepts(record)) {
      if (!open.isFull) {
        open.add(record);
        continue;
      }
      const limit = `${LIMITS.documentBytes >> 20} MiB or ${LIMITS.documentRecords} records`;
      open.fault('document-too-large', record, `The document is larger than ${limit}; it goes on as the next one.`);
    }
    if (open) yield open.finish();
    open = new DocumentBuilder(record);
  }
  if (open) yield open.finish();
}
