// Recognised text as ST.36. It is a document of its own beside the office's, and says in three ways that it is OCR.
import type { Claim } from '../../codecs/ocr/text/claims.ts';
import type { Prose, RecognisedText } from '../../codecs/ocr/text/document.ts';
import type { Identity } from '../../model/document/identity.ts';
import { PROLOGUE } from '../st36/publication.ts';
import { attr, element, optionalAttr, serial, textElement } from '../st36/xml.ts';

export interface OcrDocument extends Identity {
  /** Its own file's name. */
  file: string;
  publicationDate: string | null;
  /** Such as `tesseract.js 7.0.0`. Null where the text came with the images, from an engine that is not named. */
  engine: string | null;
  text: RecognisedText;
  /** The image file of each page that `text` counts. */
  pageFiles: string[];
}

/** ST.36 paragraph 69. */
function software(engine: string | null): string {
  const [name = 'unknown', version = ''] = engine?.replace(/[^\w .-]/g, '').split(' ') ?? [];
  return `<?software_name OCR by ${engine ? name : "the sender's unnamed engine"}?>\n${version && `<?software_version ${version}?>\n`}`;
}

/** ST.36 requires these items, and OCR does not tell them apart. The text of the front page follows as it was read. */
function bibliography({ office, number, kind, publicationDate, text, pageFiles }: OcrDocument): string {
  const id = (content: string): string => element('document-id', textElement('country', office) + content);
  const date = publicationDate ? textElement('date', publicationDate.replaceAll('-', '')) : '';
  const nobody =
    '<addressbook><text/></addressbook><nationality><country/></nationality><residence><country/></residence>';
  return [
    '<bibliographic-data>',
    element(
      'publication-reference',
      id(textElement('doc-number', number) + (kind && textElement('kind', kind)) + date),
    ),
    element('application-reference', id('<doc-number/>')),
    `<parties><applicants><applicant sequence="1" app-type="applicant" designation="all">${nobody}</applicant></applicants></parties>`,
    '<invention-title lang=""/>',
    ...text.other.map((paragraph) => onPage(pageFiles, paragraph.page) + textElement('text', paragraph.text)),
    '</bibliographic-data>\n',
  ].join('\n');
}

/** Says on which image the next element begins, so that a reader can be shown the two side by side. */
const onPage = (pageFiles: string[], page: number): string => `<?page ${pageFiles[page]?.replaceAll('?>', '')}?>`;

function paragraphs({ paragraphs: all }: Prose, pageFiles: string[], hasHeadings: boolean): string {
  const lastText = all.findLastIndex(({ isHeading }) => !isHeading);
  const written = all.map(({ text, page, number = '0000', isHeading }, index) => {
    // The DTD wants a paragraph after every heading.
    const content =
      hasHeadings && isHeading && index < lastText
        ? textElement('heading', text)
        : textElement('p', text, attr('num', number));
    return `${onPage(pageFiles, page)}${content}\n`;
  });
  return `\n${written.join('')}`;
}

/** A block of several claims has their range as its number, and one whose number is not known has none. */
function claim({ number, through, parts: [first = '', ...rest], page }: Claim, pageFiles: string[]): string {
  const range = [number, through].flatMap((each) => (each ? serial(each) : [])).join('-');
  const parts = [first, ...rest].map((part) => textElement('claim-text', part)).join('\n');
  return `${onPage(pageFiles, page)}${element('claim', parts, attr('num', range))}\n`;
}

export function ocrToSt36(document: OcrDocument): string {
  const { file, office, number, kind, publicationDate, engine, text, pageFiles } = document;
  const { abstracts, description, claimSets } = text;
  const section = (name: string, language: string, content: string): string =>
    `${element(name, content, optionalAttr('lang', language))}\n`;
  const attributes = [
    attr('id', 'ocr'),
    attr('file', file),
    attr('lang', (description ?? claimSets[0] ?? abstracts[0])?.language ?? ''),
    attr('country', office),
    optionalAttr('doc-number', number),
    optionalAttr('kind', kind),
    optionalAttr('date-publ', publicationDate?.replaceAll('-', '') ?? ''),
    attr('status', 'ocr'),
    attr('dtd-version', 'ep-patent-document-v1-5'),
  ];
  return [
    PROLOGUE,
    software(engine),
    "<!-- This text was recognised from page images by OCR. It is not the office's text, and it holds errors. -->\n",
    `<ep-patent-document${attributes.join('')}>\n`,
    bibliography(document),
    ...abstracts.map((abstract) => section('abstract', abstract.language, paragraphs(abstract, pageFiles, false))),
    description ? section('description', description.language, paragraphs(description, pageFiles, true)) : '',
    ...claimSets.map(({ language, claims }) =>
      section('claims', language, `\n${claims.map((each) => claim(each, pageFiles)).join('')}`),
    ),
    '</ep-patent-document>\n',
  ].join('');
}
