import type { Grammar, Rule } from './grammar.ts';

/** By upper-case name. */
export type Attributes = ReadonlyMap<string, string>;

export const NO_ATTRIBUTES: Attributes = new Map();
const NO_CHILDREN: readonly Node[] = [];

/** An element, or a run of text. */
export interface Node {
  rule: Rule;
  /** Where it starts in the source. */
  at: number;
  parent: Node | null;
  attributes: Attributes;
  /** The characters of a run, or the whole value of a field (see also `compact`). A field has children only if it holds markup. */
  text: string;
  children: readonly Node[];
}

/** A BCHG tag (EBD 7.3). */
export interface Change {
  at: number;
  within: Node;
  attributes: Attributes;
  /** The text that another change replaces. It is no longer in the tree. */
  original?: string;
}

/** A CHG, DEL-S or INS-S that has a date or status, and the start of what it revises. */
export interface Revision {
  mark: Node;
  first?: Node;
}

export interface SgmlDocument {
  grammar: Grammar;
  /** PATDOC, even if the source omits the tag. It always has an SDOBI, and the first holds the whole bibliography. */
  root: Node;
  changes: Change[];
  revisions?: Revision[];
  /** The tags that stand for an image, in order. */
  images: Node[];
}

export const createNode = (rule: Rule, at: number, parent: Node | null, text = ''): Node => ({
  rule,
  at,
  parent,
  attributes: NO_ATTRIBUTES,
  text,
  children: NO_CHILDREN,
});

/** The same element around other content. */
export function withChildren({ rule, at, parent, attributes }: Node, children: readonly Node[]): Node {
  const node = createNode(rule, at, parent);
  node.attributes = attributes;
  node.children = children;
  return node;
}

const syntheticRules = new Map<string, Rule>();

/** A node that does not come from a tag of the source. `#TEXT` is a run of text. */
export function makeNode(
  name: string,
  content: string | readonly Node[] = '',
  attributes?: Record<string, string>,
): Node {
  let rule = syntheticRules.get(name);
  if (!rule) {
    const kind = name === '#TEXT' ? 'text' : 'flow';
    rule = { id: -1, name, content: kind, model: '', accepts: new Uint8Array(), children: [], home: null };
    syntheticRules.set(name, rule);
  }
  const node = createNode(rule, 0, null);
  if (typeof content === 'string') node.text = content;
  else node.children = content;
  if (attributes) node.attributes = new Map(Object.entries(attributes));
  return node;
}

/** An element of ST.36 that is read back. Names are in upper case, and text alone is its value. */
export function fromXml(name: string, attributes: [string, string][], children: Node[]): Node {
  const isValue = children.every(({ rule }) => rule.content === 'text');
  const node = makeNode(name.toUpperCase(), isValue ? children.map(({ text }) => text).join('') : children);
  if (attributes.length > 0) node.attributes = new Map(attributes.map(([key, value]) => [key.toUpperCase(), value]));
  return node;
}

/** Makes the one run of text in a table's cell or script its value, which halves the memory that a large table takes. */
export function compact(element: Node): void {
  const [only] = element.children;
  if (only?.rule.content !== 'text' || element.children.length > 1) return;
  element.text = only.text;
  element.children = NO_CHILDREN;
}

/** The children of an element, or those that it had before `compact`. */
export const contentOf = (node: Node): readonly Node[] =>
  node.text !== '' && node.children.length === 0 ? [makeNode('#TEXT', node.text)] : node.children;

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

/** The value of a field, or the values in a group with a space between them. For running text, see `plainText`. */
export function textOf(node: Node | undefined): string {
  if (!node) return '';
  if (node.text !== '' || node.children.length === 0) return node.text;
  let text = '';
  for (const part of node.children) {
    const piece = textOf(part);
    text += text && piece ? ` ${piece}` : piece;
  }
  return text;
}

export function isBlank(text: string): boolean {
  for (let i = 0, { length } = text; i < length; i++) if (text.charCodeAt(i) > 0x20) return false;
  return true;
}

export const isBlankText = (node: Node): boolean => node.rule.content === 'text' && isBlank(node.text);

export const hasText = (node: Node): boolean => !isBlank(node.text) || node.children.some(hasText);

/** For keywords and names, whose case does not count in SGML. */
export const lowerCaseAttribute = (node: Node | undefined, name: string): string => attribute(node, name).toLowerCase();
