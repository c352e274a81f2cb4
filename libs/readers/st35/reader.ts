import { bytesOf } from '../../model/bytes/span.ts';
import type { Frame } from '../../model/document/frame.ts';
import { dataOf, prefixOf, type RawComponent } from '../../model/document/raw-document.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reader } from '../reader.ts';
import { findDocument } from '../sgml/markup.ts';
import { st35Pictures } from './pictures.ts';
import { ST35, st35Frame } from './prefix.ts';
import { st35Stated } from './stated.ts';

const ofType = (texts: RawComponent[], type: string): RawComponent[] =>
  texts.filter((text) => new Prefix(ST35, prefixOf(text)).text('componentType') === type);

const frameOf = (component: RawComponent): Frame => st35Frame(new Prefix(ST35, prefixOf(component)));

/**
 * Whether there is an OCR text for each page: its id matches an image's page or id, or the ids count through both and
 * the numbers of each are equal.
 */
function isByPage(ocr: Frame[], images: Frame[]): boolean {
  const placeOf = ({ page, frame }: Frame): string => (page > 0 ? `page ${page}` : `number ${frame}`);
  const places = new Set(images.map(placeOf));
  const countsUp = [...ocr, ...images].every(({ page }) => page === 0);
  return ocr.some((text) => places.has(placeOf(text))) || (countsUp && ocr.length === images.length);
}

export const st35: Reader = {
  name: 'st35',
  label: 'ST.35',
  noun: 'records',
  component: {
    format: 'st35',
    pictures: st35Pictures,
    stated: st35Stated,
    /**
     * The text is the components of type TXT. Failing those it is the OCR components, unless they hold only the words
     * of each page.
     */
    texts(texts, all) {
      const main = ofType(texts, 'TXT');
      if (main.length > 0) return main;
      const ocr = ofType(texts, 'OCR');
      if (ocr.length === 0 || ocr.some((text) => findDocument(bytesOf(dataOf(text))))) return ocr;
      const images = all.filter(({ isText }) => !isText);
      return isByPage(ocr.map(frameOf), images.map(frameOf)) ? [] : ocr;
    },
  },
};
