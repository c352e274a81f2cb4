import { prefixOf } from '../../model/document/raw-document.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reader } from '../reader.ts';
import { st33Picture } from './pictures.ts';
import { ST33 } from './prefix.ts';
import { st33Stated } from './stated.ts';

export const st33: Reader = {
  name: 'st33',
  label: 'ST.33',
  noun: 'records',
  component: {
    format: 'st33',
    pictures: (reading) => [st33Picture(reading)],
    stated: (frame) =>
      st33Stated(
        frame.records.map((_, at) => new Prefix(ST33, prefixOf(frame, at))),
        'prefix',
      ),
  },
};
