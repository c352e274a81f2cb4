import { isoDate } from '../../model/document/date.ts';
import { prefixOf, type RawComponent } from '../../model/document/raw-document.ts';
import type { Stated } from '../../model/document/stated.ts';
import { type Layout, Prefix } from '../prefix/prefix.ts';
import { st33Stated } from '../st33/stated.ts';
import { tiffHeaders } from '../st33/tiff-headers.ts';
import { ST35, st35Date } from './prefix.ts';

/** In a text record, Appendix 2 leaves the items that describe an image free for any use. */
const ST35_TEXT: Layout<string> = {
  ...Object.fromEntries(
    Object.entries(ST35).filter(([, [, position]]) => position < 138 || position === 146 || position > 210),
  ),
  other: ['26–33', 138, 8, 'C'],
  domesticUse3: ST35.domesticUse3,
  other2: ['36–46', 181, 30, 'C'],
};

export function st35Stated(component: RawComponent): Stated {
  const first = new Prefix(ST35, prefixOf(component));
  const layout = component.isText ? ST35_TEXT : ST35;
  const prefix = component.records.map((_, at) =>
    new Prefix(layout, prefixOf(component, at), at === 0 ? first.chars : undefined).items(),
  );
  const headers = first.raw('dataType') === 'F' ? tiffHeaders(component) : [];
  const inTiff = headers.length > 0 ? st33Stated(headers, 'tag999') : undefined;
  return {
    // The EPO puts a date in item 11, but that item is free for any use, and in a change record it is the bulletin's.
    publicationDate: inTiff?.publicationDate ?? null,
    date: st35Date(first),
    amendmentDate: isoDate(first.text('amendmentDate')),
    status: first.text('status'),
    revision: first.raw('revisory') === '1',
    correction: inTiff?.correction ?? '',
    component: first.raw('componentType') + first.raw('componentId'),
    componentStatus: first.text('componentStatus'),
    items: { prefix, ...inTiff?.items },
  };
}
