import { placeOf, type Span } from '../../model/bytes/span.ts';
import type { DiagnosticLog } from '../../model/diagnostics/log.ts';
import type { Document } from '../../model/document/document.ts';
import type { Facts } from '../../model/document/facts.ts';
import type { Options } from '../../model/result/options.ts';
import { facsimileToSt36 } from './facsimile.ts';

const fourDigits = (number: number): string => String(number).padStart(4, '0');

/** A document that is only page images. `imageFiles` follows the order of `pictures`. */
export function facsimileDocument(
  { identity, pictures, stated: { publicationDate, status } }: Document,
  biblio: Options['biblio'],
  log: DiagnosticLog,
): { xml: string; facts: Facts; imageFiles: string[] } {
  // ST.35 item 8 may simply count up, and then it counts the pages.
  if (pictures.every(({ component, frame }) => component.format === 'st35' && frame.page === 0)) {
    for (const picture of pictures) picture.frame = { ...picture.frame, page: picture.frame.frame, frame: 0 };
  }

  // Of several images for one place the last has the plain name, since it may be a replacement.
  const later = new Map<string, number>();
  const named = pictures.toReversed().map((picture) => {
    const { component, frame, extension } = picture;
    const name = `page${fourDigits(frame.page)}${frame.frame > 0 ? `-${fourDigits(frame.frame)}` : ''}`;
    const others = later.get(name) ?? 0;
    later.set(name, others + 1);
    const replaced = others > 0 && component.format === 'st33';
    const file = `${name}${others > 0 ? `~${others + 1}` : ''}.${extension}`;
    if (replaced)
      log.add('frame-replaced', `The earlier one is ${file}.`, () => placeOf(component.records[0] as Span[]));
    picture.replaced = replaced;
    return { picture, file };
  });
  named.reverse();

  const pages = named
    .filter(({ picture }) => (picture.image || picture.kept) && !picture.replaced)
    .map(({ picture, file }) => ({ file, frame: picture.frame }))
    .sort((a, b) => a.frame.page - b.frame.page || a.frame.frame - b.frame.frame);
  return {
    xml: facsimileToSt36({ identity, publicationDate, status, pages, biblio }),
    facts: { publicationDate },
    imageFiles: named.map(({ file }) => file),
  };
}
