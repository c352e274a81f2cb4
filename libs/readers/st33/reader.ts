import { prefixOf } from '../../model/document/raw-document.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reader } from '../reader.ts';
import { st33Picture } from './pictures.ts';
import { ST33, st33Date, st33PublicationDate } from './prefix.ts';

export const st33: Reader = {
  name: 'st33',
  label: 'ST.33',
  noun: 'records',
  component: {
    format: 'st33',
    pictures: (reading) => [st33Picture(reading)],
    stated(first) {
      const prefix = new Prefix(ST33, prefixOf(first));
      const [status, missing] = [prefix.text('status'), prefix.text('frameStatus') === 'M'];
      return { publicationDate: st33PublicationDate(prefix), date: st33Date(prefix), status, missing };
    },
  },
};
