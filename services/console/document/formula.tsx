// Turns ST.36's MathML into the smaller set of elements that browsers draw.
import { type ComponentChildren, h } from 'preact';
import { isElement, textContent, type XmlElement } from '../../../libs/model/xml/tree.ts';

const DRAWN = `math mrow mi mn mo mtext ms mspace mfrac msqrt mroot mstyle msub msup msubsup munder mover munderover
  mmultiscripts mprescripts mtable mtr mtd mpadded mphantom`.split(/\s+/);
const ATTRIBUTES = 'display width linethickness accent accentunder stretchy fence columnspan rowspan'.split(' ');
/** Attributes that browsers no longer support. The style sheet implements them. */
const STYLED = 'mathvariant fontstyle fontweight notation linebreak'.split(' ');
const BARS = new Map(Object.entries({ 'mover ¯': 'top', 'mover ‾': 'top', 'mover _': 'top', 'munder _': 'bottom' }));

/** Trims the source's layout. A token that is only a space separates its neighbours, so it must not collapse. */
const tokenText = (text: string): string => text.replace(/^[ \t\n]+|[ \t\n]+$/g, '') || (text && '\u00a0');

export function formula(element: XmlElement): ComponentChildren {
  const name = element.name.replace(/^.*:/, '');
  const given = (attribute: string, usual: string): string => element.attributes[attribute] ?? usual;
  const children = element.children.filter(isElement);
  const parts = children.length > 0 ? children.map(formula) : [tokenText(textContent(element))];
  // Few fonts stretch a bar, and a short one over x + y would seem to belong to the plus.
  const bar = BARS.get(`${name} ${textContent(children[1])}`);
  if (bar) return h('mrow', { 'data-notation': bar }, parts[0]);
  if (name === 'mfenced') {
    const separators = given('separators', ',').replace(/\s/g, '');
    const separated = parts.map((part, i) => [i > 0 && h('mo', null, separators[i - 1] ?? separators.at(-1)), part]);
    return h('mrow', null, h('mo', null, given('open', '(')), separated, h('mo', null, given('close', ')')));
  }
  const attributes = Object.entries(element.attributes).flatMap(([key, value]) =>
    ATTRIBUTES.includes(key) ? [[key, value]] : STYLED.includes(key) ? [[`data-${key}`, value]] : [],
  );
  const tag = name === 'mlabeledtr' ? 'mtr' : DRAWN.includes(name) ? name : 'mrow';
  return h(tag, Object.fromEntries(attributes), parts);
}
