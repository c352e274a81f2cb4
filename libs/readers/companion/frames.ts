// ST.32 refers to an embedded image by document number, page and frame. A TIFF of ST.35 Appendix 4 has the same three
// in its tags.
import type { InputFile } from '../../media/input-file.ts';
import { documentId } from '../../model/document/identity.ts';
import { selfDescription } from '../st40/self-description.ts';

export const numbersImages = (text: string): boolean => /<EMI\s(?:[^<>]*\s)?ID\s*=\s*["']?\d+\.\d/i.test(text);

/** The id of the document that a TIFF's tags say it is embedded in. A whole page is not an embedded image. */
export async function documentOfFrame(file: InputFile): Promise<string | null> {
  const own = file.kind === 'tiff' ? await selfDescription(file, false) : null;
  return own?.frame ? documentId(own.identity) : null;
}
