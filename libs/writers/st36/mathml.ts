import { isContent, presented } from '../../model/text/content-mathml.ts';
import { namesIn } from '../../model/text/grammar.ts';
import { MATH_EMPTY, MATH_LAYOUTS, MATH_TOKENS } from '../../model/text/names.ts';
import { foreignText } from '../../model/text/plain.ts';
import { isBlank, isBlankText, type Node } from '../../model/text/tree.ts';
import { ANY, type AttributeForms, copyAttributes, oneOf } from './attributes.ts';
import { element, textElement } from './xml.ts';

const forms = (names: string, form = ANY): AttributeForms =>
  Object.fromEntries(namesIn(names).map((name) => [name, form]));
const flags = (names: string): AttributeForms => forms(names, oneOf('true false'));

const FONT = {
  ...forms('fontsize fontfamily color mathvariant mathsize mathcolor mathbackground'),
  fontweight: oneOf('normal bold'),
  fontstyle: oneOf('normal italic'),
};
const OPERATOR = {
  ...FONT,
  ...forms('lspace rspace maxsize minsize'),
  ...flags('fence separator stretchy symmetric largeop movablelimits accent'),
  form: oneOf('prefix infix postfix'),
};
const ALIGNMENT = forms('rowalign columnalign groupalign');

/** The attributes of MathML's presentation elements that bear on how a formula reads. */
const FORMS: Record<string, AttributeForms> = {
  math: { display: oneOf('block inline') },
  mi: FONT,
  mn: FONT,
  mtext: FONT,
  ms: { ...FONT, ...forms('lquote rquote') },
  mo: OPERATOR,
  mstyle: { ...OPERATOR, ...forms('scriptlevel'), ...flags('displaystyle') },
  mspace: forms('width height depth linebreak'),
  mpadded: forms('width height depth lspace'),
  mfrac: forms('bevelled numalign denomalign linethickness'),
  menclose: forms('notation'),
  mfenced: forms('open close separators'),
  munder: flags('accentunder'),
  mover: flags('accent'),
  munderover: flags('accent accentunder'),
  mtable: {
    ...ALIGNMENT,
    ...forms('align rowlines columnlines rowspacing columnspacing'),
    frame: oneOf('none solid dashed'),
  },
  maction: forms('actiontype selection'),
  mtr: ALIGNMENT,
  mtd: { ...ALIGNMENT, ...forms('rowspan columnspan') },
};

const TOKENS = new Set(namesIn(MATH_TOKENS));
const ELEMENTS = new Set(namesIn(`${MATH_LAYOUTS} ${MATH_EMPTY}`));

/** The elements whose children follow each other on a line. Those of any other stand apart. */
const IN_A_ROW = /^M(ATH|ROW|STYLE|PADDED)$/;
const SCRIPTED = /^M(SU[BP]|SUBSUP|MULTISCRIPTS)$/;

export const writeMath = (math: Node): string =>
  element('math', writeChildren(math), copyAttributes(math, FORMS.math ?? {}));

/** White space means nothing between MathML's elements, but keeps 10³ from becoming 103 when tags are stripped. */
function writeChildren(parent: Node): string {
  const isFromSource = parent.rule.id >= 0;
  const space = isFromSource || IN_A_ROW.test(parent.rule.name) ? '' : ' ';
  let xml = space && parent.children.length > 0 && !SCRIPTED.test(parent.rule.name) ? ' ' : '';
  for (const node of parent.children) if (!isBlankText(node)) xml += writeNode(node, parent) + space;
  return xml;
}

function writeNode(node: Node, parent: Node): string {
  const { name: tag, content } = node.rule;
  const name = tag.toLowerCase();
  const attributes = copyAttributes(node, FORMS[name] ?? {});
  if (TOKENS.has(tag)) {
    const only = node.children.length === 1 ? node.children[0] : undefined;
    return textElement(name, only?.rule.content === 'text' ? only.text : foreignText(node), attributes);
  }
  if (tag === 'MSPACE' || tag === 'MALIGNMARK') return `${element(name, '', attributes)} `;
  if ((tag === 'NONE' || tag === 'MPRESCRIPTS') && /^(MATH|SEMANTICS)$/.test(parent.rule.name)) return '';
  if (ELEMENTS.has(tag)) return element(name, content === 'empty' ? '' : writeChildren(node), attributes);
  if (isContent(node)) return writeNode(presented(node), parent);
  const text = foreignText(node);
  return isBlank(text) ? '' : textElement('mtext', text);
}
