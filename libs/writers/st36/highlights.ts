import { isAccent } from '../../model/text/plain.ts';
import { attribute, contentOf, type Node } from '../../model/text/tree.ts';
import type { Flow } from './flow.ts';
import { writeCharacter } from './formulae.ts';
import { HIGHLIGHTS, holds, type Place } from './place.ts';

const LINES = new Map(Object.entries({ double: 'double', d: 'double', triple: 'double', dash: 'dash', dots: 'dots' }));
const ARROWS = new Map(Object.entries({ vec: 'rightarrow', rvec: 'leftarrow', dyad: 'leftrightarrow' }));

/** ST.32's own example has `ST=D` for a double line. */
const lineOf = (node: Node): string | undefined =>
  node.rule.name === 'DULINE' ? 'double' : LINES.get((attribute(node, 'STYLE') || attribute(node, 'ST')).toLowerCase());

export function writeHighlight(flow: Flow, node: Node, place: Place): string {
  const style = HIGHLIGHTS[node.rule.name] as string;
  const arrow = style === 'o' ? ARROWS.get(attribute(node, 'TYPE').toLowerCase()) : undefined;
  if (node.attributes.size > 0 && !arrow && isAccent(node)) return writeCharacter(flow, node, place);
  if (node.attributes.size > 0 && /^none$/i.test(attribute(node, 'TYPE'))) return flow.within(contentOf(node), place);
  const isScript = style === 'sub' || style === 'sup';
  const name = holds(place.inner, style) ? style : isScript && holds(place.inner, `${style}2`) ? `${style}2` : '';
  if (!name) {
    const { outer } = place;
    // Small capitals and underlines are only for the eye, and give way to what is part of a symbol.
    if (outer && (isScript || style === 'o') && (place.inner === 'smallcaps' || place.inner === 'u')) {
      return `</${place.inner}>${writeHighlight(flow, node, outer)}${place.starts.slice(outer.starts.length)}`;
    }
    return isScript || style === 'o' ? flow.plain(node) : flow.within(contentOf(node), place);
  }
  const line = style === 'u' || style === 'o' ? (arrow ?? lineOf(node)) : undefined;
  const attributes = style === 'u' ? ` style="${line ?? 'single'}"` : line ? ` ostyle="${line}"` : '';
  const [start, end] = [`<${name}${attributes}>`, `</${name}>`];
  const inner = { host: place.host, inner: name, starts: place.starts + start, ends: end + place.ends, outer: place };
  // What interrupts a highlight may leave nothing in it.
  return (start + flow.within(contentOf(node), inner) + end).replaceAll(start + end, '');
}
