const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escapeOne = (character: string): string => ESCAPES[character] ?? ' ';
const SHORT = 12;

/** For text that holds only characters that XML allows, as the SGML parser's does. */
export function escapeText(text: string): string {
  // Most values are a few characters long, and a loop is done with those before a search has started. In long
  // ones, three searches for a character are many times as fast as one for a class.
  const { length } = text;
  if (length > SHORT) {
    return text.includes('&') || text.includes('<') || text.includes('>') ? text.replace(/[&<>]/g, escapeOne) : text;
  }
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x26 || code === 0x3c || code === 0x3e) return text.replace(/[&<>]/g, escapeOne);
  }
  return text;
}

/** ` name="value"`. A value may come straight from a tape prefix, so what XML forbids becomes a space. */
export function attr(name: string, value: string): string {
  const safe = /[^ !#-%'-;=?-~]/.test(value) ? value.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, escapeOne) : value;
  return ` ${name}="${safe}"`;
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
