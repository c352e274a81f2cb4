import type { Recogniser } from '../../codecs/ocr/recogniser.ts';
import { mayHoldText } from '../../codecs/ocr/text/document.ts';
import type { OcrPage } from './files.ts';
import type { PageFile } from './pages.ts';

/** The words of each page: those that are `known`, or else those that the engine finds, if there is an engine. */
export function readPages(
  pages: (PageFile & { sha256: string })[],
  known: (page: PageFile & { sha256: string }) => OcrPage['recognised'] | undefined,
  recogniser?: Recogniser,
  onFailure?: (file: string, reason: string) => void,
): Promise<OcrPage[]> {
  const wordsOf = async (page: PageFile & { sha256: string }): Promise<OcrPage['recognised']> => {
    if (!recogniser || !mayHoldText(page.image.sections)) return null;
    const found = await recogniser.read(page.bytes, page.image);
    if (!('failure' in found)) return found;
    onFailure?.(page.name, found.failure);
    return null;
  };
  return Promise.all(
    pages.map(async (page) => ({
      file: page.name,
      sha256: page.sha256,
      sections: page.image.sections,
      recognised: known(page) ?? (await wordsOf(page)),
    })),
  );
}
