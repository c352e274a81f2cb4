// The ST.96 document as a tree. Each piece remembers the ST.36 that it carries, so that whatever is missing from the
// finished tree can be listed, even where an element was given up halfway for lack of a required part.

import { descendants, type XmlElement } from '../../model/xml/tree.ts';
import { attr, escapeText } from '../st36/xml.ts';

export type Attributes = Record<string, string | undefined>;

export interface Element {
  /** With its namespace prefix. A run of text has none. */
  name: string;
  attributes: Attributes;
  children: Element[];
  text: string;
  /** The ST.36 elements whose own text this piece carries. Their child elements are accounted for separately. */
  sources: XmlElement[];
}

/** Parts that are absent are left out, and lists are flattened. */
export type Content = Element | undefined | Content[];

export function piecesOf(content: Content, pieces: Element[] = []): Element[] {
  if (Array.isArray(content)) for (const part of content) piecesOf(part, pieces);
  else if (content) pieces.push(content);
  return pieces;
}

/** A run of text that stands for the whole of `source`. */
export function text(characters: string, source?: XmlElement): Element {
  const sources = source ? [source, ...descendants(source, () => true)] : [];
  return { name: '', attributes: {}, children: [], text: characters, sources };
}

/** One of the runs of text that are directly within `parent`. */
export const run = (characters: string, parent: XmlElement): Element => ({ ...text(characters), sources: [parent] });

export const element = (name: string, content: Content = [], attributes: Attributes = {}): Element => ({
  name,
  attributes,
  children: piecesOf(content),
  text: '',
  sources: [],
});

/** The element, unless it would be empty. */
export function optional(name: string, content: Content, attributes: Attributes = {}): Element | undefined {
  const made = element(name, content, attributes);
  return made.children.length > 0 ? made : undefined;
}

/** The element, if none of its parts is absent. Put the parts that may be absent in a list of their own. */
export const complete = (name: string, parts: Content[], attributes: Attributes = {}): Element | undefined =>
  parts.includes(undefined) ? undefined : element(name, parts, attributes);

/** Says that some ST.36 is carried in another form than text, such as an attribute. */
export const carried = (source: XmlElement | undefined): Element | undefined => source && text('', source);

export function* piecesWithin(root: Element): Generator<Element> {
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    for (const child of next.children.toReversed()) pending.push(child);
  }
}

const XML_NAME = /^[A-Za-z_][\w.-]*$/;

/** The schema wants every id to be a unique XML name, and every reference to lead to one. */
export function settleIds(root: Element): void {
  const ids = new Set<string>();
  const references: Attributes[] = [];
  for (const { attributes } of piecesWithin(root)) {
    const id = attributes['com:id'];
    if (id && XML_NAME.test(id) && !ids.has(id)) ids.add(id);
    else if (id) attributes['com:id'] = undefined;
    if (attributes['com:idrefs']) references.push(attributes);
  }
  for (const attributes of references) {
    const targets = attributes['com:idrefs']?.split(/\s+/) ?? [];
    attributes['com:idrefs'] = targets.filter((id) => ids.has(id)).join(' ') || undefined;
  }
}

/** Children get a line each, except in the elements for which `holdsText` is true, where white space is content. */
export function serialise(piece: Element, holdsText: (name: string) => boolean): string {
  const { name, children } = piece;
  if (name === '') return escapeText(piece.text);
  const attributes = Object.entries(piece.attributes).map(([key, value]) =>
    value === undefined ? '' : attr(key, value),
  );
  const parts = children.map((child) => serialise(child, holdsText)).filter(Boolean);
  const start = name + attributes.join('');
  if (parts.length === 0) return `<${start}/>`;
  const isRunningText = holdsText(name) || children.some((child) => child.text !== '');
  return isRunningText ? `<${start}>${parts.join('')}</${name}>` : `<${start}>\n${parts.join('\n')}\n</${name}>`;
}
