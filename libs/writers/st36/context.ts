import { namesIn } from '../../model/text/grammar.ts';
import { isAccent } from '../../model/text/plain.ts';
import type { Node } from '../../model/text/tree.ts';

const STYLES = 'b i u o sup sub';
const OBJECTS = `${STYLES} smallcaps br pre img figref crossref chemistry maths`;
const ITEM = `${OBJECTS} patcit nplcit ul ol`;

/** The children that the DTD allows in each element, besides text. */
const ALLOWED_CHILDREN = Object.fromEntries(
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

/** Where in the XML running text is being written. */
export interface Context {
  /** The element that holds the text, such as `p` or `entry`. */
  host: string;
  /** The innermost open highlight, or else the host. */
  inner: string;
  /** The start and end tags of all the open highlights. */
  starts: string;
  ends: string;
  /** The context around the innermost highlight. */
  outer: Context | null;
}

export const contextIn = (host: string): Context => ({ host, inner: host, starts: '', ends: '', outer: null });

export const mayHold = (name: string, held: string): boolean => ALLOWED_CHILDREN[name]?.has(held) === true;

/** Whether an element of that name may stand here. None may within a script, as it would have to leave the script. */
export const allows = (context: Context, name: string): boolean =>
  mayHold(context.host, name) && !context.ends.includes('</su');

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

/** Highlights hold only text, so they are closed before any other element and reopened after it. */
export const outsideHighlights = (context: Context, xml: string): string => context.ends + xml + context.starts;

export const lineBreak = (context: Context): string =>
  mayHold(context.host, 'br') ? outsideHighlights(context, '<br/>\n') : '\n';

/** Whether all of an element's content fits in a heading or term, which may hold only text and highlights. */
export const hasOnlyHighlights = (node: Node): boolean =>
  node.children.every(
    (part) =>
      part.rule.content === 'text' ||
      part.rule.name === 'FOO' ||
      ((part.rule.name in HIGHLIGHTS || /^(BR|FGREF|FOR|BAI|HAN|IN-LINE-FORMULA|#NOTE)$/.test(part.rule.name)) &&
        !isAccent(part) &&
        hasOnlyHighlights(part)),
  );
