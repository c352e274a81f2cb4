import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { SearchableText } from '../../model/document/facts.ts';
import {
  attribute,
  child,
  childrenNamed,
  createNode,
  hasText,
  type Node,
  type SgmlDocument,
} from '../../model/text/tree.ts';
import { type Aside, asideOf } from './asides.ts';
import { revisionAside } from './changes.ts';
import { writeClaims } from './claims.ts';
import { isEmbedded, typeOf } from './embedded.ts';
import { Flow } from './flow.ts';
import { docPage, type Image, type Images, img, orientation } from './images.ts';
import { language } from './language.ts';
import { writeParagraphs } from './paragraphs.ts';
import type { Publication } from './publication.ts';
import { writeSearchReport } from './search-report.ts';
import { attr, element, optionalAttr, serial } from './xml.ts';

export interface Body {
  /** In pieces, as it may be too large for one string. */
  xml: string[];
  searchable: SearchableText;
  asides: Aside[];
}

/** These are normal in the USPTO's documents, so setting them aside gets no warning. */
const ROUTINE_ASIDES = /^(SDOCR|CHEMCDX|CHEMMOL|MATHEMATICA)$/;

/** Everything after the bibliography, in the order of the DTD. */
export function writeBody(document: SgmlDocument, images: Images, publication: Publication, report: Report): Body {
  const { root } = document;
  // The revised words stay in the text, so setting aside their date gets no warning.
  const asides = document.revisions?.map(revisionAside) ?? [];
  const body: Body = { xml: [], searchable: { abstract: [], description: [], claims: [] }, asides };

  const flow = new Flow(images.tagged);
  const langOf = (node: Node | undefined): string => language(attribute(node, 'LA')) || publication.lang;
  const add = (name: string, id: string, source: Node | undefined, content: string, more = ''): void => {
    const attributes =
      attr('id', id) +
      optionalAttr('lang', langOf(source)) +
      more +
      optionalAttr('status', attribute(source, 'STATUS'));
    body.xml.push(`${element(name, content, attributes)}\n`);
  };
  const searchable = (part: keyof SearchableText, sources: Node[]): Node[] => {
    body.searchable[part] = [...new Set(sources.filter(hasText).map(langOf))];
    return sources;
  };

  flow.inAbstract = true;
  searchable('abstract', childrenNamed(root, 'SDOAB')).forEach((abstract, i) => {
    add('abstract', i === 0 ? 'abst' : `abst${serial(i + 1, 2)}`, abstract, writeParagraphs(flow, abstract.children));
  });
  flow.inAbstract = false;
  // Images that no tag refers to follow the text of their sub-document.
  const untaggedImages = (subdocument: Image['subdocument']): string[] =>
    images.untagged.flatMap((image) => (image.subdocument === subdocument ? [img(image, 'undefined')] : []));
  const asParagraphs = (list: string[]): string => list.map((image) => `${element('p', image, ' num=""')}\n`).join('');
  if (untaggedImages('abstract').length > 0)
    add('abstract', 'abst-pages', undefined, `\n${asParagraphs(untaggedImages('abstract'))}`);

  // The DTD has one description, so several are run together.
  const untagged = untaggedText(document);
  const descriptions = searchable('description', untagged ? [untagged] : childrenNamed(root, 'SDODE'));
  const paragraphs = descriptions.flatMap(({ children }) => children);
  const description =
    (descriptions[0] ? writeParagraphs(flow, paragraphs) : '') + asParagraphs(untaggedImages('description'));
  if (description) add('description', 'desc', descriptions[0], description);

  const sets = new Map<string, number>();
  searchable('claims', childrenNamed(root, 'SDOCL')).forEach((claims, i) => {
    const lang = langOf(claims).replace(/[^a-z]/g, '');
    const set = (sets.get(lang) ?? 0) + 1;
    sets.set(lang, set);
    // "What is claimed is:" is not part of the first claim.
    const statement = child(claims, 'CLM') && child(claims, 'H');
    if (statement) body.asides.push(asideOf(statement));
    const nodes = claims.children.filter((node) => node !== statement);
    const states = attribute(claims, 'CY') && `Claims for ${attribute(claims, 'CY')}`;
    const prefix = set > 1 || publication.kind[0] === 'B' ? `c-${lang}-${serial(set, 2)}-` : `c-${lang}-`;
    add(
      'claims',
      `claims${serial(i + 1, 2)}`,
      claims,
      `\n${writeClaims(flow, nodes, prefix)}`,
      optionalAttr('claim-type', states),
    );
  });
  body.xml = body.xml.flatMap((xml) => flow.pointers.resolve(xml));

  const claimPages = untaggedImages('claims')
    .map((image) => element('claim-text', image))
    .join('');
  if (claimPages) add('claims', 'claims-pages', undefined, element('claim', claimPages, ' num=""'));

  const listed: [Node | undefined, Image][] = [...images.tagged].filter(([tag]) => !isEmbedded(tag));
  for (const image of images.untagged) if (!image.subdocument) listed.push([undefined, image]);
  const isPage = (image: Image): boolean => image.series === 'searchReport' && image.isTiff;
  const figures = listed.filter(([, image]) => !isPage(image)).map(figure);
  if (figures.length > 0) add('drawings', 'draw', child(root, 'SDODR'), `\n${figures.join('')}`);
  const pages = listed.flatMap(([, image]) =>
    isPage(image)
      ? [docPage(image, optionalAttr('pp', String(image.page ?? '')) + orientation(image.isLandscape))]
      : [],
  );
  const producer = `${attr('srep-office', publication.office)} date-produced=""`;
  if (pages.length > 0) add('search-report-data', 'srep', child(root, 'SDOSR'), pages.join(''), producer);

  const setAside = (aside: Aside): void => {
    body.asides.push(aside);
    if (!ROUTINE_ASIDES.test(aside.path))
      report('st36-text-set-aside', aside.at, `Text in <${aside.path}> has no place there.`);
  };
  flow.asides.forEach(setAside);
  for (const [i, sdosr] of childrenNamed(root, 'SDOSR').entries()) {
    const { xml, rest } = writeSearchReport(sdosr, publication);
    if (xml) add('search-report-data', `srep-data${serial(i + 1, 2)}`, sdosr, xml, producer);
    rest.forEach(setAside);
  }
  for (const node of untagged ? [] : root.children) {
    if (!/^SDO(BI|AB|DE|CL|SR)$/.test(node.rule.name) && hasText(node)) setAside(asideOf(node));
  }
  return body;
}

function figure([tag, image]: [Node | undefined, Image], i: number): string {
  const isDrawing = image.series === 'drawings' || image.series === 'abstractDrawing';
  const content = (tag && typeOf(tag)?.[0]) ?? (isDrawing ? 'drawing' : 'undefined');
  // A reissue may delete or add a sheet.
  const alt = [attribute(tag, 'CHANGE'), image.alt].filter(Boolean).join(', ');
  const xml = img({ ...image, alt }, content);
  return `${element('figure', xml, ` id="f${serial(i + 1)}" num=""`)}\n`;
}

/** Plain text, such as OCR gives, is taken for a description with a paragraph between blank lines. */
function untaggedText({ root, grammar }: SgmlDocument): Node | null {
  const [text, ...more] = root.children.filter(({ rule }) => rule.name !== 'SDOBI');
  if (text?.rule.content !== 'text' || more.length > 0 || child(root, 'SDOBI')?.children.length) return null;
  const description = createNode(grammar.rule('SDODE'), text.at, root);
  description.children = text.text
    .trim()
    .split(/\n[\t ]*\n\s*/)
    .map((lines) => ({ ...createNode(grammar.rule('P'), text.at, description), children: [{ ...text, text: lines }] }));
  return description;
}
