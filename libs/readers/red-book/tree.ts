// Builds the Red Book's tree for the USPTO's other formats.
import type { Rule } from '../../model/text/grammar.ts';
import { append, createNode, type Node } from '../../model/text/tree.ts';
import { USPTO } from './dialect.ts';

const RULES = new Map(USPTO.rules.map((rule) => [rule.name, rule]));
const TEXT = USPTO.rule('#TEXT');

/** A name that the Red Book lacks is a field, which the writer keeps under that name. */
export const ruleOf = (name: string): Rule => RULES.get(name) ?? { ...USPTO.rule('#UNKNOWN'), name };

export const add = (parent: Node, name: string, at: number, text = ''): Node =>
  append(parent, createNode(ruleOf(name), at, parent, text));

export function addText(parent: Node, text: string, at: number): void {
  if (text !== '') append(parent, createNode(TEXT, at, parent, text));
}

/** The group at a path such as `/B700/B720/+B721`: `/` starts from SDOBI, and `+` adds a new group even if one of that name exists. */
export function groupAt(from: Node, path: string, at: number): Node {
  let group = from;
  if (path[0] === '/') while (group.rule.name !== 'SDOBI' && group.parent) group = group.parent;
  for (const step of path.split('/')) {
    if (step === '') continue;
    const known = step[0] === '+' ? undefined : group.children.findLast(({ rule }) => rule.name === step);
    group = known ?? add(group, step.replace('+', ''), at);
    if (group.rule.content !== 'group') group.rule = { ...group.rule, content: 'group' };
  }
  return group;
}

/** A new field at the end of a path. */
export function fieldAt(from: Node, path: string, at: number, text = ''): Node {
  const last = path.lastIndexOf('/') + 1;
  return add(groupAt(from, path.slice(0, last), at), path.slice(last), at, text);
}

export const claimId = (number: number): string => `CLM-${String(number).padStart(5, '0')}`;
