// MathML as browsers draw it, which is less than ST.36 allows.
import { type ComponentChildren, h } from 'preact';

const DRAWN = `math mrow mi mn mo mtext ms mspace mfrac msqrt mroot mstyle msub msup msubsup munder mover munderover
  mmultiscripts mprescripts mtable mtr mtd mpadded mphantom`.split(/\s+/);
const ATTRIBUTES = 'display width linethickness accent accentunder stretchy fence columnspan rowspan'.split(' ');
/** Attributes that browsers have dropped, and that the style sheet takes up. */
const STYLED = 'mathvariant fontstyle fontweight notation linebreak'.split(' ');
const BARS = new Map(Object.entries({ 'mover ¯': 'top', 'mover ‾': 'top', 'mover _': 'top', 'munder _': 'bottom' }));

/** Less the source's layout. A token that is only a space parts its neighbours, and must not collapse. */
const tokenText = ({ textContent }: Element): string =>
  textContent.replace(/^[ \t\n]+|[ \t\n]+$/g, '') || (textContent && '\u00a0');

export function formula(element: Element): ComponentChildren {
  const name = element.localName;
  const given = (attribute: string, usual: string): string => element.getAttribute(attribute) ?? usual;
  const parts = element.childElementCount > 0 ? [...element.children].map(formula) : [tokenText(element)];
  // Few fonts stretch a bar, and a short one over x + y would seem to belong to the plus.
  const bar = BARS.get(`${name} ${element.children[1]?.textContent}`);
  if (bar) return h('mrow', { 'data-notation': bar }, parts[0]);
  if (name === 'mfenced') {
    const separators = given('separators', ',').replace(/\s/g, '');
    const separated = parts.map((part, i) => [i > 0 && h('mo', null, separators[i - 1] ?? separators.at(-1)), part]);
    return h('mrow', null, h('mo', null, given('open', '(')), separated, h('mo', null, given('close', ')')));
  }
  const attributes = [...element.attributes].flatMap(({ name: key, value }) =>
    ATTRIBUTES.includes(key) ? [[key, value]] : STYLED.includes(key) ? [[`data-${key}`, value]] : [],
  );
  const tag = name === 'mlabeledtr' ? 'mtr' : DRAWN.includes(name) ? name : 'mrow';
  return h(tag, Object.fromEntries(attributes), parts);
}
