import { StringBuilder } from '../../model/text/string-builder.ts';
import { attribute, type Node } from '../../model/text/tree.ts';
import { attr, escapeText } from './xml.ts';

// The parsers let neither U+FFFE nor U+FFFF into a text, so these can mark what is settled only at the end.

/** Becomes a space, if words would otherwise run together. */
export const GAP = '\uffff';
const POINTER = /\ufffe(\/?)(\d+)\ufffe/g;
const STORED = /\ufffe#(\d+)\ufffe/;
const GAP_OR_MARKUP = /\uffff|<!--.*?-->|<[^>]*>/sy;
const IN_WORD = /[\p{L}\p{Nd}]/u;

/** An id of the source. Those of footnotes and images are numbers, whose leading zeros may be dropped. */
export const keyOf = (id: string): string =>
  /^[\d.]/.test(id) ? id.replace(/(?<=^|\.)0+(?=\d)/g, '') : id.toUpperCase();

const sourceKey = (node: Node): string => keyOf(attribute(node, 'FN') || attribute(node, 'ID'));

/** References within a document, which may point ahead, or at nothing. */
export class Pointers {
  private readonly targets = new Map<string | Node, { id: string; label: string }>();
  private readonly pointers: { name: string; key: string | Node; isEmpty: boolean }[] = [];
  private readonly pointedAt = new Set<string | Node>();
  private readonly stored: string[] = [];

  /** Notes that a node was written as the element with this id. `label` is what an empty reference to it prints. */
  target(node: Node, id: string, label = ''): void {
    this.targets.set(node, { id, label });
    const key = sourceKey(node);
    if (key) this.targets.set(key, { id, label });
  }

  /** For a node that gets no element of its own. A reference to it leads to `other`, or else only prints its label. */
  alias(node: Node, other: Node | undefined, label: string): void {
    this.target(node, (other && this.targets.get(other)?.id) ?? '', label);
  }

  /** Wraps the content in a link element. It stays unwrapped if the target is never written or `name` is empty. */
  point(name: string, key: string | Node, content: string): string {
    const number = this.pointers.push({ name, key, isEmpty: content === '' }) - 1;
    this.pointedAt.add(key);
    const isKnown = this.targets.has(key);
    const mark = (slash: string): string => (isKnown ? this.tag(slash, number) : `\ufffe${slash}${number}\ufffe`);
    const xml = mark('') + content + mark('/');
    return content === '' ? GAP + xml + GAP : xml;
  }

  /**
   * Keeps whole lines of XML aside, and returns a short mark for them. The XML of a large table is then not copied for
   * each element around it, and never has to be one string.
   */
  store(lines: string): string {
    return `\ufffe#${this.stored.push(lines) - 1}\ufffe`;
  }

  /** The finished XML, in pieces: with what was stored, and with every reference and gap settled. */
  resolve(xml: string): string[] {
    return xml.split(STORED).flatMap((piece, i) => {
      if (i % 2 === 1) return this.resolve(this.stored[Number(piece)] as string);
      return withGaps(piece.replace(POINTER, (_, slash, number) => this.tag(slash, Number(number))));
    });
  }

  private tag(slash: string, number: number): string {
    const { name, key, isEmpty } = this.pointers[number] as Pointers['pointers'][number];
    const target = this.targets.get(key);
    // A footnote that has a reference in the source needs none where it stood.
    if (!target || (typeof key !== 'string' && key.rule.name === 'FOO' && this.pointedAt.has(sourceKey(key))))
      return '';
    if (slash) return name && target.id && `</${name}>`;
    return (name && target.id && `<${name}${attr('idref', target.id)}>`) + (isEmpty ? escapeText(target.label) : '');
  }
}

/** The last character of text ahead of `at`, past any tags. */
function textBefore(xml: string, at: number): string {
  let end = at;
  while (xml[end - 1] === '>') end = xml.lastIndexOf(xml.endsWith('-->', end) ? '<!--' : '<', end - 1);
  return xml[end - 1] ?? '';
}

/** Where text goes on after `at`, past any gaps and tags. */
function textAfter(xml: string, at: number): number {
  let end = at;
  for (GAP_OR_MARKUP.lastIndex = at; GAP_OR_MARKUP.test(xml); ) end = GAP_OR_MARKUP.lastIndex;
  return end;
}

/** Of the gaps between two runs of text, the first becomes a space if a word would otherwise run on. */
function withGaps(xml: string): string {
  const done = new StringBuilder();
  let from = 0;
  for (let gap = xml.indexOf(GAP); gap >= 0; gap = xml.indexOf(GAP, from)) {
    const next = textAfter(xml, gap);
    const space = IN_WORD.test(xml[next] ?? '') && textBefore(xml, gap) > ' ' ? ' ' : '';
    done.add(xml.slice(from, gap) + space + xml.slice(gap, next).replaceAll(GAP, ''));
    from = next;
  }
  return done + xml.slice(from);
}
