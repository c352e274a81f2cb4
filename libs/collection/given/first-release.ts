// The index of a result of release 1.0.0 does not say how an update changes a publication, so that is read from its XML.
import { isoDate } from '../../model/document/date.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import { type Arrival, readIfThere, type StorageReader } from '../storage.ts';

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

/** Adds to the entries of such a result what later releases state. */
export async function completeEntries(
  entries: DocumentRecord[],
  { manifest, at }: Arrival,
  storage: StorageReader,
): Promise<void> {
  if (manifest.unreelVersion) return;
  for (const entry of entries) {
    const [file] = entry.files;
    const xml = file && !entry.recordStatus && (await readIfThere(storage, at(file.path)));
    if (xml) complete(entry, String(xml));
  }
}
