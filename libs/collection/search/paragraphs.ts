// The searchable text of a document, from its ST.36 in any dialect.
import { decodeXml } from '../../codecs/xml/decode.ts';
import { parseXml } from '../../codecs/xml/parse.ts';
import { textOf } from '../../model/publication/text.ts';
import { hasText, isElement, type XmlElement } from '../../model/xml/tree.ts';
import type { Section } from './columns.ts';

/** A document's XML from the office, and that of its recognised text. */
export interface StoredText {
  office?: Uint8Array;
  ocr?: Uint8Array;
}

export interface Paragraph {
  /** `other` is the rest, such as the front page and the search report. */
  section: Section;
  ocr: boolean;
  /** In recognised text: the image on which the paragraph begins. */
  page?: string;
  /** The `num` of the paragraph or claim. */
  number?: string;
  text: string;
}

const SECTION_OF_ELEMENT = new Map<string, Section>([
  ['abstract', 'abstract'],
  ['description', 'description'],
  ['claims', 'claims'],
  ['amended-claims', 'claims'],
]);
const PARAGRAPHS = new Set(['p', 'heading', 'claim', 'tables', 'maths']);

const isParagraph = ({ name, children }: XmlElement): boolean =>
  PARAGRAPHS.has(name) || children.some((child) => typeof child === 'string' && hasText(child));

/** `textOf` would give their file names, which are not words of the document. */
function removeImages({ children }: XmlElement): void {
  for (const [at, child] of children.entries()) {
    if (typeof child === 'string') continue;
    if (child.name === 'img') children[at] = ' ';
    else removeImages(child);
  }
}

function paragraphsIn(bytes: Uint8Array | undefined, ocr: boolean): Paragraph[] {
  const xml = bytes ? decodeXml(bytes) : '';
  const root = bytes && parseXml(xml);
  if (!root) return [];
  removeImages(root);
  const found: Paragraph[] = [];
  let page: string | undefined;
  const visit = (element: XmlElement, section: Section): void => {
    if (ocr && element.name === '?page') page = xml.slice(element.start + '<?page'.length, element.end - 2).trim();
    if (!isElement(element)) return;
    if (isParagraph(element)) {
      const text = textOf(element);
      // Paragraphs that were printed without a number all have 0000.
      const number = /[^0]/.test(element.attributes.num ?? '') ? element.attributes.num : undefined;
      if (text) found.push({ section, ocr, page, number, text });
    } else for (const child of element.children) if (typeof child !== 'string') visit(child, section);
  };
  for (const child of root.children) {
    if (typeof child === 'string') continue;
    const section = SECTION_OF_ELEMENT.get(child.name) ?? 'other';
    visit(child, section);
  }
  return found;
}

/** Recognised text counts only for the sections in which the office gave none. */
export function paragraphsOf({ office, ocr }: StoredText): Paragraph[] {
  const given = paragraphsIn(office, false);
  const covered = new Set(given.map(({ section }) => section));
  covered.delete('other');
  return [...given, ...paragraphsIn(ocr, true).filter(({ section }) => !covered.has(section))];
}
