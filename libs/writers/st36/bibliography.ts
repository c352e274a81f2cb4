import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Options } from '../../model/result/options.ts';
import { child, type Node, type SgmlDocument } from '../../model/text/tree.ts';
import { writeCommonElements } from './common/write.ts';
import type { Publication } from './publication.ts';
import { completeSdobi, writeAside, writeSdobi } from './sdobi.ts';

/** The bibliography in the form asked for, and with it the `asides` that have no place in the rest. */
export function writeBibliography(
  document: SgmlDocument,
  publication: Publication,
  asides: Node[],
  form: Options['biblio'],
  report: Report,
): string {
  if (!document.grammar.fitsSdobi) return writeCommonElements(document, publication, asides);
  const sdobi = child(document.root, 'SDOBI') as Node;
  completeSdobi(sdobi, document.changes, publication, report);
  if (form === 'ice') return writeCommonElements(document, publication, asides);
  return writeSdobi(sdobi, document.changes, publication) + asides.map((node) => `${writeAside(node)}\n`).join('');
}
