// An aside is text that ST.36 has no element for. It is kept in a comment and the index, or in a closing `text`.
import { plainTextWithNotes } from '../../model/text/plain.ts';
import type { Node } from '../../model/text/tree.ts';
import { comment } from './xml.ts';

export interface Aside {
  /** The tags that it stood in. */
  path: string;
  /** Empty for a flag, which has no content. */
  text: string;
  at: number;
}

export const allText = (node: Node): string => node.text || plainTextWithNotes(node);

export function asideOf(node: Node, parent = node.parent): Aside {
  const steps = [parent, node].flatMap((step) =>
    step?.parent && step.rule.content !== 'text' ? [step.rule.name] : [],
  );
  return { path: steps.join('/') || 'PATDOC', text: allText(node).trim(), at: node.at };
}

export const lineOf = ({ path, text }: Aside): string => (text ? `${path}: ${text}` : path);

export const commentOn = (aside: Aside): string => comment(lineOf(aside));
