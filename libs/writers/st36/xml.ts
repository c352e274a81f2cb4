const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escapeOne = (character: string): string => ESCAPES[character] ?? ' ';

/** For text that holds only characters that XML allows, as the SGML parser's does. */
export const escapeText = (text: string): string => text.replace(/[&<>]/g, escapeOne);

/** ` name="value"`. A value may come straight from a tape prefix, so what XML forbids becomes a space. */
export function attr(name: string, value: string): string {
  return ` ${name}="${value.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, escapeOne)}"`;
}

export const optionalAttr = (name: string, value: string): string => (value === '' ? '' : attr(name, value));

export const element = (name: string, content: string, attributes = ''): string =>
  content === '' ? `<${name}${attributes}/>` : `<${name}${attributes}>${content}</${name}>`;

export const textElement = (name: string, text: string, attributes = ''): string =>
  element(name, escapeText(text), attributes);

export const optionalText = (name: string, text: string): string => (text === '' ? '' : textElement(name, text));

/** A comment may not hold two hyphens in a row. */
export const comment = (text: string): string => `<!-- ${text.replace(/-(?=-)/g, '- ')} -->`;

export const serial = (number: number, digits = 4): string => String(number).padStart(digits, '0');
