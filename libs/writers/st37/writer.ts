import { escapeText } from '../st36/xml.ts';
import type { Definition } from './definition.ts';
import type { Entry } from './entry.ts';

/** Which optional elements a list has. Every line of the text form must have the same columns. */
export interface Layout {
  exceptions: boolean;
  applications: boolean;
  searchable: boolean;
}

/** One form of the file: the head, then each entry, then the tail. */
export interface FormWriter {
  head(definition: Definition): string;
  entry(entry: Entry, layout: Layout): string;
  tail: string;
  /** A sentence that says what the form cannot hold of this entry, if anything. */
  loses?(entry: Entry): string | undefined;
}

/** An element around `content`, which is markup, or nothing where there is no content. */
export function optional(name: string, content: string | string[] | null | undefined): string {
  const inside = Array.isArray(content) ? content.join('') : content;
  return inside ? `<${name}>${inside}</${name}>` : '';
}

export function lines(parts: string[]): string {
  return `${parts.filter(Boolean).join('\n')}\n`;
}

export function texts(name: string, list: Iterable<string>): string[] {
  return [...list].map((text) => optional(name, escapeText(text)));
}
