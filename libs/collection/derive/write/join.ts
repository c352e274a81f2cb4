// Writes one valid document from the bibliography of one and the sub-documents of several.
import { by } from '../../../model/sort/by.ts';
import { descendants, type XmlElement } from '../../../model/xml/tree.ts';
import {
  childElements,
  contentRange,
  type Edits,
  subdocumentsIn,
  written,
  writtenDocument,
  writtenRange,
  type XmlDocument,
} from './xml.ts';

/** The children of the root, in the order of the DTD. */
const ORDER = [
  'abstract',
  'description',
  'claims',
  'amended-claims',
  'amended-claims-statement',
  'drawings',
  'search-report-data',
  'ep-reference-list',
];

/** The attributes by which one element points at others. MathML's is `xref`. */
const POINTERS = ['idref', 'xref'];

export interface Subdocument {
  document: XmlDocument;
  element: XmlElement;
}

/** `edits` may be of any of the documents. */
export function joined(head: XmlDocument, subdocuments: Subdocument[], edits: Edits): string {
  const { source, root } = head;
  const own = subdocumentsIn(head);
  const isOwn = own.length === subdocuments.length && subdocuments.every(({ element }) => own.includes(element));
  if (isOwn && edits.size === 0) return source;
  mendIds(root, [{ document: head, element: childElements(root)[0] as XmlElement }, ...subdocuments], edits);
  if (isOwn) return writtenDocument(head, edits);

  // Comments after the bibliography hold what it has no place for.
  const { from, to } = contentRange(source, root);
  let content = writtenRange(source, root, from, own[0]?.start ?? to, edits);
  for (const { document, element } of subdocuments.toSorted(by(({ element }) => ORDER.indexOf(element.name)))) {
    content += `${written(document.source, element, edits)}\n`;
  }
  edits.add(root, { content });
  return writtenDocument(head, edits);
}

/** The element and those within it, less any that an edit removes. */
function remaining(element: XmlElement, edits: Edits, found: XmlElement[] = []): XmlElement[] {
  if (edits.get(element)?.replacement !== undefined) return found;
  found.push(element);
  for (const child of childElements(element)) remaining(child, edits, found);
  return found;
}

/** An id that is taken gets a suffix. A pointer follows it, or loses its tags if its target is gone. */
function mendIds(root: XmlElement, pieces: Subdocument[], edits: Edits): void {
  const elements = pieces.flatMap(({ document, element }) =>
    remaining(element, edits).map((each) => ({ document, element: each })),
  );
  const taken = new Set([root.attributes.id]);
  const newIds = new Map(pieces.map(({ document }) => [document, new Map<string, string>()]));
  for (const { document, element } of elements) {
    const { id } = element.attributes;
    if (id === undefined) continue;
    let unique = id;
    for (let suffix = 2; taken.has(unique); suffix++) unique = `${id}-${suffix}`;
    taken.add(unique);
    newIds.get(document)?.set(id, unique);
    if (unique !== id) edits.add(element, { attributes: { id: unique } });
  }

  for (const { document, element } of elements) {
    for (const name of POINTERS) {
      const stated = element.attributes[name];
      if (stated === undefined) continue;
      const targets = stated.split(' ').map((id) => newIds.get(document)?.get(id) ?? id);
      const ids = targets.filter((id) => taken.has(id)).join(' ');
      if (ids === stated) continue;
      if (ids || name === 'xref') edits.add(element, { attributes: { [name]: ids || undefined } });
      else if (element.name === 'ep-chg') edits.add(element, { attributes: { idref: root.attributes.id } });
      else edits.add(element, { isUnwrapped: true });
    }
  }
}

/** Elements that the DTD does not allow to be empty, and that may hold nothing but images. */
const NEED_CONTENT = ['figure', 'drawings', 'chemistry', 'maths', 'tables', 'search-report-data'];

/** Takes images out, with the elements that are nothing without them. A comment marks the place of one in a text. */
export function removeImages(subdocument: XmlElement, images: XmlElement[], edits: Edits): void {
  if (images.length === 0) return;
  const isGone = (element: XmlElement): boolean =>
    images.includes(element) ||
    (NEED_CONTENT.includes(element.name) && childElements(element).length > 0 && childElements(element).every(isGone));
  for (const element of [subdocument, ...descendants(subdocument, isGone)].filter(isGone)) {
    edits.add(element, {
      replacement: element === subdocument ? '' : '<!-- The sender has deleted an image here. -->',
    });
  }
}
