// The open indexes of ST.40 Appendix F: the EPO's EXCHANGE.IDX and the USPTO's IMAGELOS.TXT.

import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Section } from '../../model/document/frame.ts';
import { type Identity, identityOf } from '../../model/document/identity.ts';
import type { Items } from '../../model/document/stated.ts';
import { sectionsIn } from '../prefix/common.ts';

export interface IndexLine {
  identity: Identity;
  /** 0 where the file is a whole document. */
  page: number;
  frame: number;
  sections: Section[];
  address: number;
  length: number;
  /** From the disc's root, as `discPath` spells it. */
  path: string;
  /** Its fields as they stand. */
  items: Items;
  /** Where the line starts in the index. */
  at: number;
}

// The copy of the standard that we have spells the USPTO's index both ways.
const INDEX_NAME = /^(EXCHANGE\.IDX|IMAGELO[CS]\.TXT)$/;

const NAME = String.raw`^(?<office>[A-Z]{2})(?<kind>[A-Z][\d ]|  )`;
const FILE = String.raw`(?<sections>[\d ]{4})(?<address>[\d ]{10})(?<length>[\d ]{10})(?<path>.{37}PAGE\d{4}(?=[^.;].{0,7}$)|[\\/A-Z].*)(?<reserved3>.*)$`;
const LINE_FORMS = [
  // Appendix F calls positions 15–18 the number of pages; in its own example they are the page's number.
  new RegExp(
    String.raw`${NAME}(?<reserved>.)(?<number>[\w ]{8})(?<reserved2>\D)(?<page>[\d ]{4})(?<frame>[\d ]{4})${FILE}`,
  ),
  new RegExp(String.raw`${NAME}(?<number>[\w ]{8})(?<page>[\d ]{4})(?<frame>[\d ]{4})${FILE}`),
];

/** A path as ISO 9660 would compare it: copies of a disc differ in case, separators, versions and final dots. */
export function discPath(path: string): string {
  const names = path.toUpperCase().split(/[\\/]/);
  return names
    .map((name) => name.trim().replace(/\.?(;\d+)?$/, ''))
    .filter((name) => name !== '')
    .join('/');
}

export const isIndexName = (path: string): boolean => INDEX_NAME.test(discPath(path).split('/').at(-1) ?? '');

/** What paragraphs 13–15 and Appendix D put on a disc besides its documents, by its path from the root. */
export const isDiscExtra = (path: string): boolean =>
  /^(SOFTWARE\/|OTHERAPL\/|(COPYRIGHT?|COPYRITE|ABSTRACT|BIBLIO|PUBLISHR|DATAPREP|IMAGEFMT|CONTENTS)(\.TXT)?$)/.test(
    path,
  );

/** The seven sub-documents are bits, from 64 for the bibliographic data down to 1 for the search report. */
export const sectionsListed = (bits: number): Section[] => sectionsIn((bits & 127).toString(2).padStart(7, '0'));

export function readDiscIndex(text: string, report: Report): IndexLine[] {
  const lines: IndexLine[] = [];
  for (const { 0: line, index: at } of text.matchAll(/[^\r\n\x1a\ufeff]+/g)) {
    if (line.trim() === '') continue;
    const upper = line.toUpperCase();
    const fields = LINE_FORMS.map((form) => form.exec(upper)?.groups).find(Boolean);
    if (!fields) {
      report('index-unreadable', at, 'A line of the disc index is in neither layout of ST.40 Appendix F.');
      continue;
    }
    const { office = '', number = '', kind = '', path = '' } = fields;
    const numeric = (name: string): number => Number(fields[name]) || 0;
    lines.push({
      identity: identityOf(office, number, kind),
      page: numeric('page'),
      frame: numeric('frame'),
      sections: sectionsListed(numeric('sections')),
      address: numeric('address'),
      length: numeric('length'),
      path: discPath(path),
      items: Object.fromEntries(
        Object.entries(fields).flatMap(([name, value]) => (value.trim() ? [[name, value.trim()]] : [])),
      ),
      at,
    });
  }
  return lines;
}
