// How much of a publication a record stands for, by what it says and by the files that are really there.
import pLimit from 'p-limit';
import type { DocumentRecord, ResultFile } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import { type Entry, SECTIONS, type Section } from '../../writers/st37/entry.ts';
import type { AssessedRecord, Merged } from '../../writers/st37/register/statement.ts';
import { HISTORY_PATH } from '../format.ts';
import type { ResultFiles } from '../results.ts';

/**
 * How far a copy is from the whole publication, best first. Of several copies the best counts, so the order also says
 * that a summary does not make up for a whole text whose files are gone.
 */
const LACK = {
  nothing: 0,
  images: 1,
  /** It is the whole document, but some of its files are gone. */
  filesOfWhole: 2,
  /** It is a bibliography, perhaps with an abstract. */
  summary: 3,
  /** It only reports a change. */
  notice: 4,
  /** It is a summary or a notice, and some of its files are gone. */
  files: 5,
  /** It is damaged, deleted or missing. */
  unusable: 6,
} as const;
const FILES_AT_ONCE = 32;

/**
 * `files`: some that the index lists are gone, or have another size. `images`: the text refers to images that never
 * came, or the sender marked a page as missing. `text`: there is no description, claims or abstract where the office has
 * them as text, or only a notice of a change.
 */
export const LACKS = ['files', 'images', 'text'] as const;
export type Lack = (typeof LACKS)[number];

/** Gives the merged entry the `lack` of its best copy. A mention in another publication's record counts as a notice. */
export function withLeastLack({ entry, sources, lacksPages }: Merged): Entry {
  let least: number = LACK.unusable;
  for (const { update, lack = LACK.nothing } of sources) {
    least = Math.min(least, update?.form === 'mention' ? LACK.notice : lack);
  }
  entry.lack = lacksPages ? Math.max(least, LACK.images) : least;
  return entry;
}

/** What the collection's copy lacks of the publication that the office lists. */
export function lackOf(listed: Entry, held: Entry): Lack | undefined {
  if (held.lack === LACK.files || held.lack === LACK.filesOfWhole) return 'files';
  if (held.lack === LACK.images) return 'images';
  if (held.lack === LACK.notice) return listed.exception || statesNoText(listed) ? undefined : 'text';
  const isAbsent = (section: Section): boolean =>
    Boolean(listed.searchable?.[section].some(Boolean)) && !held.searchable?.[section].length;
  const isWithoutText =
    held.lack === LACK.summary || (held.lack === LACK.nothing && !held.searchable?.description.length);
  return isWithoutText && SECTIONS.some(isAbsent) ? 'text' : undefined;
}

function statesNoText({ searchable }: Entry): boolean {
  return Object.values(searchable ?? { unknown: [''] }).every((languages) => languages.length === 0);
}

/** Whether the copy has neither pages nor any text beyond an abstract. */
export function isSummary({ lack, exception, searchable }: Entry): boolean {
  const hasText = searchable?.description.length || searchable?.claims.length;
  return !exception && !hasText && (lack === LACK.summary || lack === LACK.notice);
}

export async function* assess(
  batches: AsyncIterable<DocumentRecord[]>,
  files?: ResultFiles,
): AsyncGenerator<AssessedRecord[]> {
  const limited = pLimit(FILES_AT_ONCE);
  const isThere = ({ path, bytes }: ResultFile): Promise<boolean> | boolean =>
    !files || limited(async () => (await files.size(path)) === bytes);
  const historyOf = files && (await files.size(HISTORY_PATH)) !== null ? historyReader(files) : undefined;
  for await (const batch of batches) {
    const held = batch.map(async (record) => {
      const present = await Promise.all((record.files ?? []).map(isThere));
      return Object.assign(record, { lack: lackIn(record, present.every(Boolean)) });
    });
    const assessed = await Promise.all(held);
    // A collection's index entry may be that of a change, while the publication's own record is in the history.
    for (const record of historyOf ? assessed.filter(({ lack }) => lack === LACK.notice) : []) {
      if ((await historyOf?.(record.id))?.some((each) => each.status === 'converted' && !isNotice(each)))
        record.lack = LACK.summary;
    }
    yield assessed;
  }
}

/** Gives the history of each id that is asked for, which must be in the order of the index. */
function historyReader(files: ResultFiles): (id: string) => Promise<DocumentRecord[]> {
  const batches = parseIndex(files.read(HISTORY_PATH));
  let ahead: DocumentRecord[] = [];
  return async (id) => {
    for (;;) {
      const own = ahead.filter((each) => each.id === id);
      // The history entries of one number are together, so all have been read once another number follows them.
      const next = own[0] && ahead.at(-1)?.number !== own[0].number ? undefined : await batches.next();
      if (!next || next.done) return own;
      const number = ahead.at(-1)?.number;
      ahead = [...ahead.filter((each) => each.number === number), ...next.value];
    }
  };
}

function lackIn(record: DocumentRecord, hasFiles: boolean): number {
  const { status, exception, form, searchable, files = [], diagnostics = [] } = record;
  if (status === 'damaged' || exception === 'D' || exception === 'M') return LACK.unusable;
  const lacksImages = diagnostics.some(({ code }) => code === 'st36-image-absent');
  const hasBody = searchable?.description.length && searchable.claims.length;
  if (!hasBody && form !== 'facsimile' && !files.some(isPageOfText)) {
    if (!hasFiles) return LACK.files;
    const hasText = searchable?.description.length || searchable?.claims.length;
    if (hasText && lacksImages) return LACK.images;
    return !hasText && isNotice(record) ? LACK.notice : LACK.summary;
  }
  if (!hasFiles) return LACK.filesOfWhole;
  const hasNoPages = form === 'facsimile' && !files.some(({ image }) => image);
  return hasNoPages || lacksImages ? LACK.images : LACK.nothing;
}

/** Whether it only reports a change. A result of 1.0.0 has no status, so there the later date tells. */
function isNotice({ recordStatus, recordDate, publicationDate }: DocumentRecord): boolean {
  return recordStatus ? recordStatus === 'R' : Boolean(recordDate) && recordDate !== publicationDate;
}

function isPageOfText({ image }: ResultFile): boolean {
  return image?.frame === 0 && image.sections.includes('description');
}
