// Lists what an ST.96 document does not carry of its ST.36.

import { groupBy } from '../../model/group.ts';
import { lineOf } from '../../model/publication/text.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { hasText } from '../../model/xml/tree.ts';
import { type Element, piecesWithin } from './element.ts';
import { attributeOf, elementsIn, hasOwnText, ownText } from './source.ts';

export interface SetAside {
  /** From the ST.36 document's root: `SDOBI/B700/B730/B731[2]/irf`, `claims[3]/@claim-type`. */
  path: string;
  text: string;
}

/** Attributes that say something about the publication, and for which ST.96 has no counterpart. */
const UNPLACED_ATTRIBUTES = [
  'claim-type',
  'amend-claim-type',
  'correction-code',
  'applicant-authority-category',
  'dnum',
  'url',
  'ocr',
];
const FILE_ATTRIBUTES = ['file', 'cdx-file', 'mol-file', 'nb-file', 'ocr'];
/** An empty element says something by its attributes, or as a flag of the USPTO or the EPO. The rest are only layout. */
const FLAGS = /^(us-.*|rule-47-flag|disclaimer|prior-disclosure-affidavit-filed|B\d.*)$/;
const EMPTY_WITH_DATA = /^(img|doc-page|chem|ep-chg|sequence-list|us-chemistry|us-math|table-external-doc|srep-.*)$/;

export interface Rest {
  setAside: SetAside[];
  /** The files that the elements among them name. */
  files: string[];
}

export function restOf(sources: XmlElement[], written: Element[]): Rest {
  const carried = new Set(written.flatMap((root) => [...piecesWithin(root)].flatMap(({ sources }) => sources)));
  const rest: Rest = { setAside: [], files: [] };
  const add = (path: string, text: string): void => void rest.setAside.push({ path, text: text.trim() });
  const isPartlyCarried = (node: XmlElement): boolean => carried.has(node) || elementsIn(node).some(isPartlyCarried);

  function visit(node: XmlElement, path: string): void {
    const isCarried = carried.has(node);
    const attributes = Object.entries(node.attributes);
    if (!isCarried && EMPTY_WITH_DATA.test(node.name) && attributes.length > 0) {
      add(path, attributes.map(([key, value]) => `${key}=${value}`).join(' '));
      rest.files.push(...FILE_ATTRIBUTES.map((key) => attributeOf(node, key)).filter(Boolean));
    } else {
      for (const key of UNPLACED_ATTRIBUTES) {
        if (attributeOf(node, key)) add(`${path}${path && '/'}@${key}`, attributeOf(node, key));
      }
      if (FLAGS.test(node.name) && !hasText(node) && elementsIn(node).length === 0) add(path, '');
    }
    const isTextLeft = !isCarried && hasOwnText(node);
    const isListedWhole = isTextLeft && !isPartlyCarried(node);
    if (isTextLeft) add(path, isListedWhole ? lineOf(node) : ownText(node));
    if (!isListedWhole) visitAll(elementsIn(node), path);
  }

  function visitAll(nodes: XmlElement[], path: string): void {
    for (const [name, namesakes] of groupBy(nodes, ({ name }) => name)) {
      namesakes.forEach((node, index) => {
        visit(node, `${path}${path && '/'}${name}${namesakes.length > 1 ? `[${index + 1}]` : ''}`);
      });
    }
  }

  for (const source of sources) visit(source, '');
  return rest;
}
