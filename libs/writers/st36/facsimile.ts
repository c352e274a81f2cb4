import { parseSgml } from '../../codecs/sgml/parse.ts';
import type { Frame } from '../../model/document/frame.ts';
import type { Identity } from '../../model/document/identity.ts';
import type { Stated } from '../../model/document/stated.ts';
import type { Options } from '../../model/result/options.ts';
import { ST32 } from '../../model/text/st32.ts';
import { writeBibliography } from './bibliography.ts';
import { docPage, isLandscape, MARKS, millimetres, orientation } from './images.ts';
import { patentDocument, publicationOf } from './publication.ts';
import { attr, optionalAttr, serial } from './xml.ts';

export interface Page {
  file: string;
  frame: Frame | null;
  status?: string;
  /** The file of its OCR text. */
  ocr?: string;
}

interface Input {
  identity: Identity;
  stated: Stated;
  pages: Page[];
  biblio: Options['biblio'];
}

/** A document that is only images, as a list of `doc-page`. */
export function facsimileToSt36({ identity, stated, pages, biblio }: Input): string {
  const { publicationDate, status } = stated;
  const date = publicationDate?.replaceAll('-', '') ?? '';
  const ignore = (): void => {};
  const noText = parseSgml('', ST32, ignore);
  const publication = {
    ...publicationOf(noText, identity),
    date,
    recordDate: date,
    status: /^[A-Z]$/.test(status) ? status : '',
  };
  // The DTD wants either a page or a bibliography.
  if (pages.length === 0)
    return patentDocument(publication, stated, [writeBibliography(noText, publication, [], biblio, ignore).xml]).join(
      '',
    );
  const list = pages.map(({ file, frame, status, ocr = '' }, i) => {
    const page = frame ? attr('pp', String(frame.page)) : '';
    const turned = orientation(isLandscape(frame));
    return `${docPage({ id: `page${serial(i + 1)}`, file, ...millimetres(frame) }, page + turned + optionalAttr('alt', MARKS[status ?? ''] ?? '') + optionalAttr('ocr', ocr))}\n`;
  });
  return patentDocument(publication, stated, list).join('');
}
