import { parseSgml } from '../../codecs/sgml/parse.ts';
import type { Frame } from '../../model/document/frame.ts';
import type { Identity } from '../../model/document/identity.ts';
import type { Options } from '../../model/result/options.ts';
import { ST32 } from '../../model/text/st32.ts';
import { writeBibliography } from './bibliography.ts';
import { docPage, millimetres } from './images.ts';
import { patentDocument, publicationOf } from './publication.ts';
import { attr, serial } from './xml.ts';

interface Input {
  identity: Identity;
  /** `YYYY-MM-DD`. */
  publicationDate: string | null;
  /** N, R, D or empty. */
  status: string;
  pages: { file: string; frame: Frame | null }[];
  biblio: Options['biblio'];
}

/** A document that is only images, as a list of `doc-page`. */
export function facsimileToSt36({ identity, publicationDate, status, pages, biblio }: Input): string {
  const date = publicationDate?.replaceAll('-', '') ?? '';
  const unreported = (): void => {};
  const noText = parseSgml('', ST32, unreported);
  const publication = { ...publicationOf(noText, identity), date, recordDate: date, status: status.trim() };
  // The DTD wants either a page or a bibliography.
  if (pages.length === 0)
    return patentDocument(publication, writeBibliography(noText, publication, [], biblio, unreported));
  const list = pages.map(({ file, frame }, i) => {
    const place = frame ? attr('pp', String(frame.page)) : '';
    const turned = frame?.rotation === 2 || frame?.rotation === 4 ? ' orientation="landscape"' : '';
    return `${docPage({ id: `page${serial(i + 1)}`, file, ...millimetres(frame) }, place + turned)}\n`;
  });
  return patentDocument(publication, list.join(''));
}
