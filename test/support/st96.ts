import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { parseXml } from '../../libs/codecs/xml/parse.ts';
import type { DocumentRecord } from '../../libs/model/result/format.ts';
import { toSt96 } from '../../libs/writers/st96/publication.ts';
import { shared } from './needs.ts';
import { TAG } from './words.ts';

/** Some ST.36 as ST.96, under an index entry that says only what `entry` does. */
export function st96(st36: string | undefined, entry: Partial<DocumentRecord> = {}) {
  const identity = { id: 'EP9000001A1', office: 'EP', number: '9000001', kind: 'A1', publicationDate: '1999-01-06' };
  const result = toSt96({ ...identity, ...entry } as DocumentRecord, st36 ? parseXml(st36) : undefined);
  return { ...result, xml: result.files[0].xml };
}

/** What xmllint has against some files, by WIPO's schema. */
export function schemaFaultsIn(paths: string[]): string {
  const schema = shared('schemas/st96/PatentPublication_V6_0.xsd');
  const { stderr } = spawnSync('xmllint', ['--nonet', '--noout', '--schema', schema, ...paths], { encoding: 'utf8' });
  const lines = stderr.trim().split('\n');
  const faults = lines.filter((line) => !line.endsWith(' validates'));
  return faults.length === 0 && lines.length !== paths.length
    ? 'xmllint passed over a file'
    : faults.slice(0, 12).join('\n');
}

export function schemaFaults(documents: string[], folder: string): string {
  const paths = documents.map((_, index) => join(folder, `${index}.xml`));
  for (const [index, path] of paths.entries()) writeFileSync(path, documents[index]);
  return schemaFaultsIn(paths);
}

const IN_LINE =
  /^(mathml:(m[ino]|mtext|mrow|mstyle|math)|pat:ClaimReference|com:(B|I|U|O|Ins|Del|Su[bp]2?|SmallCapital|(Figure|Cross)Reference|Math|ChemicalFormulae|InlineFormula))$/;

/** Elements whose text is one of ST.96's own terms, or an attribute of the ST.36. */
const NOT_SOURCE_TEXT = /((?<!Entity)Category|Measure|:FileName|:Alt|:FigureNumber)$/;

/**
 * The characters of an ST.96 file, less its comments, for `wordFaults`. Dates are spelt as in ST.36 again. `coded` is
 * what ST.36 has as text and ST.96 as an attribute.
 */
export function st96Text(xml: string): { text: string; coded: string } {
  let [text, coded] = ['', ''];
  const open: string[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    open.push(name);
    text += IN_LINE.test(name) ? TAG : ' ';
    if (name === 'pat:InventionTitle') coded += ` ${attributes['com:languageCode'] ?? ''}`;
    if (attributes['pat:citingPartyCategory']) coded += ` cited by ${attributes['pat:citingPartyCategory']}`;
  });
  parser.on('closetag', ({ name }) => {
    open.pop();
    text += IN_LINE.test(name) ? TAG : ' ';
  });
  parser.on('text', (data) => {
    const name = open.at(-1) ?? '';
    if (name.endsWith('Date') && data.trim()) text += data.replaceAll('-', '').padEnd(8, '0');
    else if (!NOT_SOURCE_TEXT.test(name) && !(name === 'pat:ClaimNumber' && open.at(-2) === 'pat:Claim')) text += data;
  });
  parser.write(xml).close();
  return { text, coded };
}
