// What an EBD record does to publications, read from its marks of change and correction.
import { isoDate } from '../../model/document/date.ts';
import type { Facts } from '../../model/document/facts.ts';
import { attribute, child, hasText, type Node, type SgmlDocument, textOf } from '../../model/text/tree.ts';
import { changedTag } from './changes.ts';
import { language } from './language.ts';
import { dateIn, datingTag, findTag, type Publication } from './publication.ts';

/** The tags in which a change has one of these statuses. */
export function tagsMarked({ changes }: SgmlDocument, ...statuses: string[]): string[] {
  const marked = changes.filter(({ attributes }) => statuses.includes(attributes.get('STATUS')?.toUpperCase() ?? ''));
  return marked.map(changedTag);
}

/** The sub-documents of ST.32 that a record may delete, with their names in ST.36. */
export const SECTION_OF_SUBDOCUMENT: Readonly<Record<string, string>> = {
  SDOAB: 'abstract',
  SDODE: 'description',
  SDOCL: 'claims',
  SDODR: 'drawings',
  SDOSR: 'search-report-data',
};

/** 6.2.5: deleted data is left out, so a deleted sub-document is empty but for the mark. */
function deletedSections(document: SgmlDocument, { lang, status }: Publication): NonNullable<Facts['deletesSections']> {
  const { root, changes, images } = document;
  const subdocumentOf = (node: Node): Node => (node.parent?.parent ? subdocumentOf(node.parent) : node);
  const marked = changes.filter(({ attributes }) => attributes.get('STATUS')?.toUpperCase() === 'D');
  const isMarked = (node: Node): boolean =>
    attribute(node, 'STATUS').toUpperCase() === 'D' || marked.some(({ within }) => subdocumentOf(within) === node);
  return root.children.flatMap((node) => {
    const name = SECTION_OF_SUBDOCUMENT[node.rule.name];
    if (!name || status !== 'R' || !isMarked(node)) return [];
    const isEmpty = !hasText(node) && !images.some((tag) => subdocumentOf(tag) === node);
    return isEmpty ? [{ name, lang: language(attribute(node, 'LA')) || lang }] : [];
  });
}

export function addUpdates(facts: Facts, document: SgmlDocument, publication: Publication): void {
  const { office, kind, status } = publication;
  const sdobi = child(document.root, 'SDOBI');
  const code = (tag: string): string => textOf(findTag(sdobi, tag)).trim().toUpperCase();
  if (status) facts.recordStatus = status;

  // 6.2.10–15: a publication is deleted by deleting its number, or the tag that dates its kind.
  const deleted = tagsMarked(document, 'D');
  const isEuroPct = code('B003EP') === '*';
  const isDeleted = status === 'D' || deleted.includes('B110') || deleted.includes(datingTag(publication));
  if (isDeleted) facts.exception = 'D';
  else if (isEuroPct && kind[0] === 'A') facts.exception = 'E';
  const deletesSections = deletedSections(document, publication);
  if (deletesSections.length > 0) facts.deletesSections = deletesSections;
  if (status !== 'C' && document.changes.length === 0) return;

  // 7.14.6: a PCT application has no A3 of the EPO's. Its B880 dates the international search report.
  const changed = tagsMarked(document, 'N', 'R');
  const b880 = findTag(sdobi, 'B880');
  if (office === 'EP' && kind === 'A2' && !isEuroPct && textOf(child(b880, 'BNUM')).trim() !== '000000') {
    const date = changed.includes('B880') && isoDate(dateIn(b880));
    if (date) facts.searchReportDate = date;
    else if (deleted.includes('B880')) facts.deletesKind = 'A3';
  }

  // 7.7.7: a correction may be cancelled, or give the corrected publication another kind.
  if (status === 'C' && code('B151') === 'DL') {
    const date = isoDate(dateIn(findTag(sdobi, 'B152')));
    if (date) facts.cancels = date;
    else facts.exception = 'D';
    return;
  }
  if (status === 'C' && code('B151') === 'YF' && code('B132EP')) facts.replacesFileOf = code('B132EP');
  // 7.1: PATDOC keeps the old kind where B130 is replaced. From a B to an A is no new name, but a step back.
  const isRenamed = changed.includes('B130') && !isDeleted;
  const [from, to] = status === 'C' ? [code('B132EP'), code('B133EP')] : [kind, isRenamed ? code('B130') : ''];
  if (to && from !== to && from[0] === to[0]) facts.kindChange = { from, to };
}
