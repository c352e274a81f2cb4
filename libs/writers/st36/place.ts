import { namesIn } from '../../model/text/grammar.ts';
import { isBlank, type Node } from '../../model/text/tree.ts';

const STYLES = 'b i u o sup sub';
const OBJECTS = `${STYLES} smallcaps br img figref chemistry maths`;

/** What the DTD lets each element hold besides text. */
const HOLDS = Object.fromEntries(
  Object.entries({
    p: `${OBJECTS} ul ol dl tables`,
    li: `${OBJECTS} ul ol dl`,
    entry: `${OBJECTS} ul ol dl`,
    dd: `${OBJECTS} ul ol`,
    'claim-text': `${OBJECTS} claim-text claim-ref tables`,
    heading: `${STYLES} smallcaps`,
    figref: `${STYLES} smallcaps`,
    'invention-title': STYLES,
    'claim-ref': '',
    b: 'i u o smallcaps sup sub',
    i: 'b u o smallcaps sup sub',
    u: 'b i smallcaps sup sub',
    o: 'b i smallcaps sup sub',
    smallcaps: 'b u o i',
    sup: 'b u o i sup2 sub2',
    sub: 'b u o i sup2 sub2',
    sup2: 'b u o i',
    sub2: 'b u o i',
  }).map(([name, held]) => [name, new Set(namesIn(held))]),
);

/** Where running text is being written: the element that hosts it, and the highlights open within that. */
export interface Place {
  host: string;
  inner: string;
  starts: string;
  ends: string;
}

export const holds = (name: string, held: string): boolean => HOLDS[name]?.has(held) === true;

export const HIGHLIGHTS: Record<string, [name: string, attributes?: string]> = {
  B: ['b'],
  I: ['i'],
  U: ['u', ' style="single"'],
  DULINE: ['u', ' style="double"'],
  O: ['o'],
  SMALLCAPS: ['smallcaps'],
  SB: ['sub'],
  SP: ['sup'],
};

/** Highlights hold only text, so they are interrupted for anything else. */
export const outside = (place: Place, xml: string): string => place.ends + xml + place.starts;

export const lineBreak = (place: Place): string => (holds(place.host, 'br') ? outside(place, '<br/>\n') : '\n');

export const isLayout = (node: Node): boolean => node.rule.content === 'text' && isBlank(node.text);

/** Whether a heading or term, which may hold only highlights, can take all of this. */
export const isPlain = (node: Node): boolean =>
  node.children.every(
    (part) =>
      part.rule.content === 'text' ||
      ((part.rule.name in HIGHLIGHTS || /^(BR|FGREF)$/.test(part.rule.name)) && isPlain(part)),
  );
