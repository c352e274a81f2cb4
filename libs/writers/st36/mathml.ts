import { namesIn } from '../../model/text/grammar.ts';
import { MATH_EMPTY, MATH_LAYOUTS, MATH_TOKENS } from '../../model/text/names.ts';
import { isBlank, type Node, textOf } from '../../model/text/tree.ts';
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
  mtr: ALIGNMENT,
  mtd: { ...ALIGNMENT, ...forms('rowspan columnspan') },
};

const TOKENS = new Set(namesIn(MATH_TOKENS));
const ELEMENTS = new Set(namesIn(`${MATH_LAYOUTS} ${MATH_EMPTY}`));

export const writeMath = (math: Node): string => element('math', parts(math), copyAttributes(math, FORMS.math ?? {}));

function parts(parent: Node): string {
  let xml = '';
  for (const node of parent.children) {
    const name = node.rule.name.toLowerCase();
    const attributes = copyAttributes(node, FORMS[name] ?? {});
    if (TOKENS.has(node.rule.name)) xml += textElement(name, textOf(node), attributes);
    else if (ELEMENTS.has(node.rule.name)) {
      const misplaced = /^(none|mprescripts)$/.test(name) && /^(MATH|SEMANTICS)$/.test(parent.rule.name);
      if (!misplaced) xml += element(name, parts(node), attributes);
    } else if (!isBlank(textOf(node))) xml += textElement('mtext', textOf(node));
  }
  return xml;
}
