// hOCR 1.2: the words of a document's pages with their boxes, as XHTML that other tools read too.
import { groupBy } from '../../model/group.ts';
import { descendants, textContent, type XmlElement } from '../../model/xml/tree.ts';
import { parseXml } from '../xml/parse.ts';
import type { Box, RecognisedPage, Turn, Word } from './page.ts';

export interface HocrPage {
  /** The image that was read, and its checksum, which shows whether the page has been replaced since. */
  file: string;
  sha256: string;
  recognised: RecognisedPage;
}

export interface Hocr {
  engine: string;
  languages: string[];
  pages: HocrPage[];
}

const escaped = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const bbox = ({ left, top, right, bottom }: Box): string => `bbox ${left} ${top} ${right} ${bottom}`;

const around = (words: Word[]): Box => ({
  left: Math.min(...words.map(({ left }) => left)),
  top: Math.min(...words.map(({ top }) => top)),
  right: Math.max(...words.map(({ right }) => right)),
  bottom: Math.max(...words.map(({ bottom }) => bottom)),
});

function pageElement({ file, sha256, recognised: { width, height, turn, words } }: HocrPage, index: number): string {
  const lines = [...groupBy(words, ({ line }) => line).values()].map((line) => {
    const spans = line.map(
      (word) =>
        `<span class="ocrx_word" title="${bbox(word)}; x_wconf ${word.confidence}">${escaped(word.text)}</span>`,
    );
    return `<span class="ocr_line" title="${bbox(around(line))}">${spans.join(' ')}</span>\n`;
  });
  const title = `image "${file}"; bbox 0 0 ${width} ${height}; ppageno ${index}; x_turn ${turn}; x_sha256 ${sha256}`;
  return `<div class="ocr_page" title="${escaped(title)}">\n${lines.join('')}</div>\n`;
}

/** Boxes are those of the upright page: the image turned clockwise by `x_turn`, and scaled to the page's `bbox`. */
export function writeHocr(title: string, { engine, languages, pages }: Hocr): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<title>${escaped(title)}</title>
<meta name="ocr-system" content="${escaped(engine)}"/>
<meta name="ocr-langs" content="${escaped(languages.join(' '))}"/>
<meta name="ocr-capabilities" content="ocr_page ocr_line ocrx_word ocrp_wconf"/>
</head>
<body>
${pages.map(pageElement).join('')}</body>
</html>
`;
}

const ofClass = (parent: XmlElement, name: string): XmlElement[] =>
  descendants(parent, ({ attributes }) => attributes.class === name);

const property = ({ attributes }: XmlElement, name: string): string =>
  new RegExp(`(?:^|; )${name} ("[^"]*"|[^;]*)`).exec(attributes.title ?? '')?.[1]?.replaceAll('"', '') ?? '';

function boxOf(element: XmlElement): Box {
  const [left = 0, top = 0, right = 0, bottom = 0] = property(element, 'bbox').split(' ').map(Number);
  return { left, top, right, bottom };
}

/** Reads what `writeHocr` wrote. */
export function readHocr(xml: string): Hocr {
  const root = parseXml(xml);
  if (!root) return { engine: '', languages: [], pages: [] };
  const meta = (name: string): string =>
    descendants(root, ({ attributes }) => attributes.name === name)[0]?.attributes.content ?? '';
  const pages = ofClass(root, 'ocr_page').map((page): HocrPage => {
    const words = ofClass(page, 'ocr_line').flatMap((element, line) =>
      ofClass(element, 'ocrx_word').map((word) => ({
        text: textContent(word),
        confidence: Number(property(word, 'x_wconf')),
        line,
        ...boxOf(word),
      })),
    );
    const { right: width, bottom: height } = boxOf(page);
    const recognised = { width, height, turn: Number(property(page, 'x_turn')) as Turn, words };
    return { file: property(page, 'image'), sha256: property(page, 'x_sha256'), recognised };
  });
  return { engine: meta('ocr-system'), languages: meta('ocr-langs').split(' ').filter(Boolean), pages };
}
