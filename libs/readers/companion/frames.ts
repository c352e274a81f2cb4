// ST.32 knows an embedded image by its document's number, its page and its frame, and so does a TIFF of ST.35 Appendix 4.
import type { InputFile } from '../../media/input-file.ts';
import { documentId } from '../../model/document/identity.ts';
import { ownPlace } from '../st40/own-place.ts';

export const numbersImages = (text: string): boolean => /<EMI\s(?:[^<>]*\s)?ID\s*=\s*["']?\d+\.\d/i.test(text);

/** The document of which a file's own tags say that it is an embedded image. A whole page is none. */
export async function documentOfFrame(file: InputFile): Promise<string | null> {
  const own = file.kind === 'tiff' ? await ownPlace(file, false) : null;
  return own?.frame ? documentId(own.identity) : null;
}
