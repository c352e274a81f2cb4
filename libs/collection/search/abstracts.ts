// An abstract is several times as long as a whole index entry, so it is read from the document's XML.

import { TextDecoder } from 'node:util';
import { xmlEncoding } from '../../codecs/xml/decode.ts';
import { parseXml } from '../../codecs/xml/parse.ts';
import { textOf } from '../../model/publication/text.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { StoredFile } from '../../model/result/reading.ts';

const ABSTRACT = /<abstract[ >].*?<\/abstract>/gs;
const AFTER_ABSTRACTS = /<(?:description|claims)[ >]/;
const LONGEST_TAG = '<description '.length;
const IMAGE = /<img [^>]*\/>/g;

/** The abstracts in every language. The XML is read only up to its description or claims. */
export async function abstractsOf(
  { searchable, files }: DocumentRecord,
  open: (path: string) => Promise<StoredFile>,
): Promise<string[]> {
  const file = searchable?.abstract.length && files.find(({ path }) => path.endsWith('.xml'));
  if (!file) return [];
  let decoder: TextDecoder | undefined;
  let xml = '';
  for await (const chunk of (await open(file.path)).read()) {
    const unsearched = Math.max(0, xml.length - LONGEST_TAG);
    decoder ??= new TextDecoder(xmlEncoding(chunk));
    xml += decoder.decode(chunk, { stream: true });
    if (AFTER_ABSTRACTS.test(xml.slice(unsearched))) break;
  }
  return (xml.match(ABSTRACT) ?? []).flatMap((element) => parseXml(element.replace(IMAGE, ' ')) ?? []).map(textOf);
}
