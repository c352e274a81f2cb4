import { bytesOf } from '../../model/bytes/span.ts';
import { dataOf, prefixOf, type RawComponent } from '../../model/document/raw-document.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reader } from '../reader.ts';
import { findDocument } from '../sgml/markup.ts';
import { st35Pictures } from './pictures.ts';
import { ST35 } from './prefix.ts';
import { st35Stated } from './stated.ts';

const ofType = (texts: RawComponent[], type: string): RawComponent[] =>
  texts.filter((text) => new Prefix(ST35, prefixOf(text)).text('componentType') === type);

export const st35: Reader = {
  name: 'st35',
  label: 'ST.35',
  noun: 'records',
  component: {
    format: 'st35',
    pictures: st35Pictures,
    stated: st35Stated,
    /** Those of type TXT, or failing those, what OCR made of it, unless that is the bare words of its pages. */
    texts(texts, all) {
      const main = ofType(texts, 'TXT');
      if (main.length > 0) return main;
      const ocr = ofType(texts, 'OCR');
      return all.length > texts.length && !ocr.some((text) => findDocument(bytesOf(dataOf(text)))) ? [] : ocr;
    },
  },
};
