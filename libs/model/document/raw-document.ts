import { type Span, sizeOf, withoutFirst } from '../bytes/span.ts';
import type { EncodingGuess } from '../charset/detect.ts';
import type { Family } from '../charset/encodings.ts';
import type { DiagnosticCode } from '../diagnostics/catalogue.ts';
import type { Place } from '../place.ts';
import type { Section } from './frame.ts';
import type { Identity } from './identity.ts';
import type { Items } from './stated.ts';

/** The length of an ST.35 or ST.33 prefix, without the record descriptor word. */
export const PREFIX_BYTES = 252;

/** A text or an image, in the bytes that it had on the medium. */
export interface RawComponent {
  /** Names its reader. `st35` and `st33` records start with their prefix. */
  format: string;
  records: Span[][];
  /** How many records, from the first, can be trusted. Fewer than all means damage, which has been reported. */
  sound: number;
  /** The stated total says that its last records are missing. Totals are often wrong, so its content decides. */
  short?: boolean;
  /** Stray bytes follow one of its records, so bytes may have been inserted into it. Its content decides. */
  overruns?: boolean;
  isText?: boolean;
  /** A bare text that stops without its end tag. */
  unclosed?: boolean;
  /** What the text calls a file that came beside it: its name, then any others. */
  names?: string[];
  /** What a disc's index says of a file. */
  listed?: { page: number; frame: number; sections: Section[]; lines?: Items[] };
  row?: RegisterRow;
}

/** What a row of a register says. It is read while planning, since that needs the table's headings and other rows. */
export interface RegisterRow {
  /** ST.32's tags below SDOBI, such as `B700/B720/+B721/SNM`, where `+` starts a new group. */
  tags: [path: string, text: string][];
  unread: [heading: string, text: string][];
}

export interface Fault {
  code: DiagnosticCode;
  place: Place;
  detail: string;
}

/** What planning finds: one document's bytes, with all that is needed to convert it without its neighbours. */
export interface RawDocument {
  identity: Identity;
  /** 1, or more where the identity came before. */
  occurrence: number;
  place: Place;
  components: RawComponent[];
  faults: Fault[];
  /** The images that a disc's index lists, and whose files are not on it. */
  absentFiles?: { page: number; frame: number }[];
  /** Set where there is text. `encoding` is set later, once enough of the file has been seen. */
  family?: Family;
  encoding?: EncodingGuess;
  /** The first bytes of a text without a prefix. Its identity is read from them once the encoding is known. */
  head?: Buffer;
}

export function rawDocument(identity: Identity, place: Place): RawDocument {
  return { identity, occurrence: 1, place, components: [], faults: [] };
}

/** The data of a component's sound records, without their prefixes. */
export function dataOf({ format, records, sound }: RawComponent): Span[] {
  const prefixBytes = format === 'st35' || format === 'st33' ? PREFIX_BYTES : 0;
  const data: Span[] = [];
  for (let index = 0; index < sound; index++) {
    for (const span of withoutFirst(records[index] as Span[], prefixBytes)) data.push(span);
  }
  return data;
}

export function sizeOfDocument({ components }: RawDocument): number {
  let size = 0;
  for (const { records } of components) for (const record of records) size += sizeOf(record);
  return size;
}

/** The sound data of several components, one after another. */
export function dataOfAll(components: RawComponent[]): Span[] {
  return components.length === 1 ? dataOf(components[0] as RawComponent) : components.flatMap(dataOf);
}

/** A prefix of an ST.35 or ST.33 component, by default the first. Damage may have cut it short. */
export function prefixOf({ records }: RawComponent, record = 0): Buffer {
  const pieces = (records[record] ?? []).map((span) => span.data);
  return (pieces[0]?.length ?? 0) >= PREFIX_BYTES
    ? (pieces[0] as Buffer).subarray(0, PREFIX_BYTES)
    : Buffer.concat(pieces, PREFIX_BYTES);
}
