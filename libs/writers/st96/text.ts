// The running text of ST.36 as ST.96. Where the schema forbids a nesting, the words stay and the markup gives way.

import { lineOf } from '../../model/publication/text.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { isElement, textContent } from '../../model/xml/tree.ts';
import { takes, takesText } from './content-model.ts';
import { type Attributes, type Content, carried, type Element, element, optional, run, text } from './element.ts';
import { image } from './images.ts';
import { math } from './mathml.ts';
import { attributeOf, elementsIn, first, hasOwnText } from './source.ts';
import { table } from './tables.ts';
import { idOf, stated } from './values.ts';

/** The ST.96 name of an ST.36 element, and how the element is written. */
type Mapping = [name: string, write?: (node: XmlElement, name: string) => Element | undefined];

/** An element whose content is converted in turn. One that must hold elements is left out if it has none. */
const container =
  (attributesOf: (node: XmlElement) => Attributes) =>
  (node: XmlElement, name: string): Element | undefined =>
    (takesText(name) ? element : optional)(name, runningText(node, name), attributesOf(node));

const identified = container(idOf);
const highlight = container(() => ({}));

const numberOf = (node: XmlElement, name: string): Attributes => ({
  ...idOf(node),
  [name]: attributeOf(node, 'num') || undefined,
});
const targetsOf = (node: XmlElement): Attributes => ({ 'com:idrefs': attributeOf(node, 'idref') || undefined });

/** ST.96 spells the values of a style with a capital and spaces: `leftarrow` is `Left arrow`. */
const styled = (from: string, to: string, styles: string): Mapping[1] =>
  container((node) => ({
    [to]: styles.split(',').find((style) => style.replaceAll(' ', '').toLowerCase() === attributeOf(node, from)),
  }));

const LINES = 'Single,Double,Dash,Dots';

const MAPPINGS = new Map<string, Mapping>(
  Object.entries({
    b: ['com:B', highlight],
    i: ['com:I', highlight],
    u: ['com:U', styled('style', 'com:uStyle', LINES)],
    o: ['com:O', styled('ostyle', 'com:oStyle', `${LINES},Left arrow,Right arrow,Left right arrow`)],
    ins: ['com:Ins', highlight],
    del: ['com:Del', highlight],
    smallcaps: ['com:SmallCapital', highlight],
    br: ['com:Br', (_, name) => element(name)],
    p: ['com:P', container((node) => numberOf(node, 'com:pNumber'))],
    heading: ['com:Heading', container((node) => ({ ...idOf(node), 'com:headingLevelCode': levelOf(node) }))],
    ul: ['com:UL', styled('list-style', 'com:ulStyle', 'Bullet,Dash,None')],
    ol: ['com:OL', container((node) => ({ ...idOf(node), 'com:olStyle': attributeOf(node, 'ol-style') || undefined }))],
    li: ['com:LI', container((node) => numberOf(node, 'com:liNumber'))],
    dl: ['com:DL'],
    dt: ['com:DT'],
    dd: ['com:DD'],
    claim: ['pat:Claim', claim],
    'claim-text': ['pat:ClaimText', highlight],
    'claim-ref': ['pat:ClaimReference', container(targetsOf)],
    figref: ['com:FigureReference', container(targetsOf)],
    // ST.36 does not say what kind of thing a cross-reference leads to.
    crossref: [
      'com:CrossReference',
      container((node) => ({ ...targetsOf(node), 'com:crossReferenceCategory': 'Unknown' })),
    ],
    patcit: ['com:PatentCitation', citationAsText],
    nplcit: ['com:NPLCitation', citationAsText],
    img: ['com:Image', (node) => image(node)],
    maths: ['com:Math', (node, name) => optional(name, formula(node), numberOf(node, 'com:mathNumber'))],
    chemistry: [
      'com:ChemicalFormulae',
      (node, name) => optional(name, formula(node), numberOf(node, 'com:chemicalFormulaeNumber')),
    ],
    tables: ['com:Table', (node) => table(node, runningText)],
    'technical-field': ['pat:TechnicalField'],
    'background-art': ['pat:BackgroundArt'],
    disclosure: ['pat:Disclosure'],
    'summary-of-invention': ['pat:InventionSummary'],
    'tech-problem': ['pat:TechnicalProblem'],
    'tech-solution': ['pat:TechnicalSolution'],
    'advantageous-effects': ['pat:AdvantageousEffects'],
    'description-of-drawings': ['pat:DrawingDescription'],
    'description-of-embodiments': ['pat:EmbodimentDescription'],
    'embodiments-example': ['pat:EmbodimentExample'],
    'best-mode': ['pat:BestMode'],
    'mode-for-invention': ['pat:InventionMode'],
    'industrial-applicability': ['pat:IndustrialApplicability'],
    'reference-signs-list': ['pat:ReferenceSignBag'],
    'reference-to-deposited-biological-material': ['pat:DepositedBiologicalMaterialReference'],
    'sequence-list-text': ['pat:SequenceListText'],
    'citation-list': ['com:CitationBag'],
    'patent-literature': ['com:PatentCitationBag'],
    'non-patent-literature': ['com:NPLCitationBag'],
  } satisfies Record<string, Mapping>),
);

