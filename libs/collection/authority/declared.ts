// Compares what an office's files declare with what they hold, and carries their definitions over to a new file.
import { groupBy } from '../../model/group.ts';
import { type Declared, emptyNotes, type Notes, summed } from '../../writers/st37/definition.ts';
import { currentCode } from '../../writers/st37/entry.ts';
import { declaresCoverage, type ListFile } from './read/list-file.ts';

/** Paragraph 34: `EP_AF_A-documents_1of2_20160327.txt`. */
const PART_NAME = /^([A-Z]{2}_AF.*?)(\d{1,4})(?:of|sur)(\d{1,4})(?!\d)(.*)$/i;
const MOST_NAMED = 20;

const baseName = ({ name }: ListFile): string => name.split(/[/\\]/).at(-1) ?? '';
const displayName = ({ name }: ListFile): string => name || 'The authority file';

/** One sentence for each set of files of which some were not given. */
export function missingParts(files: ListFile[]): string[] {
  const sentences: string[] = [];
  const numbered = files.flatMap((file) => {
    const [, start, index = '', total = '', end = ''] = PART_NAME.exec(baseName(file)) ?? [];
    const set = `${start?.slice(0, 2).toUpperCase()} ${total} ${/\d{8}/.exec(end)?.[0]}`;
    return start ? [{ file, set, index: +index, total: +total }] : [];
  });
  for (const [first, ...others] of groupBy(numbered, ({ set }) => set).values()) {
    if (!first) continue;
    const given = new Set([first, ...others].map(({ index }) => index));
    const absent = Array.from({ length: first.total }, (_, at) => at + 1).filter((index) => !given.has(index));
    if (absent.length === 0) continue;
    const list = absent.slice(0, MOST_NAMED).join(', ') + (absent.length > MOST_NAMED ? ', …' : '');
    const which = absent.length > 1 ? `parts ${list} of ${first.total} are` : `part ${list} of ${first.total} is`;
    sentences.push(`${displayName(first.file)} is one of several files, and ${which} missing.`);
  }
  const [only, ...others] = files.filter((file) => file.entries > 0);
  if (only && others.length === 0 && numbered.length === 0 && only.notes.grouping !== undefined) {
    sentences.push(`${displayName(only)} says that it is one of several files, and no other was given.`);
  }
  return sentences;
}

/** One sentence for each thing that a definition or a closing row declares, and that the entries fall short of. */
export function missingEntries(files: ListFile[]): string[] {
  const sentences = files.flatMap((file) => [
    ...fewer(displayName(file), 'entries', file.total ?? 0, file.entries),
    ...[...file.files].flatMap(([name, total]) => {
      const listed = files.find((other) => baseName(other) === name);
      return listed ? fewer(displayName(file), `entries in ${name}`, total, listed.entries) : [];
    }),
  ]);
  for (const { by, covered } of declarations(files)) {
    const found = foundIn(covered, by);
    const { declared } = by;
    const short = (totals: [string, number][], actual: [string, number][], what: string): string[] =>
      summed(totals).flatMap(([key, total]) =>
        fewer(displayName(by), `entries ${what} ${key}`, total, new Map(actual).get(key) ?? 0),
      );
    const codes = ({ exceptions }: Declared): [string, number][] =>
      summed(exceptions.map(([code, total]) => [currentCode(code), total]));
    sentences.push(
      ...short(declared.kinds, found.kinds, 'of kind'),
      ...short(declared.years, found.years, 'of'),
      ...short(codes(declared), codes(found), 'with code'),
    );
    const { mostRecent } = declared;
    if (mostRecent && found.period && mostRecent.date > found.period.end) {
      const latest = `${mostRecent.number} of ${mostRecent.date} as its most recent document`;
      sentences.push(`${displayName(by)} declares ${latest}, but the entries end on ${found.period.end}.`);
    }
  }
  const unnamed = sentences.length - MOST_NAMED;
  return unnamed > 0 ? [...sentences.slice(0, MOST_NAMED), `${unnamed} more totals are not reached.`] : sentences;
}

