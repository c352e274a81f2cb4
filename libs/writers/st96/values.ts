// Single values of a bibliography. Each function gives nothing where the source has no value that the schema takes.

import { isoDate } from '../../model/document/date.ts';
import { lineOf } from '../../model/publication/text.ts';
import type { XmlElement } from '../../model/xml/tree.ts';
import { COUNTRIES, LANGUAGES, OFFICES } from './codes.ts';
import { type Attributes, type Element, element, text } from './element.ts';
import { attributeOf, first } from './source.ts';

/** An element that holds `characters` in place of the source's. */
export const stated = (name: string, characters: string, source?: XmlElement, attributes?: Attributes): Element =>
  element(name, text(characters, source), attributes);

export function value(name: string, node: XmlElement | undefined, attributes?: Attributes): Element | undefined {
  return lineOf(node) ? stated(name, lineOf(node), node, attributes) : undefined;
}

/** For a value that the schema requires: it is left empty where the source lacks it. */
export const required = (name: string, node: XmlElement | undefined): Element => value(name, node) ?? element(name);

export function matching(
  form: RegExp,
  name: string,
  node: XmlElement | undefined,
  attributes?: Attributes,
): Element | undefined {
  return form.test(lineOf(node)) ? value(name, node, attributes) : undefined;
}

export const quantity = (name: string, node: XmlElement | undefined, attributes?: Attributes): Element | undefined =>
  matching(/^\d{1,9}$/, name, node, attributes);

function listed(codes: ReadonlySet<string>, name: string, code: string, source?: XmlElement): Element | undefined {
  return codes.has(code) ? stated(name, code, source) : undefined;
}

export const office = (node: XmlElement | undefined, name = 'com:IPOfficeCode'): Element | undefined =>
  listed(OFFICES, name, lineOf(node).toUpperCase(), node);

/** ST.3 has XX for an office that is unknown. */
export const officeCode = (code: string): Element => stated('com:IPOfficeCode', OFFICES.has(code) ? code : 'XX');

export const country = (node: XmlElement | undefined, name = 'com:CountryCode'): Element | undefined =>
  listed(COUNTRIES, name, lineOf(node).toUpperCase(), node);

export function languageCode(code: string | undefined): string | undefined {
  return LANGUAGES.has(code?.toLowerCase() ?? '') ? code?.toLowerCase() : undefined;
}

export const language = (name: string, node: XmlElement | undefined): Element | undefined =>
  listed(LANGUAGES, name, lineOf(node).toLowerCase(), node);

export const idOf = (node: XmlElement): Attributes => ({ 'com:id': attributeOf(node, 'id') || undefined });

export const languageOf = (node: XmlElement): Attributes => ({
  'com:languageCode': languageCode(attributeOf(node, 'lang')),
});

/** The date in a node or in its `date`. ST.36 writes an unknown day or month as 00, and ST.96 leaves it out. */
export function date(name: string, holder: XmlElement | undefined): Element | undefined {
  const node = first(holder, 'date') ?? holder;
  const digits = lineOf(node);
  const [, year, month] = /^([12]\d{3})(?:0000|(0[1-9]|1[0-2])00)$/.exec(digits) ?? [];
  const written = isoDate(digits) ?? (month ? `${year}-${month}` : year);
  return written ? stated(name, written, node) : undefined;
}
