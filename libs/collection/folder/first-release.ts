// The index of a result of release 1.0.0 does not say how an update changes a publication, so that is read from its XML.
import { createReadStream } from 'node:fs';
import { appendFile, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isoDate } from '../../model/document/date.ts';
import { LIMITS } from '../../model/limits.ts';
import { resultFile } from '../../model/result/file.ts';
import { type DocumentRecord, INDEX_PATH, type Manifest } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { isCollection } from '../format.ts';

/** As `addUpdates` reads the SGML. With `--biblio ice` there are no B tags, and only the status is found. */
function complete(record: DocumentRecord, xml: string): void {
  const status = /<ep-patent-document [^>]* status="([a-z])"/.exec(xml)?.[1]?.toUpperCase();
  if (!status) return;
  record.recordStatus = status;
  const text = (tag: string): string =>
    new RegExp(`<${tag}(?: [^>]*)?>(?:<date>)?([^<]*)`).exec(xml)?.[1]?.trim() ?? '';
  const isMarked = (tag: string, statuses: string): boolean =>
    new RegExp(`<ep-chg [^>]*btag="${tag}"[^>]* status="[${statuses}]"`).test(xml);
  if (!record.priorities && isMarked('B3\\d\\d', 'd')) record.deletesPriorities = true;
  if (record.office === 'EP' && record.kind === 'A2' && !record.exception && isMarked('B880', 'nr')) {
    if (!/<B880.*?<bnum>000000</.test(xml)) record.searchReportDate = isoDate(text('B880')) ?? undefined;
  }
  if (status === 'C' && text('B151') === 'DL') {
    record.cancels = isoDate(text('B152')) ?? undefined;
    if (!record.cancels) record.exception = 'D';
    return;
  }
  const isRenamed = isMarked('B130', 'nr') && record.exception !== 'D';
  const [from, to] = status === 'C' ? [text('B132EP'), text('B133EP')] : [record.kind, isRenamed ? text('B130') : ''];
  if (to && from !== to && from[0] === to[0]) record.kindChange = { from, to };
}

/** Completes the index of a copy in `folder`, wherever an entry states no status. */
export async function completeIndex(folder: string, manifest: Manifest): Promise<void> {
  if (isCollection(manifest)) return;
  const [index, next] = [join(folder, INDEX_PATH), join(folder, `${INDEX_PATH}.next`)];
  await writeFile(next, '');
  for await (const records of parseIndex(createReadStream(index))) {
    for (const record of records) {
      const [xml] = record.files;
      if (xml && !record.recordStatus) complete(record, await readFile(join(folder, xml.path), 'utf8'));
    }
    await appendFile(next, records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  }
  await rename(next, index);
}

/** A manifest of 1.0.0 lists only the first 1,000 files that belong to no document. This adds the rest. */
export async function listAllKept(folder: string, manifest: Manifest): Promise<void> {
  for (const kind of ['rejected', 'extras'] as const) {
    const listed = new Set(manifest[kind].map(({ path }) => path));
    const input = listed.size >= LIMITS.listed && manifest[kind].at(-1)?.input;
    for (const entry of input ? await readdir(join(folder, kind), { withFileTypes: true }) : []) {
      const path = `${kind}/${entry.name}`;
      if (!entry.isFile() || listed.has(path)) continue;
      const offset = Number(/-at-(\d+)\.bin$/.exec(path)?.[1] ?? 0);
      manifest[kind].push({ ...resultFile(path, await readFile(join(folder, path))), input: input as string, offset });
    }
  }
}
