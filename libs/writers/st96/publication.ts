// One publication as an ST.96 `PatentPublication`, made from its index entry and its ST.36 in any dialect.

import { bibliographyElement } from '../../model/publication/bibliography.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { withRevisionsAsElements } from '../../model/xml/revisions.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { isElement, type XmlNode } from '../../model/xml/tree.ts';
import { comment } from '../st36/xml.ts';
import { bibliographicData, ST96_VERSION } from './bibliography.ts';
import { takesText } from './content-model.ts';
import { type Content, type Element, element, optional, piecesOf, serialise, settleIds } from './element.ts';
import { externalDocument, figuresIn, pagesIn } from './images.ts';
import { indexedBibliography } from './indexed.ts';
import { restOf, type SetAside } from './set-aside.ts';
import { all, attributeOf, first } from './source.ts';
import { runningText } from './text.ts';
import { idOf, languageCode, languageOf, officeCode } from './values.ts';

const NAMESPACES = {
  'xmlns:pat': 'http://www.wipo.int/standards/XMLSchema/ST96/Patent',
  'xmlns:com': 'http://www.wipo.int/standards/XMLSchema/ST96/Common',
  'xmlns:tbl': 'http://www.oasis-open.org/tables/exchange/1.0',
  // Not the W3C's usual namespace: this is the one that WIPO's schema imports.
  'xmlns:mathml': 'http://www.w3.org/1998/Math/MathML3',
};

export interface St96 {
  /** `<id>.xml` first, and then the sections that it refers to as external documents. */
  files: { name: string; xml: string }[];
  /** What the ST.36 says and ST.96 has no place for. */
  setAside: SetAside[];
  /** False where the source states no language, so that the one which the schema requires is a stand-in. */
  isLanguageStated: boolean;
}

/** A section is page images or text. */
function section(name: string, node: XmlElement): Element | undefined {
  const pages = pagesIn(node);
  return optional(name, pages.length > 0 ? pages : runningText(node, name), { ...idOf(node), ...languageOf(node) });
}

function drawings(node: XmlElement | undefined): Element | undefined {
  const pages = node ? pagesIn(node) : [];
  return node && optional('pat:Drawings', pages.length > 0 ? pages : figuresIn(node), idOf(node));
}

/**
 * A `PatentPublication` takes one set of claims, and no list of the references that the description cites. Each
 * further section is a file of its own, whose root is the ST.96 component for it.
 */
function furtherSections(
  root: XmlElement | undefined,
  mainClaims: XmlElement | undefined,
  id: string,
): Map<string, Element> {
  const sections = new Map<string, Element>();
  for (const node of all(root, 'claims|amended-claims|ep-reference-list')) {
    const written =
      node.name === 'ep-reference-list'
        ? optional('com:CitationBag', runningText(node, 'com:CitationBag'), idOf(node))
        : node !== mainClaims && section('pat:Claims', node);
    if (!written) continue;
    const stem = [id, [node.name, languageOf(node)['com:languageCode']].filter(Boolean).join('-')].join('.');
    let name = `${stem}.xml`;
    for (let count = 2; sections.has(name); count++) name = `${stem}-${count}.xml`;
    sections.set(name, written);
  }
  return sections;
}

function fullText(root: XmlElement | undefined, mainClaims: XmlElement | undefined): Content {
  const statement = first(root, 'us-claim-statement');
  return [
    all(root, 'description').map((node) => section('pat:Description', node)),
    statement && optional('pat:ClaimStatement', runningText(statement, 'pat:ClaimStatement')),
    // The schema requires claims of all but a facsimile. An empty paragraph satisfies it without making one up.
    (mainClaims && section('pat:Claims', mainClaims)) ?? element('pat:Claims', element('com:P')),
    all(root, 'abstract').map((node) => section('pat:Abstract', node)),
    drawings(first(root, 'drawings')),
  ];
}

function statusOf(entry: DocumentRecord, root: XmlElement | undefined): string | undefined {
  const states = [
    entry.exception === 'D' && 'deleted',
    entry.exception === 'M' && 'missing',
    entry.status === 'damaged' && 'damaged',
  ];
  return states.filter(Boolean).join(', ') || attributeOf(root, 'status') || undefined;
}

/** The language that is most used where the office is, and English for an international office. */
function usualLanguage(office: string): string {
  return (/^[A-Z]{2}$/.test(office) && languageCode(new Intl.Locale(`und-${office}`).maximize().language)) || 'en';
}

function document(root: Element, comments: string[] = []): string {
  settleIds(root);
  const xml = serialise({ ...root, attributes: { ...NAMESPACES, ...root.attributes } }, isRunningText);
  return ['<?xml version="1.0" encoding="UTF-8"?>', xml, ...comments.map(comment), ''].join('\n');
}

/** White space that is added within a formula or a citation would part the words around it. */
const isRunningText = (name: string): boolean =>
  takesText(name) || /^(mathml:.*|com:(Math|ChemicalFormulae|PatentCitation|NPLCitation))$/.test(name);

const revisedIfText = (part: XmlNode): XmlNode =>
  isElement(part) && /^(abstract|description|claims)$/.test(part.name) ? withRevisionsAsElements(part) : part;

/** `source` is absent for a publication that has no XML, such as one that was deleted. */
export function toSt96(entry: DocumentRecord, source: XmlElement | undefined): St96 {
  const root = source && { ...source, children: source.children.map(revisedIfText) };
  const own = bibliographyElement(root);
  const bibliography = own ?? indexedBibliography(entry);
  const language = languageCode(attributeOf(root, 'lang')) ?? languageCode(entry.language);
  const claims = all(root, 'claims');
  const mainClaims = claims.find((node) => languageOf(node)['com:languageCode'] === language) ?? claims[0];
  const further = furtherSections(root, mainClaims, entry.id);
  const pages = root ? pagesIn(root) : [];

  const content = [
    officeCode(entry.office),
    bibliographicData(bibliography, entry),
    pages.length > 0 ? pages : fullText(root, mainClaims),
  ];
  const publication = element('pat:PatentPublication', content, {
    ...ST96_VERSION,
    'com:languageCode': language ?? usualLanguage(entry.office),
    'com:documentFileName': `${entry.id}.xml`,
    'com:documentPublicationDate': entry.publicationDate ?? undefined,
    'com:documentStatusText': statusOf(entry, root),
  });
  const rest = restOf([...(root ? [root] : []), ...(own ? [] : [bibliography])], [publication, ...further.values()]);
  const external = optional(
    'com:ExternalDocumentBag',
    [...new Set([...further.keys(), ...rest.files])].map(externalDocument),
  );
  if (pages.length === 0) publication.children.push(...piecesOf(external));

  const setAside = [...rest.setAside, ...(entry.setAside ?? [])];
  const comments = [
    ...(language
      ? []
      : ['The source states no language. The schema requires languageCode, so its value is a stand-in.']),
    ...setAside.map(({ path, text }) => `No place in ST.96: ${path}${text && ': '}${text}`),
  ];
  const files = [
    { name: `${entry.id}.xml`, xml: document(publication, comments) },
    ...[...further].map(([name, written]) => ({ name, xml: document(written) })),
  ];
  return { files, setAside, isLanguageStated: language !== undefined };
}
