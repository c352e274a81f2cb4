// An XML document that has been read. `parseXml` in libs/codecs/xml makes one.

export interface XmlElement {
  /** As written. A processing instruction is an empty element named `?` and its target, such as `?delete-start`. */
  name: string;
  attributes: Readonly<Record<string, string | undefined>>;
  /** Elements and runs of text, with entities resolved. Comments are left out. */
  children: XmlNode[];
  /** `source.slice(start, end)` is the element as it was written, tags included. */
  start: number;
  end: number;
}

export type XmlNode = XmlElement | string;

export const isElement = (node: XmlNode): node is XmlElement => typeof node !== 'string' && node.name[0] !== '?';

const stepsByPath = new Map<string, string[][]>();

function stepsOf(path: string): string[][] {
  const steps = stepsByPath.get(path) ?? path.split('/').map((step) => step.split('|'));
  stepsByPath.set(path, steps);
  return steps;
}

function follow(parent: XmlElement, steps: string[][], depth: number, found: XmlElement[]): void {
  const names = steps[depth];
  if (!names) return void found.push(parent);
  for (const node of parent.children) {
    if (isElement(node) && (names[0] === '*' || names.includes(node.name))) follow(node, steps, depth + 1, found);
  }
}

/** The elements at each path below `parent`. A step is a name, several such as `B561|B562`, or `*` for any. */
export function select(parent: XmlElement | undefined, ...paths: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  if (parent) for (const path of paths) follow(parent, stepsOf(path), 0, found);
  return found;
}

export const first = (parent: XmlElement | undefined, ...paths: string[]): XmlElement | undefined =>
  select(parent, ...paths)[0];

/** The elements at any depth below `parent` that pass `test`, in the document's order. */
export function descendants(
  parent: XmlElement,
  test: (element: XmlElement) => boolean,
  found: XmlElement[] = [],
): XmlElement[] {
  for (const node of parent.children) {
    if (!isElement(node)) continue;
    if (test(node)) found.push(node);
    descendants(node, test, found);
  }
  return found;
}

/** All the characters in a node, with its white space as it is. */
export function textContent(node: XmlNode | undefined): string {
  if (typeof node !== 'object') return node ?? '';
  let text = '';
  for (const child of node.children) text += textContent(child);
  return text;
}

export const hasText = (node: XmlNode): boolean =>
  typeof node === 'string' ? /[^ \t\r\n]/.test(node) : node.children.some(hasText);