const levelOf = (heading: XmlElement): string | undefined =>
  /^[1-6]$/.test(attributeOf(heading, 'level')) ? `H${attributeOf(heading, 'level')}` : undefined;

function claim(node: XmlElement, name: string): Element {
  const number = attributeOf(node, 'num').replace(/^0+(?=\d)/, '');
  const parts = element(name, runningText(node, name)).children;
  return element(
    name,
    [stated('pat:ClaimNumber', number), parts.length > 0 ? parts : element('pat:ClaimText')],
    idOf(node),
  );
}

export function citationAsText(node: XmlElement, name: string): Element {
  return element(name, element(`${name}Text`, runningText(node, `${name}Text`, ' ')), idOf(node));
}

function formula(node: XmlElement): Content {
  const [mathml, written, picture] = [
    first(node, 'math|mml:math'),
    first(node, 'formula-text'),
    image(first(node, 'img')),
  ];
  if (mathml) return [math(mathml), picture];
  return written ? element('com:InlineFormula', runningText(written, 'com:InlineFormula')) : picture;
}

const SCRIPTS = /^su[bp]2?$/;
/** Markup within a word. Any other element parts the words on its two sides, even where it cannot be written. */
const WITHIN_WORDS = /^(b|i|u|o|smallcaps|ins|del|claim-ref|figref|crossref|formula-text)$/;

function convert(node: XmlElement, parent: string): Content {
  const { name } = node;
  if (SCRIPTS.test(name)) return script(node, parent);
  if (name === 'pre') return preformatted(node, parent);
  const [target, write = identified] = MAPPINGS.get(name) ?? [];
  const written = target && takes(parent, target) ? write(node, target) : undefined;
  if (written) return written;
  if (takesText(parent)) return withoutMarkup(node, parent);
  // Where there can be no heading, as in an abstract or among claims, it is a paragraph.
  const isRunningText = name === 'heading' || name === 'invention-title';
  if (isRunningText && takes(parent, 'com:P')) return element('com:P', runningText(node, 'com:P'), idOf(node));
  return runningText(node, parent);
}

function withoutMarkup(node: XmlElement, parent: string): Content {
  const { name } = node;
  if (name === 'math') return text(lineOf(node), node);
  if (WITHIN_WORDS.test(name)) return runningText(node, parent);
  // The image itself is not carried, so it is also listed among what has no place.
  const mark = name === 'img' ? text(`[image ${attributeOf(node, 'file')}]`) : [];
  return [text(' '), mark, runningText(node, parent, ' '), text(' ')];
}

/** A script within a script has an element of its own, and one deeper still is written in characters. */
function script(node: XmlElement, parent: string): Content {
  const base = node.name.startsWith('sup') ? 'com:Sup' : 'com:Sub';
  const name = [base, `${base}2`].find((candidate) => takes(parent, candidate));
  if (name) return element(name, runningText(node, name));
  return takesText(parent) ? text(lineOf(node), node) : [];
}

/** ST.96's own `Pre` can hold no text, so the lines keep their spaces and get a line break each. */
function preformatted(node: XmlElement, parent: string): Content {
  if (!takesText(parent)) return [];
  const lineBreak = (): Content => [takes(parent, 'com:Br') ? element('com:Br') : [], text('\n')];
  const lines = textContent(node).split('\n');
  return [lines.map((line) => [lineBreak(), text(line)]), lineBreak(), carried(node)];
}

/**
 * The content of an ST.36 element as that of the ST.96 element `parent`. With a `separator`, the content is a group
 * of fields such as a citation's, whose values are written in their order.
 */
export function runningText(node: XmlElement, parent: string, separator = ''): Content {
  const fields = elementsIn(node);
  if (separator !== '' && !hasOwnText(node) && !fields.some(({ name }) => isRunningMarkup(name))) {
    return fields.map((field, index) => [index > 0 ? text(separator) : [], runningText(field, parent, separator)]);
  }
  return node.children.map((part) => {
    if (typeof part === 'string') return takesText(parent) ? run(part, node) : [];
    return isElement(part) ? convert(part, parent) : [];
  });
}

const isRunningMarkup = (name: string): boolean =>
  MAPPINGS.has(name) || SCRIPTS.test(name) || /^(math|pre)$/.test(name);
