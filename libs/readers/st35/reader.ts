import { prefixOf, type RawComponent } from '../../model/document/raw-document.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reader } from '../reader.ts';
import { st35Pictures } from './pictures.ts';
import { ST35, st35Date } from './prefix.ts';

const ofType = (texts: RawComponent[], type: string): RawComponent[] =>
  texts.filter((text) => new Prefix(ST35, prefixOf(text)).text('componentType') === type);

export const st35: Reader = {
  name: 'st35',
  label: 'ST.35',
  noun: 'records',
  component: {
    format: 'st35',
    pictures: st35Pictures,
    stated(first) {
      // The EPO puts a date in item 11, but that item is free for any use, and in a change record it is the bulletin's.
      const prefix = new Prefix(ST35, prefixOf(first));
      const [status, missing] = [prefix.text('status'), prefix.text('componentStatus') === 'M'];
      return { publicationDate: null, date: st35Date(prefix), status, missing };
    },
    /** Those of type TXT, or failing those, what OCR made of it. */
    texts(texts) {
      const main = ofType(texts, 'TXT');
      return main.length > 0 ? main : ofType(texts, 'OCR');
    },
  },
};
