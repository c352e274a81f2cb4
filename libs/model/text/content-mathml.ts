import { namesIn } from './grammar.ts';
import { MATH_APPLICATIONS, MATH_OPERATORS } from './names.ts';
import { isBlankText, makeNode, type Node } from './tree.ts';

const NAMED = new Set(namesIn(`${MATH_APPLICATIONS} ${MATH_OPERATORS}`));

/** `M-` marks the names that content MathML has in common with ST.32. */
export const isContent = ({ rule: { name } }: Node): boolean =>
  NAMED.has(name) || /^(M-.*|CI|CN|ANNOTATION(-XML)?)$/.test(name);

/** An element of content MathML as one of presentation MathML, in the notation of functions: `plus(a, 1)`. */
export function presented({ rule: { name, content }, children }: Node): Node {
  if (name === 'ANNOTATION') return makeNode('MTEXT', children);
  const members = children.filter((part) => !isBlankText(part));
  if (name === 'CI' || name === 'CN' || name === 'ANNOTATION-XML') {
    const token = name === 'CN' ? 'MN' : 'MI';
    return makeNode(
      'MROW',
      members.map((part) => (part.rule.content === 'text' ? makeNode(token, part.text) : part)),
    );
  }
  const own = makeNode('MTEXT', ` ${name.replace('M-', '').toLowerCase()} `);
  if (content === 'empty') return own;
  const head = name === 'APPLY' || name === 'RELN' ? (members.shift() ?? own) : own;
  return makeNode('MROW', [head, makeNode('MFENCED', members)]);
}
