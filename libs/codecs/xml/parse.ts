// XML to a tree. No DTD is read and no declared entity is expanded, so nothing is ever fetched.
import { SaxesParser } from 'saxes';
import type { XmlElement } from '../../model/xml/tree.ts';
import { entity } from '../sgml/entities.ts';

export interface XmlFault {
  /** After a bare ampersand or an unknown entity, which both stay in the text as written, the tree is still whole. */
  kind: 'bare-ampersand' | 'unknown-entity' | 'malformed';
  /** A position in the text. */
  at: number;
  detail: string;
}

/** Far deeper than any real document, and shallow enough for the functions that walk a tree by recursion. */
const DEEPEST = 500;
/** Offices' files hold these now and then. Comments, CDATA and instructions are matched only to be skipped. */
const BARE_AMPERSAND = /&(?![A-Za-z_][\w.-]*;|#\d+;|#x[\da-fA-F]+;)/;
const BARE_AMPERSANDS = new RegExp(
  `<!--[^]*?(?:-->|$)|<!\\[CDATA\\[[^]*?(?:\\]\\]>|$)|<\\?[^]*?(?:\\?>|$)|${BARE_AMPERSAND.source}`,
  'g',
);
/** A noncharacter takes a bare ampersand's place while the text is parsed, so that positions stay the same. */
const STAND_IN = '\ufdd0';

export const withEscapedAmpersands = (xml: string): string =>
  xml.replace(BARE_AMPERSANDS, (found) => (found === '&' ? '&amp;' : found));

class Malformed extends Error {}

/**
 * The root element, or undefined if there is none. It never throws: at the first fault that is `malformed` it stops,
 * and gives the tree as far as it was read. Named entities are those of ISO 8879, HTML, MathML and the USPTO.
 */
export function parseXml(xml: string, onFault: (fault: XmlFault) => void = () => {}): XmlElement | undefined {
  const hasBareAmpersand = BARE_AMPERSAND.test(xml);
  const standIn = (found: string, at: number): string => {
    if (found !== '&') return found;
    onFault({ kind: 'bare-ampersand', at, detail: 'An & is not written as &amp;.' });
    return STAND_IN;
  };
  const source = hasBareAmpersand ? xml.replace(BARE_AMPERSANDS, standIn) : xml;
  const restored = (text: string): string => (hasBareAmpersand ? text.replaceAll(STAND_IN, '&') : text);

  const parser = new SaxesParser<{ position: false; xmlns: false }>({ position: false, xmlns: false });
  const resolve = (_: unknown, name: string): string => {
    const character = entity(name);
    if (character !== null) return character;
    onFault({ kind: 'unknown-entity', at: parser.position - name.length - 2, detail: `&${name}; is not known.` });
    return `&${name};`;
  };
  parser.ENTITIES = new Proxy<Record<string, string>>(parser.ENTITIES, { get: resolve });

  const document: XmlElement = { name: '', attributes: {}, children: [], start: 0, end: xml.length };
  const ancestors: XmlElement[] = [];
  let current = document;
  let root: XmlElement | undefined;
  const addText = (text: string): void => void current.children.push(restored(text));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (hasBareAmpersand) for (const key in attributes) attributes[key] = restored(attributes[key] as string);
    const start = source.lastIndexOf('<', parser.position - 1);
    const element: XmlElement = { name, attributes, children: [], start, end: xml.length };
    current.children.push(element);
    if (ancestors.push(current) > DEEPEST) throw new Malformed(`elements are more than ${DEEPEST} deep.`);
    current = element;
    root ??= element;
  });
  parser.on('closetag', () => {
    current.end = parser.position;
    current = ancestors.pop() ?? document;
  });
  parser.on('processinginstruction', ({ target }) => {
    const end = parser.position;
    current.children.push({
      name: `?${target}`,
      attributes: {},
      children: [],
      start: source.lastIndexOf('<?', end - 2),
      end,
    });
  });
  parser.on('error', ({ message }) => {
    throw new Malformed(message);
  });
  try {
    parser.write(source).close();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    onFault({
      kind: 'malformed',
      at: Math.min(parser.position, xml.length),
      detail: `The XML is not well-formed: ${error.message}`,
    });
  }
  return root;
}
