import { addUnder } from '../../../model/group.ts';
import { child, isBlank, type Node, textOf } from '../../../model/text/tree.ts';
import { allText } from '../asides.ts';
import { applicantsIn } from '../items.ts';
import { language } from '../language.ts';
import type { Publication } from '../publication.ts';
import { element, optionalText, textElement } from '../xml.ts';

/** Reads a bibliography's values and remembers which were read, so that all the others can be kept as closing text. */
export class FieldReader {
  readonly publication: Publication;
  readonly taken = new Set<Node>();
  /** B711, or the tag of those who stand for the applicants. */
  readonly applicantTag: string | undefined;
  /** How many priorities have been written. */
  priorities = 0;
  private readonly byName = new Map<string, Node[]>();
  private readonly positions = new Map<Node, number>();

  constructor(sdobi: Node, publication: Publication) {
    this.publication = publication;
    this.applicantTag = applicantsIn(sdobi, publication.office)[0]?.rule.name;
    this.index(sdobi);
  }

  private index(group: Node): void {
    group.children.forEach((node, position) => {
      this.positions.set(node, position);
      addUnder(this.byName, node.rule.name, node);
      if (node.rule.content === 'group') this.index(node);
    });
  }

  all(tag: string): Node[] {
    return this.byName.get(tag) ?? [];
  }

  /** The sibling at that distance after this node (or before it, if negative), provided that it has that name. */
  beside(node: Node, distance: number, name: string): Node | undefined {
    const other = node.parent?.children[(this.positions.get(node) ?? Number.NaN) + distance];
    return other?.rule.name === name ? other : undefined;
  }

  /** The value with its padding, of the node or of the one at a path below it. */
  padded(from: Node | undefined, ...path: string[]): string {
    const node = path.reduce(child, from);
    if (!node) return '';
    this.taken.add(node);
    const text = allText(node);
    return isBlank(text) ? '' : text;
  }

  text(from: Node | undefined, ...path: string[]): string {
    return this.padded(from, ...path).trim();
  }

  /** Reads only a plain language code. Anything longer is left for the closing text, since an attribute would hide it. */
  language(node: Node | undefined): string {
    return /^\s*[a-z]{1,3}\s*$/i.test(textOf(node)) ? language(this.text(node)) : '';
  }

  /** The element, or nothing where there is no value. */
  optional(name: string, from: Node | undefined, ...path: string[]): string {
    return optionalText(name, this.text(from, ...path));
  }

  /** The element, empty where there is no value. */
  required(name: string, from: Node | undefined, ...path: string[]): string {
    return textElement(name, this.text(from, ...path));
  }
}

interface DocumentId {
  country: string;
  number: string;
  kind?: string;
  name?: string;
  date?: string;
}

export const documentIdElement = ({ country, number, kind = '', name = '', date = '' }: DocumentId): string =>
  element(
    'document-id',
    textElement('country', country) +
      textElement('doc-number', number) +
      optionalText('kind', kind) +
      optionalText('name', name) +
      optionalText('date', date),
  );

/** How one B tag is written: as the element `name`, the `sequence`th of its kind, or not at all. */
export type Write = (reader: FieldReader, node: Node, name: string, sequence: number) => string;
