import type { Facts } from '../../model/document/facts.ts';
import type { Update } from '../../model/document/updates.ts';
import { attribute, child, hasText, type Node, type SgmlDocument, textOf } from '../../model/text/tree.ts';
import { changedTag } from './changes.ts';
import { language } from './language.ts';
import { findTag, type Publication } from './publication.ts';

/** The sub-documents of ST.32 that an update may delete, with their names in ST.36. */
export const SECTION_OF_SUBDOCUMENT: Readonly<Record<string, string>> = {
  SDOAB: 'abstract',
  SDODE: 'description',
  SDOCL: 'claims',
  SDODR: 'drawings',
  SDOSR: 'search-report-data',
};

/** EBD 6.2.5: deleted data is left out, so a deleted sub-document is empty but for the mark. */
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

export function updateOf(document: SgmlDocument, publication: Publication): Update {
  const { root, changes } = document;
  const { office, number, kind, status } = publication;
  return {
    office,
    number,
    kind,
    status,
    changes: changes.map((change) => ({
      tag: changedTag(change),
      status: change.attributes.get('STATUS')?.toUpperCase() ?? '',
    })),
    deletesSections: deletedSections(document, publication),
    valueIn(tag, part) {
      const found = findTag(child(root, 'SDOBI'), tag);
      return textOf(part ? child(found, part.toUpperCase()) : found).trim();
    },
  };
}
