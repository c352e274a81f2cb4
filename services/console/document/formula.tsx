// MathML as browsers draw it, which is less than ST.36 allows.
import { type ComponentChildren, h } from 'preact';

const DRAWN = `math mrow mi mn mo mtext ms mspace mfrac msqrt mroot mstyle msub msup msubsup munder mover munderover
  mmultiscripts mprescripts mtable mtr mtd mpadded mphantom`.split(/\s+/);
const ATTRIBUTES = 'display width linethickness accent accentunder stretchy fence columnspan rowspan'.split(' ');
/** Attributes that browsers have dropped, and that the style sheet takes up. */
const STYLED = 'mathvariant fontstyle fontweight notation linebreak'.split(' ');

export function formula(element: Element): ComponentChildren {
  const name = element.localName;
  const given = (attribute: string, usual: string): string => element.getAttribute(attribute) ?? usual;
  const parts = element.childElementCount > 0 ? [...element.children].map(formula) : [element.textContent.trim()];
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
