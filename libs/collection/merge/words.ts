// The words that OCR finds in a collection are stored as hOCR among the files of each reading that holds the pages.
// From then on they are checked, copied and removed like any other file of it.
import { text } from 'node:stream/consumers';
import { type Hocr, type HocrPage, readHocr, writeHocr } from '../../codecs/ocr/hocr.ts';
import { documentId } from '../../model/document/identity.ts';
import { isHocrFile } from '../../model/document/ocr.ts';
import { groupBy } from '../../model/group.ts';
import { by } from '../../model/sort/by.ts';
import { newFile } from '../derive/delivered.ts';
import { pictureOf } from '../derive/readings/best.ts';
import { nameOf } from '../entries.ts';
import type { CollectedFile, Reading } from '../format.ts';
import type { Storage } from '../storage.ts';
import { LostFile, readChecked } from './number.ts';

/** What may have words for the readings of one number. */
export interface Offered {
  /** Where the hOCR of pages that have just been read is. */
  newWords: string[];
  /** The readings that leave, because their medium is removed or has been converted again. */
  leaving: Reading[];
  /** The files that people have corrected. Such a page belongs to no reading, so each takes its words. */
  corrected: CollectedFile[];
}

const hocrFilesOf = ({ files }: Reading): CollectedFile[] => files.filter(({ path }) => isHocrFile(path));
const pagesOf = ({ files }: Reading): CollectedFile[] => files.filter(({ image }) => image);

const unlessLost = (error: unknown): undefined => {
  if (!(error instanceof LostFile)) throw error;
};

async function runsIn(files: CollectedFile[], storage: Storage): Promise<Hocr[]> {
  const runs: Hocr[] = [];
  for (const file of files) {
    const data = await readChecked(storage, file).catch(unlessLost);
    if (data) runs.push(readHocr(data.toString()));
  }
  return runs;
}

/** Another release may write the same picture with other tags. Gives the new checksum for each old one. */
async function rewrittenPages(old: Reading, readings: Reading[], storage: Storage): Promise<Map<string, string>> {
  const picture = (file: CollectedFile): Promise<string | undefined> =>
    pictureOf(file, (each) => readChecked(storage, each)).catch(unlessLost);
  const pages = readings.filter(({ medium }) => medium === old.medium).flatMap(pagesOf);
  const checksums = new Map<string, string>();
  for (const before of pagesOf(old).filter(({ sha256 }) => !pages.some((page) => page.sha256 === sha256))) {
    for (const now of pages.filter((page) => nameOf(page) === nameOf(before))) {
      const was = await picture(before);
      if (was && was === (await picture(now))) checksums.set(before.sha256, now.sha256);
    }
  }
  return checksums;
}

/** Words that came with a conversion have a `medium`, and leave with it. A new conversion finds them again. */
async function inheritedRuns(old: Reading, readings: Reading[], storage: Storage): Promise<Hocr[]> {
  const files = hocrFilesOf(old).filter(({ medium }) => !medium);
  if (files.length === 0) return [];
  const rewritten = await rewrittenPages(old, readings, storage);
  return (await runsIn(files, storage)).map((run) => ({
    ...run,
    pages: run.pages.map((page) => ({ ...page, sha256: rewritten.get(page.sha256) ?? page.sha256 })),
  }));
}

/** Keeps for each page the words of the run that knew most languages, in a file for each engine and set of languages. */
async function give(reading: Reading, offered: Hocr[], checksums: Set<string>, storage: Storage): Promise<void> {
  const own = await runsIn(hocrFilesOf(reading), storage);
  const runs = [...own, ...offered].sort(by(({ languages }) => -languages.length));
  const all = groupBy(
    runs.flatMap((run) => run.pages.map((page) => ({ run, page }))),
    ({ page }) => page.sha256,
  );
  const best = [...checksums].flatMap((sha256) => all.get(sha256)?.[0] ?? []);
  if (best.every(({ run }) => own.includes(run))) return;

  const id = documentId(reading);
  const files: CollectedFile[] = [];
  for (const same of groupBy(best, ({ run }) => `${run.engine} ${run.languages}`).values()) {
    const pages: HocrPage[] = same.map(({ page }) => page);
    const data = Buffer.from(writeHocr(id, { ...(same[0]?.run as Hocr), pages }));
    const name = files.length === 0 ? `${id}.hocr` : `${id}.${files.length + 1}.hocr`;
    files.push({ ...newFile(name, data, []).file, at: await storage.keep(data) });
  }
  reading.files = [...reading.files.filter(({ path }) => !isHocrFile(path)), ...files];
}

/** Changes the lists of files of those `readings` that gain words. */
export async function giveWords(readings: Reading[], offered: Offered, storage: Storage): Promise<void> {
  const runs: Hocr[] = [];
  for (const at of offered.newWords) runs.push(readHocr(await text(storage.read(at))));
  for (const old of offered.leaving) runs.push(...(await inheritedRuns(old, readings, storage)));
  if (runs.length === 0) return;
  for (const reading of readings) {
    const checksums = new Set([...pagesOf(reading), ...offered.corrected].map(({ sha256 }) => sha256));
    await give(reading, runs, checksums, storage);
  }
}
