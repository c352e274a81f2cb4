// A text may come as one component for each page, and a later record may replace or delete some of them (ST.35
// paragraph 12a, item 16). A page may start in the middle of a sentence, so its SGML is put among that of the other
// pages, and the whole is converted again.
import { CATALOGUE } from '../../model/diagnostics/catalogue.ts';
import { type Diagnostic, diagnostic, type Report } from '../../model/diagnostics/diagnostic.ts';
import { UNSTATED } from '../../model/document/stated.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { Applied } from '../../model/updates/apply.ts';
import { wholeTextOf } from '../../model/updates/publication.ts';
import { isPageOfText } from '../../model/updates/texts.ts';
import { TEXT_PAGES_FILE, type Update } from '../../model/updates/update.ts';
import { first } from '../../model/xml/tree.ts';
import { textReader } from '../../readers/readers.ts';
import { treeToSt36 } from '../../writers/st36/from-tree.ts';
import { serial } from '../../writers/st36/xml.ts';
import { nameOf } from '../entries.ts';
import { type Delivered, newFile, type ReadFile } from './delivered.ts';
import { errorsOf } from './readings/mend.ts';
import { readXml } from './write/xml.ts';

/**
 * Makes a whole text of the first record in `records` that the rules could not apply for being only some pages, and
 * says whether there was one. Results of Unreel 1.1.0 do not have the SGML, so their conflict stays.
 */
export async function joinTextPages(all: Applied[], records: Delivered[], read: ReadFile): Promise<boolean> {
  for (const { publication } of all) {
    const text = wholeTextOf(publication);
    const update = publication.supplements.find(isPageOfText);
    const whole = text && update && (await withOtherPages(update, text, records, read));
    if (!whole) continue;
    records[update.source] = whole;
    return true;
  }
  return false;
}

async function pagesOf({ joined, xml, record }: Delivered, read: ReadFile): Promise<Map<number, string> | undefined> {
  if (joined) return joined.pages;
  // Pages by themselves lack some start and end tags. Any other error casts doubt on them.
  const isSound = errorsOf(record).every(({ code }) => code.startsWith('sgml-'));
  const file = isSound && xml.from[0]?.files.find((each) => nameOf(each) === TEXT_PAGES_FILE);
  if (!file) return undefined;
  const pages: { page: number; sgml: string }[] = JSON.parse(String(await read(file)));
  return new Map(pages.map(({ page, sgml }) => [page, sgml]));
}

async function withOtherPages(
  update: Update,
  text: Update,
  records: Delivered[],
  read: ReadFile,
): Promise<Delivered | undefined> {
  const [earlier, later] = [records[text.source], records[update.source]] as [Delivered, Delivered];
  const old = await pagesOf(earlier, read);
  const own = update.form === 'text' ? await pagesOf(later, read) : new Map<number, string>();
  if (!old || !own || later.joined || (update.form === 'facsimile' && update.isDamaged)) return undefined;
  // The update's pages that bring no text are deleted.
  const kept = [...old].filter(([page]) => !update.textPages?.includes(page));
  const pages = new Map([...kept, ...own].sort(([a], [b]) => a - b));

  const diagnostics: Diagnostic[] = [];
  const report: Report = (code, _, detail) =>
    void diagnostics.push(diagnostic(code, later.record.source.offset, detail));
  const sgml = [...pages.values()].join('');
  const images = later.images.filter(({ name, file }) => file.image && !name.includes('~'));
  const { xml, facts, imageFiles } = treeToSt36(
    {
      tree: textReader(sgml).parse(sgml, report),
      identity: earlier.record,
      stated: { ...UNSTATED, status: 'R' },
      images: images.map(({ file: { image = null } }) => ({
        type: 'EMI',
        id: serial(image?.page ?? 0) + serial(image?.frame ?? 0),
        extension: 'tif',
        frame: image,
      })),
      biblio: first((await readXml(earlier.xml, read)).root, 'bibliographic-data') ? 'ice' : 'sdobi',
    },
    report,
  );
  if (diagnostics.some(({ code }) => CATALOGUE[code].severity === 'error')) return undefined;

  const { id, office, number, kind, source, files, stated, marked, recordDate } = later.record;
  const delivery = { id, office, number, kind, source, files, stated, marked, recordDate };
  const record: DocumentRecord = {
    ...facts,
    ...delivery,
    status: 'converted',
    form: 'text',
    recordStatus: 'R',
    diagnostics,
  };
  return {
    ...later,
    record,
    xml: newFile(later.xml.name, xml, [...earlier.xml.from, ...later.xml.from]),
    images: images.map((image, at) => ({ ...image, name: imageFiles[at] as string })),
    joined: { pages, issued: text.issued },
  };
}
