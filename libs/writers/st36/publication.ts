import { isoDate } from '../../model/document/date.ts';
import { documentId, type Identity, identityOf } from '../../model/document/identity.ts';
import type { Stated } from '../../model/document/stated.ts';
import { datingTag } from '../../model/document/updates.ts';
import { attribute, child, type Node, type SgmlDocument, textOf } from '../../model/text/tree.ts';
import { language } from './language.ts';
import { attr, optionalAttr } from './xml.ts';

/** What the root element says of a document. Dates are as in the source; what it lacks is empty. */
export interface Publication extends Identity {
  lang: string;
  /** The office whose register the data is from. EBD also lists WIPO's publications, with the EPO's application and states. */
  register: string;
  /** The day of publication. */
  date: string;
  /** The day on which this data was issued. For an update, that is after the publication. */
  recordDate: string;
  /** N new, R replacement, D deletion or C correction. */
  status: string;
  /** PATDOC's FILE: at the EPO, the application number. */
  file: string;
}

/** A tag of the bibliography, found by its number: B871 is in B870, which is in B800. */
export function findTag(sdobi: Node | undefined, tag: string): Node | undefined {
  const hundred = child(sdobi, `${tag.slice(0, 2)}00`);
  return child(hundred, tag) ?? hundred?.children.map((ten) => child(ten, tag)).find(Boolean);
}

export const dateIn = (node: Node | undefined): string => textOf(child(node, 'DATE')).trim();

/** PATDOC's attributes outrank the B tags, because in a deletion B130 has the kind of the earlier publication. */
export function publicationOf({ root, grammar }: SgmlDocument, given: Identity): Publication {
  const sdobi = child(root, 'SDOBI');
  const stated = (name: string, tag: string): string => attribute(root, name) || textOf(findTag(sdobi, tag)).trim();
  const identity = identityOf(
    stated('CY', 'B190') || printable(given.office),
    stated('DNUM', 'B110') || printable(given.number),
    stated('KIND', 'B130') || printable(given.kind),
  );
  const status = grammar.defaults?.status ?? attribute(root, 'STATUS').toUpperCase();
  const documentDate = dateIn(findTag(sdobi, 'B140'));
  const recordDate = attribute(root, 'DATE') || documentDate;
  const ownDate = dateIn(findTag(sdobi, datingTag(identity)));
  const register = identity.office === 'WO' && findTag(sdobi, 'B006EP') ? 'EP' : identity.office;
  // Such an update is dated by the EPO's bulletin, which came after the publication.
  const isUpdate = status === 'R' || status === 'D' || register !== identity.office;
  const dates = isUpdate ? [ownDate] : status === 'C' ? [ownDate, recordDate] : [documentDate, recordDate, ownDate];
  const lang = attribute(sdobi, 'LA') || textOf(findTag(sdobi, 'B260')) || attribute(child(root, 'SDODE'), 'LA');
  return {
    office: identity.office,
    number: identity.number,
    kind: identity.kind,
    lang: language(lang) || (grammar.defaults?.lang ?? ''),
    register,
    date: dates.find(isoDate) ?? dates.find((date) => /^\d{8}$/.test(date)) ?? '',
    recordDate,
    status,
    file: attribute(root, 'FILE'),
  };
}

const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '');

/** Outside the EPO's register, PATDOC's FILE is the name of a file. */
export function applicationInFile({ register, file }: Publication): string {
  return register === 'EP' && /^\d{8}(\.?\d)?$/.test(file) ? file : '';
}

/** The EPO makes the root's id from the application number, less its check digit. */
export function rootId(publication: Publication): string {
  const { office, kind } = publication;
  const number = office === 'EP' && applicationInFile(publication).slice(0, 8);
  const id = documentId(number ? { office, number, kind } : publication);
  return /^\d/.test(id) ? `_${id}` : id;
}

export const PROLOGUE = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ep-patent-document PUBLIC "-//EPO//EP PATENT DOCUMENT 1.5//EN" "ep-patent-document-v1-5.dtd">
`;

/** A prefix's deletion outranks the text. Its other statuses count only where the text reports no change. */
function statusOf({ status }: Publication, stated: Stated): string {
  if (stated.status === 'D') return 'D';
  if (status !== '' && status !== 'N') return status;
  return stated.status === 'R' ? 'R' : stated.revision ? 'C' : status;
}

export function patentDocument(publication: Publication, stated: Stated, content: string[]): string[] {
  const { office, number, kind, lang, date, recordDate, file } = publication;
  const attributes =
    attr('id', rootId(publication)) +
    attr('file', file || `${documentId(publication)}.xml`) +
    attr('lang', lang) +
    attr('country', office) +
    optionalAttr('doc-number', number) +
    optionalAttr('kind', kind) +
    optionalAttr('correction-code', printable(stated.correction)) +
    optionalAttr('date-publ', date) +
    optionalAttr('date-produced', recordDate === date ? '' : recordDate) +
    optionalAttr('status', statusOf(publication, stated).toLowerCase());
  const start = `${PROLOGUE}<ep-patent-document${attributes} dtd-version="ep-patent-document-v1-5">\n`;
  return [start, ...content, '</ep-patent-document>\n'];
}
