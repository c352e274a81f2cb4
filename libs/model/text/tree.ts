import type { Grammar, Rule } from './grammar.ts';

/** By upper-case name. */
export type Attributes = ReadonlyMap<string, string>;

export const NO_ATTRIBUTES: Attributes = new Map();
const NO_CHILDREN: readonly Node[] = [];

/** An element, or a run of text. One shape for both keeps the walks over a tree fast. */
export interface Node {
  rule: Rule;
  /** Where it starts in the source. */
  at: number;
  parent: Node | null;
  attributes: Attributes;
  /** The characters of a run, or the whole value of a field. A field has children only if it holds markup. */
  text: string;
  children: readonly Node[];
}

/** A BCHG tag (EBD 7.3). */
export interface Change {
  within: Node;
  attributes: Attributes;
}

export interface SgmlDocument {
  grammar: Grammar;
  /** PATDOC, stated or not. The first of its SDOBI, which it always has, holds the whole bibliography. */
  root: Node;
  changes: Change[];
  /** The tags that stand for an image, in order. */
  images: Node[];
}

export function createNode(rule: Rule, at: number, parent: Node | null, text = ''): Node {
  return { rule, at, parent, attributes: NO_ATTRIBUTES, text, children: NO_CHILDREN };
}

export function append(parent: Node, node: Node): Node {
  node.parent = parent;
  if (parent.children.length === 0) parent.children = [node];
  else (parent.children as Node[]).push(node);
  return node;
}

export function merge(into: Node, from: Node): void {
  for (const node of from.children) append(into, node);
  from.children = NO_CHILDREN;
}

export function child(parent: Node | undefined, name: string): Node | undefined {
  if (parent) for (const node of parent.children) if (node.rule.name === name) return node;
  return undefined;
}

export function childrenNamed(parent: Node | undefined, name: string): Node[] {
  return parent ? parent.children.filter((node) => node.rule.name === name) : [];
}

export const attribute = (node: Node | undefined, name: string): string => node?.attributes.get(name) ?? '';

const WITHIN_WORDS = new Set(['#TEXT', 'B', 'I', 'U', 'O', 'SB', 'SP', 'DULINE', 'SMALLCAPS', 'CLREF', 'FGREF']);

/** All the text in a node, with a space wherever an element other than a highlight starts or ends. */
export function textOf(node: Node | undefined, lineBreak = '\n'): string {
  if (!node) return '';
  if (node.text !== '' || node.children.length === 0) return node.text;
  let text = '';
  let spaced = true;
  let apart = false;
  for (const part of node.children) {
    const within = WITHIN_WORDS.has(part.rule.name);
    const piece = part.rule.name === 'BR' ? lineBreak : textOf(part, lineBreak);
    if (piece === '') continue;
    if ((apart || !within) && !spaced && piece.charCodeAt(0) > 0x20) text += ' ';
    text += piece;
    spaced = piece.charCodeAt(piece.length - 1) <= 0x20;
    apart = !within;
  }
  return text;
}

export function isBlank(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 0x20) return false;
  return true;
}

export const hasText = (node: Node): boolean => !isBlank(node.text) || node.children.some(hasText);
