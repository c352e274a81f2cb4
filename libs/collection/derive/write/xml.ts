// Reads ST.36 as a tree, and writes it back with changes to some elements. All else stays as it was written.
import { decodeXml, xmlEncoding } from '../../../codecs/xml/decode.ts';
import { parseXml, withEscapedAmpersands, type XmlFault } from '../../../codecs/xml/parse.ts';
import { bibliographyElement, languageOf } from '../../../model/publication/bibliography.ts';
import { descendants, isElement, type XmlElement } from '../../../model/xml/tree.ts';
import { attr } from '../../../writers/st36/xml.ts';
import { bytesOf, type NamedFile, type ReadFile } from '../delivered.ts';

export interface XmlDocument {
  source: string;
  root: XmlElement;
  /** `source` is faultless UTF-8 in the dialect that Unreel writes, so its elements can be joined with another's. */
  isCombinable: boolean;
  /** The file has them, as some of the EPO's do. They are escaped in `source`. */
  hasBareAmpersands: boolean;
}

/** What becomes of an element. `content` and `replacement` are markup. */
export interface Edit {
  /** Undefined removes an attribute. */
  attributes?: Record<string, string | undefined>;
  content?: string;
  replacement?: string;
  /** Its content stays, without its tags. */
  isUnwrapped?: boolean;
}

export class Edits extends Map<XmlElement, Edit> {
  add(element: XmlElement, edit: Edit): void {
    const earlier = this.get(element);
    const attributes = (earlier?.attributes ?? edit.attributes) && { ...earlier?.attributes, ...edit.attributes };
    this.set(element, { ...earlier, ...edit, attributes });
  }
}

/** Versions 1.0 to 1.5 of the EPO's DTD, which Unreel's own files follow. */
const COMBINABLE_VERSION = /^ep-patent-document-v1-0?[0-5]$/;

export function xmlDocument(bytes: Uint8Array): XmlDocument {
  const faults = new Set<XmlFault['kind']>();
  let source = decodeXml(bytes);
  let parsed = parseXml(source, ({ kind }) => faults.add(kind));
  const hasBareAmpersands = faults.delete('bare-ampersand');
  if (hasBareAmpersands) {
    source = withEscapedAmpersands(source);
    parsed = parseXml(source);
  }
  const isFaultless = faults.size === 0 && xmlEncoding(bytes) === 'utf-8';
  const root = parsed ?? { name: '', attributes: {}, children: [], start: 0, end: 0 };
  const isOurDialect = COMBINABLE_VERSION.test(root.attributes['dtd-version'] ?? '') && bibliographyElement(root);
  return { source, root, isCombinable: isFaultless && Boolean(isOurDialect), hasBareAmpersands };
}

const parsed = new WeakMap<NamedFile, XmlDocument>();

export async function readXml(file: NamedFile, read: ReadFile): Promise<XmlDocument> {
  const document = parsed.get(file) ?? xmlDocument(await bytesOf(file, read));
  parsed.set(file, document);
  return document;
}

export const childElements = ({ children }: XmlElement): XmlElement[] => children.filter(isElement);

/** The children of the root after the bibliography. */
export const subdocumentsIn = ({ root }: XmlDocument): XmlElement[] => childElements(root).slice(1);

export const sectionOf = (element: XmlElement, { root }: XmlDocument): { name: string; lang: string } => ({
  name: element.name,
  lang: languageOf(element) || languageOf(root),
});

export const fileReferencesIn = (element: XmlElement): XmlElement[] =>
  descendants(element, ({ attributes }) => attributes.file !== undefined);

export const filesNamedIn = (element: XmlElement): string[] => [
  ...new Set(fileReferencesIn(element).map(({ attributes }) => attributes.file as string)),
];

/** The element as it is after the edits. */
export function written(source: string, element: XmlElement, edits: Edits): string {
  if (edits.size === 0) return source.slice(element.start, element.end);
  const edit = edits.get(element) ?? {};
  if (edit.replacement !== undefined) return edit.replacement;
  const { from, to } = contentRange(source, element);
  const content = edit.content ?? writtenRange(source, element, from, to, edits);
  if (edit.isUnwrapped) return content;
  if (!edit.attributes && edit.content === undefined) {
    return source.slice(element.start, from) + content + source.slice(to, element.end);
  }
  const attributes = Object.entries({ ...element.attributes, ...edit.attributes });
  const start =
    element.name + attributes.map(([name, value]) => (value === undefined ? '' : attr(name, value))).join('');
  return content ? `<${start}>${content}</${element.name}>` : `<${start}/>`;
}

/** A stretch of the element's content, as it is after the edits. */
export function writtenRange(source: string, element: XmlElement, from: number, to: number, edits: Edits): string {
  let [text, at] = ['', from];
  for (const child of childElements(element)) {
    if (child.start < from || child.end > to) continue;
    text += source.slice(at, child.start) + written(source, child, edits);
    at = child.end;
  }
  return text + source.slice(at, to);
}

/** Where the start tag ends and the end tag starts. An empty-element tag has both at its end. */
export function contentRange(source: string, { start, end }: XmlElement): { from: number; to: number } {
  let at = start;
  for (; at < end && source[at] !== '>'; at++) {
    const character = source[at] as string;
    if (character === '"' || character === "'") at = Math.max(at, source.indexOf(character, at + 1));
  }
  const from = at + 1;
  return { from, to: from >= end ? from : source.lastIndexOf('<', end - 1) };
}

export const writtenDocument = ({ source, root }: XmlDocument, edits: Edits): string =>
  source.slice(0, root.start) + written(source, root, edits) + source.slice(root.end);
