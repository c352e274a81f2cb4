import type { Carrier, Items, Stated } from '../../model/document/stated.ts';
import { Prefix } from '../prefix/prefix.ts';
import {
  isVersion2,
  ST33_VERSION_1,
  type St33Prefix,
  st33Correction,
  st33Date,
  st33PublicationDate,
} from './prefix.ts';

const itemsOf = (prefix: St33Prefix): Items =>
  (isVersion2(prefix) ? prefix : new Prefix(ST33_VERSION_1, prefix.bytes, prefix.chars)).items();

/** From the prefixes of a frame's records, or the headers in a TIFF's pages. There is at least one. */
export function st33Stated(prefixes: St33Prefix[], carrier: Carrier): Stated {
  const first = prefixes[0] as St33Prefix;
  return {
    publicationDate: st33PublicationDate(first),
    date: st33Date(first),
    amendmentDate: null,
    status: first.text('status'),
    revision: first.raw('revisory') === '1',
    correction: st33Correction(first),
    component: `${first.number('page')}.${first.number('frame')}`,
    componentStatus: first.text('frameStatus'),
    items: { [carrier]: prefixes.map(itemsOf) },
  };
}
