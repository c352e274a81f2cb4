// Reads the tree of an ST.36 document. A mapping often names several paths, one for each dialect, so they are given
// in one string with spaces between them.
import { isElement, select, type XmlElement } from '../../model/xml/tree.ts';

export const all = (from: XmlElement | undefined, paths: string): XmlElement[] => select(from, ...paths.split(/\s+/));

export const first = (from: XmlElement | undefined, paths: string): XmlElement | undefined => all(from, paths)[0];

export const elementsIn = (node: XmlElement): XmlElement[] => node.children.filter(isElement);

export const attributeOf = (node: XmlElement | undefined, name: string): string => node?.attributes[name]?.trim() ?? '';

/** Cuts a flat list into groups, each of which begins with an element that has one of these names. */
export function groupsIn(parent: XmlElement, ...names: string[]): [XmlElement, ...XmlElement[]][] {
  const groups: [XmlElement, ...XmlElement[]][] = [];
  for (const node of elementsIn(parent)) {
    if (names.includes(node.name)) groups.push([node]);
    else groups.at(-1)?.push(node);
  }
  return groups;
}

export const ownText = (node: XmlElement): string => node.children.filter((part) => typeof part === 'string').join(' ');

export const hasOwnText = (node: XmlElement): boolean => /[^ \t\r\n]/.test(ownText(node));