function fewer(who: string, what: string, declared: number, found: number): string[] {
  return found < declared
    ? [`${who} declares ${declared} ${what}, but there ${found === 1 ? 'is' : 'are'} only ${found}.`]
    : [];
}

/**
 * Each statement of coverage, and the files that it is about. A definition file's statement is about all
 * files. Any other is about the files that repeat it, and those that have none of their own.
 */
function declarations(files: ListFile[]): { by: ListFile; covered: ListFile[] }[] {
  const alike = groupBy(files.filter(declaresCoverage), (file) => JSON.stringify([file.office, file.declared]));
  return [...alike.values()].map((same) => {
    const by = same[0] as ListFile;
    const covers = (file: ListFile): boolean => by.entries === 0 || same.includes(file) || !declaresCoverage(file);
    return { by, covered: files.filter(covers) };
  });
}

function foundIn(files: ListFile[], by: ListFile): Declared {
  const each = files
    .flatMap(({ found }) => [...found])
    .flatMap(([office, coverage]) => (by.speaksFor(office) || by.found.has(office) ? coverage.declared() : []));
  const days = each.flatMap(({ period }) => (period ? [period.start, period.end] : [])).sort();
  const [start, end] = [days[0], days.at(-1)];
  return {
    period: start && end ? { start, end } : undefined,
    numbers: [],
    kinds: summed(each.flatMap(({ kinds }) => kinds)),
    years: summed(each.flatMap(({ years }) => years)),
    exceptions: summed(each.flatMap(({ exceptions }) => exceptions)),
  };
}

/**
 * The definitions of an office's files as one. Where the new file has the same entries as the old, the office's
 * coverage is kept. Otherwise it is computed again, and anything else that the office declared becomes a comment.
 */
export function notesFor(office: string, all: ListFile[], sameEntries: boolean): Notes {
  const files = all.filter((file) => file.speaksFor(office));
  const notes = emptyNotes();
  for (const { notes: own } of files) {
    if (own.update !== 'full') notes.update = own.update;
    for (const key of ['comments', 'documentUris', 'coverageUris'] as const) {
      for (const text of own[key]) notes[key].add(text);
    }
    for (const key of ['kinds', 'exceptions'] as const) for (const [code, text] of own[key]) notes[key].set(code, text);
  }
  const stated = declarations(files);
  if (sameEntries && missingParts(files).length > 0) notes.grouping = files[0]?.notes.grouping ?? '';
  const [only, ...others] = stated;
  const keepsCoverage = sameEntries && only && others.length === 0;
  if (keepsCoverage) notes.declared = only.by.declared;
  for (const { by, covered } of stated) {
    const words = beyondEntries(by, foundIn(covered, by));
    // The XML forms have no totals by year, so a shortfall in those must be kept in words.
    const kept = keepsCoverage ? words.filter((word) => / of \d{4}$/.test(word)) : words;
    if (kept.length > 0) notes.comments.add(`The office's file declared: ${kept.join('; ')}.`);
  }
  return notes;
}

/** What a file declares that cannot be worked out from its entries. */
function beyondEntries(file: ListFile, found: Declared): string[] {
  const { period, numbers, mostRecent, kinds, years, exceptions } = file.declared;
  const totals = (stated: [string, number][], actual: [string, number][], what: string): string[] =>
    stated.flatMap(([key, total]) => (new Map(actual).get(key) === total ? [] : `${total} entries ${what} ${key}`));
  const samePeriod = period?.start === found.period?.start && period?.end === found.period?.end;
  return [
    ...(period && !samePeriod ? [`published from ${period.start} to ${period.end}`] : []),
    ...numbers.flatMap(({ first, last, period }) =>
      file.spans(first, last)
        ? []
        : `numbers ${first} to ${last}${period ? ` (${period.start} to ${period.end})` : ''}`,
    ),
    ...(mostRecent && mostRecent.date !== found.period?.end
      ? [`most recent document ${mostRecent.number} (${mostRecent.date})`]
      : []),
    ...totals(kinds, found.kinds, 'of kind'),
    ...totals(years, found.years, 'of'),
    ...totals(exceptions, found.exceptions, 'with code'),
  ];
}
