import { namesIn } from './grammar.ts';
import { MATH_APPLICATIONS, MATH_OPERATORS } from './names.ts';
import { isLayout, made, type Node } from './tree.ts';

const NAMED = new Set(namesIn(`${MATH_APPLICATIONS} ${MATH_OPERATORS}`));

/** Content MathML as presentation MathML, in the notation of functions: `plus(a, 1)`. The rest stays as it is. */
export const presented = (nodes: readonly Node[]): Node[] =>
  nodes.map((node) => {
    const { name } = node.rule;
    const parts = presented(node.children);
    if (name === 'ANNOTATION') return made('MTEXT', parts);
    if (name === 'CI' || name === 'CN' || name === 'ANNOTATION-XML') {
      const token = (part: Node): Node =>
        part.rule.content === 'text' ? made(name === 'CN' ? 'MN' : 'MI', part.text) : part;
      return made('MROW', parts.map(token));
    }
    if (!NAMED.has(name) && !name.startsWith('M-')) return parts.length > 0 ? { ...node, children: parts } : node;
    const own = made('MI', name.replace('M-', '').toLowerCase());
    if (node.rule.content === 'empty') return made('MTEXT', ` ${own.text} `);
    const members = parts.filter((part) => !isLayout(part));
    const head = name === 'APPLY' || name === 'RELN' ? (members.shift() ?? own) : own;
    return made('MROW', [head, made('MFENCED', members)]);
  });
