import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Options } from '../../model/result/options.ts';
import { child, type Node, type SgmlDocument } from '../../model/text/tree.ts';
import { type Aside, commentOn } from './asides.ts';
import { changeAsides } from './changes.ts';
import { writeCommonElements } from './common/write.ts';
import type { Publication } from './publication.ts';
import { completeSdobi, writeSdobi } from './sdobi.ts';

/**
 * The bibliography in the form asked for, with the `asides` from the rest of the document. Common elements end in free
 * text, which holds them. SDOBI can only have them as comments, so they are also returned as `setAside`.
 */
export function writeBibliography(
  document: SgmlDocument,
  publication: Publication,
  asides: Aside[],
  form: Options['biblio'],
  report: Report,
): { xml: string; setAside: Aside[] } {
  const { fitsSdobi } = document.grammar;
  const sdobi = child(document.root, 'SDOBI') as Node;
  if (fitsSdobi) completeSdobi(sdobi, document.changes, publication, report);
  if (!fitsSdobi || form === 'ice') return { xml: writeCommonElements(document, publication, asides), setAside: [] };

  const ofChanges = changeAsides(sdobi, document.changes);
  for (const { at, path } of ofChanges) report('st36-text-set-aside', at, `${path} has no place in SDOBI.`);
  const setAside: Aside[] = [];
  const xml = writeSdobi(sdobi, document.changes, publication, setAside);
  if (ofChanges.length + asides.length === 0) return { xml, setAside };
  const after = [...ofChanges, ...asides];
  return { xml: xml + after.map((aside) => `${commentOn(aside)}\n`).join(''), setAside: [...setAside, ...after] };
}
