import { isoDate } from '../../model/document/date.ts';
import type { Frame } from '../../model/document/frame.ts';
import { type Identity, identityOf } from '../../model/document/identity.ts';
import { editionOf, eraNumber, frameIn, type RecordHead } from '../prefix/common.ts';
import type { Layout, Prefix } from '../prefix/prefix.ts';

/** ST.35 Appendix 2. */
export const ST35 = {
  length: ['1', 1, 5, 'C'],
  office: ['2', 6, 2, 'C'],
  kind: ['3', 8, 2, 'C'],
  number: ['4', 10, 8, 'C'],
  era: ['5', 18, 1, 'C'],
  charset: ['6.1', 19, 1, 'C'],
  dataLengthText: ['6.2', 20, 5, 'C'],
  version: ['6.3', 25, 2, 'C'],
  componentType: ['7', 27, 3, 'C'],
  componentId: ['8', 30, 8, 'C'],
  sequence: ['9', 38, 2, 'B'],
  amendmentDate: ['10', 40, 8, 'C'],
  exchangeUse: ['11', 48, 15, 'C'],
  domesticUse: ['12', 63, 15, 'C'],
  originatingOffice: ['13', 78, 2, 'C'],
  productionDate: ['14', 80, 8, 'C'],
  status: ['15', 88, 1, 'C'],
  componentStatus: ['16', 89, 1, 'C'],
  lastFrame: ['17', 90, 4, 'C'],
  documentRecords: ['18', 94, 4, 'B'],
  componentRecords: ['19', 98, 2, 'B'],
  revisory: ['20', 100, 1, 'C'],
  pageHeightMm: ['21', 101, 3, 'C'],
  pageWidthMm: ['22', 104, 3, 'C'],
  sequenceText: ['23.1', 107, 4, 'C'],
  documentRecordsText: ['23.2', 111, 6, 'C'],
  componentRecordsText: ['23.3', 117, 4, 'C'],
  exchangeUse2: ['23.4', 121, 1, 'C'],
  domesticUse2: ['24', 122, 15, 'C'],
  dataType: ['25', 137, 1, 'C'],
  sections: ['26–33', 138, 8, 'C'],
  fullNumber: ['34', 146, 15, 'C'],
  domesticUse3: ['35', 161, 20, 'C'],
  compression: ['36', 181, 2, 'C'],
  kFactor: ['37', 183, 2, 'C'],
  resolution: ['38', 185, 2, 'C'],
  heightMm: ['39', 187, 3, 'C'],
  widthMm: ['40', 190, 3, 'C'],
  height: ['41', 193, 4, 'C'],
  width: ['42', 197, 4, 'C'],
  rotation: ['43', 201, 1, 'C'],
  x: ['44', 202, 4, 'C'],
  y: ['45', 206, 4, 'C'],
  bitOrder: ['46', 210, 1, 'C'],
  exchangeUse3: ['47', 211, 20, 'C'],
  domesticUse4: ['48', 231, 20, 'C'],
  dataLength: ['49', 251, 2, 'B'],
} as const satisfies Layout<string>;

export type St35Prefix = Prefix<keyof typeof ST35>;

/** Items 1, 2, 7, 8 and 25 have the right shape. The EPO's own tapes leave many other mandatory items blank. */
export const ST35_SHAPE = /^\d{5}[A-Z]{2}[ -~\0]{19}[A-Z]{3}[\d ]{7}\d.{99}[A-Z\d]/s;

function identityIn(prefix: St35Prefix): Identity {
  const office = prefix.text('office');
  const number = prefix.text('fullNumber') || prefix.text('number');
  return identityOf(office, eraNumber(office, prefix.text('era'), number) ?? number, prefix.text('kind'));
}

/** Item 18 is binary in every example, but characters in the table. As binary, digits would be an absurd total. */
function recordsInDocument(prefix: St35Prefix): number | null {
  const digits = prefix.raw('documentRecords');
  return /^ *\d+$/.test(digits) ? Number(digits) : prefix.number('documentRecords');
}

export function st35Head(prefix: St35Prefix): RecordHead {
  // Paragraph 29: the character forms exist because binary items do not survive every system.
  const sequence = prefix.number('sequenceText') || prefix.number('sequence') || 1;
  const componentRecords = prefix.number('componentRecordsText') || prefix.number('componentRecords') || null;
  const documentRecords = prefix.number('documentRecordsText') || recordsInDocument(prefix) || null;
  return {
    identity: identityIn(prefix),
    signature: `${prefix.raw('status')}${prefix.raw('revisory')}${documentRecords}`,
    edition: editionOf(prefix),
    component: `${prefix.raw('componentType')} ${prefix.raw('componentId')}`,
    sequence,
    componentRecords,
    documentRecords,
    opens: sequence === 1,
    closes: sequence >= (componentRecords ?? 0),
    replaces: /[RD]/.test(prefix.raw('componentStatus')),
  };
}

/** Item 8 is a page and a frame of four digits each. Where it simply counts up, the page comes out as 0. */
export function st35Frame(prefix: St35Prefix): Frame {
  const id = prefix.number('componentId') ?? 0;
  return frameIn(prefix, Math.floor(id / 10_000), id % 10_000);
}

export const st35Date = (prefix: St35Prefix): string | null => isoDate(prefix.text('productionDate'));
