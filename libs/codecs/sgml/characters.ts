import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { StringBuilder } from '../../model/text/string-builder.ts';
import { entity } from './entities.ts';

/** This many control characters in a row have overwritten text, so a space keeps the words around them apart. */
const OVERWRITTEN_RUN = 4;

// Alternatives: a line end, a reference, an ampersand, and what XML 1.0 forbids (with /u, only lone surrogates).
const SPECIAL =
  /(\r\n?|[\n\x85])|&(#\d{1,8}|#[xX][\da-fA-F]{1,6}|#[A-Za-z]{2,5}|(?:b\.)?[A-Za-z][A-Za-z\d]{0,31})(;?)|&|[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]{1,4096}/gu;

/** Text without any of these can be copied as it is. */
const NEEDS_READING = /[\0-\x08\v-\x1f&\x85\ud800-\udfff\ufffe\uffff]| \n/;

const isXmlCharacter = (code: number): boolean =>
  code < 0x20
    ? code === 0x09 || code === 0x0a
    : code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff && code !== 0xfffe && code !== 0xffff);

/** The function characters of ST.32's SGML declaration (Annex A). RS, the start of a record, is not data. */
const FUNCTIONS = new Map(Object.entries({ '#RE': '\n', '#RS': '', '#SPACE': ' ', '#TAB': '\t' }));

function referenced(name: string): string | null {
  if (name[0] !== '#') return entity(name);
  const named = FUNCTIONS.get(name.toUpperCase());
  if (named !== undefined) return named;
  const code = Number(`0${name.slice(1)}`);
  if (code === 0x0d) return '\n';
  return isXmlCharacter(code) ? String.fromCodePoint(code) : null;
}

/**
 * Turns one document's source text into characters that XML can carry. Every line end becomes LF, and loses the
 * spaces that filled its line up.
 */
export class CharacterReader {
  private readonly report: Report;

  constructor(report: Report) {
    this.report = report;
  }

  read(source: string, at: number): string {
    if (!NEEDS_READING.test(source)) return source;
    const text = new StringBuilder();
    let from = 0;
    for (const match of source.matchAll(SPECIAL)) {
      const { 0: special, 1: lineEnd, index } = match;
      let end = index;
      while (lineEnd && end > from && source[end - 1] === ' ') end--;
      text.add(source.slice(from, end));
      from = index + special.length;
      if (lineEnd) text.add('\n');
      else if (special[0] === '&') text.add(this.reference(match, source[from], at + index));
      else text.add(this.forbidden(special, at + index));
    }
    return text + source.slice(from);
  }

  private reference([whole, , name, semicolon]: RegExpExecArray, next: string | undefined, at: number): string {
    // SGML allows the semicolon to be omitted, but `&part=2` is a web address.
    const character = name && (semicolon || next !== '=') ? referenced(name) : null;
    if (character !== null) return character;
    if (!semicolon) this.report('sgml-bare-delimiter', at, 'An & does not begin an entity reference.');
    else if (name?.[0] === '#') this.report('sgml-unknown-entity', at, `${whole} is not a character that XML allows.`);
    else this.report('sgml-unknown-entity', at, `The entity ${whole} is unknown.`);
    return whole;
  }

  private forbidden(run: string, at: number): string {
    // The form feed is in the EPO's character set, and separates words.
    const controls = run.replace(/[\f\v]/g, '').length;
    // Whether they are noise is judged when the text is decoded.
    const code = run.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    this.report('sgml-forbidden-character', at, `The text holds the character U+${code}.`);
    return controls < run.length || controls >= OVERWRITTEN_RUN ? ' ' : '';
  }
}
