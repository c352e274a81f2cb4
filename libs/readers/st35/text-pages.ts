import { bytesOf } from '../../model/bytes/span.ts';
import { decodeText } from '../../model/charset/decode.ts';
import type { Document } from '../../model/document/document.ts';
import { dataOf, type RawComponent, type RawDocument } from '../../model/document/raw-document.ts';
import type { Stated } from '../../model/document/stated.ts';
import { textPageNumber } from '../../model/updates/update.ts';
import { isWhole, unreported } from '../pictures.ts';

const TEXT = 'TXT';

/**
 * The SGML of each page, where a text comes as one component for each page (paragraph 12a), or where a record replaces
 * some pages of such a text. `stated` is what each of the components states.
 */
export function textPagesOf(raw: RawDocument, texts: RawComponent[], stated: Stated[]): Document['textPages'] {
  const { encoding, identity } = raw;
  if (!encoding || !stated.every(({ component }) => component.startsWith(TEXT))) return undefined;
  const numbers = stated.map(({ component }) => textPageNumber(Number(component.slice(TEXT.length))));
  const mayBeReplacedPage = stated.some(({ status, componentStatus }) => status === 'R' || componentStatus === 'R');
  if (numbers.every((number) => number === 1) && !mayBeReplacedPage) return undefined;
  if (texts.length === 0 || !texts.every(isWhole) || new Set(numbers).size < numbers.length) return undefined;

  const pages = texts.map((component, at) => ({
    page: numbers[at] as number,
    sgml: decodeText(bytesOf(dataOf(component)), encoding, identity.office, unreported),
  }));
  // A first page by itself differs from a whole text in that it does not end.
  const [first] = pages;
  const isWholeText =
    pages.length === 1 && first?.page === 1 && (!/<PATDOC/i.test(first.sgml) || /<\/PATDOC/i.test(first.sgml));
  return isWholeText ? undefined : pages;
}
