// What a person changed in a publication's XML, so that the same changes can be made after later updates.
import { hash } from 'node:crypto';
import { hasText, isElement, type XmlElement, type XmlNode } from '../../../model/xml/tree.ts';
import { joined, type Subdocument } from './join.ts';
import { childElements, Edits, subdocumentsIn, writtenDocument, type XmlDocument, xmlDocument } from './xml.ts';

/**
 * An element that was changed, added or removed. A sub-document counts as one, since its paragraphs have nothing by
 * which to find them in another text. In the bibliography it is the smallest element that holds the change.
 */
export interface Difference {
  /** The keys of the elements from the root down to it. The root's attribute has one key, such as `@lang`. */
  path: string[];
  /** The fingerprint of what was there before. Empty if nothing was. */
  was: string;
}

/** An element's children by name, language and turn: `claims en 1`. */
function childrenByKey(parent: XmlElement): Map<string, XmlElement> {
  const turns = new Map<string, number>();
  return new Map(
    childElements(parent).map((child) => {
      const name = `${child.name} ${child.name === 'SDOBI' ? '' : (child.attributes.lang ?? '')}`;
      turns.set(name, (turns.get(name) ?? 0) + 1);
      return [`${name} ${turns.get(name)}`, child];
    }),
  );
}

/** The same whatever ids it has, and however an editor has indented it. */
function fingerprint(node: XmlNode | undefined): string {
  const plain = (each: XmlNode): unknown => {
    if (typeof each === 'string') return each;
    const { id, ...attributes } = each.attributes;
    const children = each.children.filter((child) => typeof child !== 'string' || !isIndentation(child));
    return [each.name, Object.entries(attributes).sort(), children.map(plain)];
  };
  return node === undefined ? '' : hash('sha256', JSON.stringify(plain(node))).slice(0, 16);
}

const isIndentation = (text: string): boolean => text.includes('\n') && !hasText(text);

export function differencesBetween(before: XmlDocument, after: XmlDocument): Difference[] {
  const names = Object.keys({ ...before.root.attributes, ...after.root.attributes });
  const ofRoot = names
    .filter((name) => before.root.attributes[name] !== after.root.attributes[name])
    .map((name) => ({ path: [`@${name}`], was: fingerprint(before.root.attributes[name]) }));
  const [old, edited] = [childrenByKey(before.root), childrenByKey(after.root)];
  const [bibliography] = old.keys();
  const ofChildren = [...new Set([...old.keys(), ...edited.keys()])].flatMap((key) =>
    differencesIn(old.get(key), edited.get(key), [key], key === bibliography),
  );
  return [...ofRoot, ...ofChildren];
}

function differencesIn(
  before: XmlElement | undefined,
  after: XmlElement | undefined,
  path: string[],
  descends: boolean,
): Difference[] {
  const was = fingerprint(before);
  if (was === fingerprint(after)) return [];
  if (!descends || !before || !after || !haveSameOutline(before, after)) return [{ path, was }];
  const edited = childrenByKey(after);
  return [...childrenByKey(before)].flatMap(([key, child]) =>
    differencesIn(child, edited.get(key), [...path, key], true),
  );
}

/** Both have the same attributes and the same elements, and no text of their own. */
function haveSameOutline(a: XmlElement, b: XmlElement): boolean {
  const outline = (element: XmlElement): string =>
    fingerprint({ ...element, children: [...childrenByKey(element).keys()] });
  const hasOwnText = ({ children }: XmlElement): boolean =>
    children.some((child) => !isElement(child) && hasText(child));
  return outline(a) === outline(b) && !hasOwnText(a) && !hasOwnText(b);
}

function find(root: XmlElement, path: string[]): XmlElement | undefined {
  return path.reduce<XmlElement | undefined>((parent, key) => parent && childrenByKey(parent).get(key), root);
}

const attributeOf = ([key]: string[]): string | undefined => (key?.startsWith('@') ? key.slice(1) : undefined);

/** The changes whose element is now neither as the person found it nor as they left it. */
export function changedSince(current: XmlDocument, edited: XmlDocument, changes: Difference[]): Difference[] {
  const fingerprintAt = ({ root }: XmlDocument, path: string[]): string => {
    const attribute = attributeOf(path);
    return fingerprint(attribute ? root.attributes[attribute] : find(root, path));
  };
  return changes.filter(({ path, was }) => ![was, fingerprintAt(edited, path)].includes(fingerprintAt(current, path)));
}

/** `current` with the changes that a person made in `edited`. */
export function withChanges(current: XmlDocument, edited: XmlDocument, changes: Difference[]): string {
  const [bibliography] = childrenByKey(current.root).keys();
  const edits = new Edits();
  const replaced = new Set<string | undefined>();
  for (const { path } of changes) {
    const attribute = attributeOf(path);
    const [old, own] = [find(current.root, path), find(edited.root, path)];
    if (attribute) edits.add(current.root, { attributes: { [attribute]: edited.root.attributes[attribute] } });
    else if (path[0] !== bibliography) replaced.add(path[0]);
    else if (old && own) edits.add(old, { replacement: edited.source.slice(own.start, own.end) });
  }
  const head = xmlDocument(Buffer.from(writtenDocument(current, edits)));
  const chosen = (document: XmlDocument, isReplaced: boolean): Subdocument[] =>
    [...childrenByKey(document.root)]
      .filter(([key, element]) => replaced.has(key) === isReplaced && subdocumentsIn(document).includes(element))
      .map(([, element]) => ({ document, element }));
  const own = chosen(edited, true);
  // There is only one description, whatever its language.
  const isDisplaced = ({ element }: Subdocument): boolean =>
    ['description', 'drawings'].includes(element.name) && own.some((each) => each.element.name === element.name);
  const kept = chosen(head, false).filter((each) => !isDisplaced(each));
  // An edit without effect has the ids checked even where all the sub-documents are the head's.
  return joined(head, [...kept, ...own], new Edits([[head.root, {}]]));
}
