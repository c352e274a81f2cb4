import { isAccent } from '../../model/text/plain.ts';
import { attribute, contentOf, type Node } from '../../model/text/tree.ts';
import { type Context, HIGHLIGHTS, mayHold } from './context.ts';
import type { Flow } from './flow.ts';
import { writeCharacter } from './formulae.ts';

const LINES = new Map(Object.entries({ double: 'double', d: 'double', triple: 'double', dash: 'dash', dots: 'dots' }));
const ARROWS = new Map(Object.entries({ vec: 'rightarrow', rvec: 'leftarrow', dyad: 'leftrightarrow' }));

/** ST.32's own example has `ST=D` for a double line. */
const lineOf = (node: Node): string | undefined =>
  node.rule.name === 'DULINE' ? 'double' : LINES.get((attribute(node, 'STYLE') || attribute(node, 'ST')).toLowerCase());

export function writeHighlight(flow: Flow, node: Node, context: Context): string {
  const style = HIGHLIGHTS[node.rule.name] as string;
  const arrow = style === 'o' ? ARROWS.get(attribute(node, 'TYPE').toLowerCase()) : undefined;
  if (!arrow && isAccent(node)) return writeCharacter(flow, node, context);
  if (/^none$/i.test(attribute(node, 'TYPE'))) return flow.within(contentOf(node), context);
  const isScript = style === 'sub' || style === 'sup';
  const name = mayHold(context.inner, style)
    ? style
    : isScript && mayHold(context.inner, `${style}2`)
      ? `${style}2`
      : '';
  if (!name) {
    const { outer } = context;
    // A script or overline carries meaning, so small capitals or an underline that cannot hold it are interrupted.
    if (outer && (isScript || style === 'o') && (context.inner === 'smallcaps' || context.inner === 'u')) {
      return `</${context.inner}>${writeHighlight(flow, node, outer)}${context.starts.slice(outer.starts.length)}`;
    }
    return isScript || style === 'o' ? flow.plain(node) : flow.within(contentOf(node), context);
  }
  const line = style === 'u' || style === 'o' ? (arrow ?? lineOf(node)) : undefined;
  const attributes = style === 'u' ? ` style="${line ?? 'single'}"` : line ? ` ostyle="${line}"` : '';
  const [start, end] = [`<${name}${attributes}>`, `</${name}>`];
  const inner = {
    host: context.host,
    inner: name,
    starts: context.starts + start,
    ends: end + context.ends,
    outer: context,
  };
  // An interruption at either end leaves an empty highlight, which is removed.
  return (start + flow.within(contentOf(node), inner) + end).replaceAll(start + end, '');
}
