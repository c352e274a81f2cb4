import { namesIn } from '../../model/text/grammar.ts';
import { isAccent } from '../../model/text/plain.ts';
import type { Node } from '../../model/text/tree.ts';

const STYLES = 'b i u o sup sub';
const OBJECTS = `${STYLES} smallcaps br pre img figref crossref chemistry maths`;
const ITEM = `${OBJECTS} patcit nplcit ul ol`;

/** What the DTD lets each element hold besides text. */
const HOLDS = Object.fromEntries(
  Object.entries({
    p: `${ITEM} dl tables`,
    li: `${ITEM} dl`,
    entry: `${ITEM} dl`,
    dd: ITEM,
    'claim-text': `${OBJECTS} claim-text claim-ref tables`,
    heading: `${STYLES} smallcaps`,
    figref: `${STYLES} smallcaps`,
    crossref: `${STYLES} smallcaps`,
    'formula-text': `${STYLES} smallcaps`,
    'invention-title': STYLES,
    othercit: STYLES,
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
  /** The place around the innermost highlight. */
  outer: Place | null;
}

export const placeIn = (host: string): Place => ({ host, inner: host, starts: '', ends: '', outer: null });

export const holds = (name: string, held: string): boolean => HOLDS[name]?.has(held) === true;

/** Whether an element of that name may stand here. A script that is interrupted for one would be none. */
export const takes = (place: Place, name: string): boolean => holds(place.host, name) && !place.ends.includes('</su');

export const HIGHLIGHTS: Record<string, string> = {
  B: 'b',
  I: 'i',
  U: 'u',
  DULINE: 'u',
  O: 'o',
  SMALLCAPS: 'smallcaps',
  SB: 'sub',
  SP: 'sup',
  SUB: 'sub',
  SUP: 'sup',
};

/** Highlights hold only text, so they are interrupted for anything else. */
export const outside = (place: Place, xml: string): string => place.ends + xml + place.starts;

export const lineBreak = (place: Place): string => (holds(place.host, 'br') ? outside(place, '<br/>\n') : '\n');

/** Whether a heading or term, which may hold only highlights, can take all of this. */
export const isPlain = (node: Node): boolean =>
  node.children.every(
    (part) =>
      part.rule.content === 'text' ||
      part.rule.name === 'FOO' ||
      ((part.rule.name in HIGHLIGHTS || /^(BR|FGREF|FOR|BAI|HAN|IN-LINE-FORMULA|#NOTE)$/.test(part.rule.name)) &&
        !isAccent(part) &&
        isPlain(part)),
  );
