import { UnreelError } from '../../model/diagnostics/error.ts';
import type { DateOrder } from '../../model/document/written-date.ts';
import { withSpill } from '../../model/sort/spill.ts';
import { isCorrectionKind } from '../../model/updates/kinds.ts';
import type { Notes, Split, Update } from '../../writers/st37/definition.ts';
import { currentCode, type Entry } from '../../writers/st37/entry.ts';
import { FORMS, type Form } from '../../writers/st37/forms.ts';
import { type GeneratedFile, generateFiles } from '../../writers/st37/register/generate.ts';
import { type Controls, Register } from '../../writers/st37/register/register.ts';
import type { Merged } from '../../writers/st37/register/statement.ts';
import type { Layout } from '../../writers/st37/writer.ts';
import { missingEntries, missingParts, notesFor } from './declared.ts';
import { fillGaps } from './gaps.ts';
import { authorityEntries, enterInputs, listEntries } from './inputs.ts';
import { Reading } from './read/values.ts';

export interface RewriteOptions extends Controls {
  /** The day of production, `YYYY-MM-DD`. */
  date: string;
  form: Form;
  split?: Split;
  dateOrder?: DateOrder;
  /** By default what the input says of itself; the text form says nothing, and is taken as full. */
  update?: Update;
}

export interface BuildOptions extends RewriteOptions {
  update: Update;
  /** The authority file that an update brings up to date, and the day from which it counts. */
  base?: string;
  since?: string;
  gaps?: boolean;
}

/** What could not be carried over as it was. */
export interface Omissions {
  /** Inputs that were converted on the way and had damage, in which documents may have been lost. */
  damagedArchives: string[];
  /** Documents with no office or number. */
  unidentified: number;
  /** What was skipped or changed in the authority files, by line, and which of their parts were not given. */
  remarks: string[];
  /** Where they hold fewer entries than they declare. */
  shortfalls: string[];
  /** Whether any of them came with a definition. */
  defined: boolean;
}

/** The files can be read only until this has returned. */
export type Write = (generated: GeneratedFile[]) => Promise<void>;

/** Merges results, authority files and archives, by the rules for updates. */
export async function buildAuthority(inputs: string[], options: BuildOptions, write: Write): Promise<Omissions> {
  const { date, form, split, update, base, since, gaps, dateOrder } = options;
  if (since && update === 'full') {
    throw new UnreelError('invalid-option', '--since needs --update incremental or --update differential.');
  }
  return withSpill(async (spill) => {
    const reading = new Reading(dateOrder);
    const register = new Register(spill, { ...options, onConflict: reading.onConflict });
    if (base) await register.addFile(withRemarks(listEntries([base], reading), form, reading));
    const entriesOf = (path: string): AsyncIterable<Entry[]> =>
      withDeletions(withRemarks(authorityEntries([path], reading), form, reading), reading);
    const damagedArchives = await enterInputs(register, inputs, entriesOf);
    const merged = register.merged();
    const entries = select(gaps ? fillGaps(merged) : merged, options);
    const notes = (office: string): Notes => ({ ...notesFor(office, reading.files, false), update });
    const layout = gaps ? { ...register.layout, exceptions: true } : register.layout;
    await write(await generateFiles(entries, spill, { forms: [form], layout, notes, date, split }));
    return { damagedArchives, unidentified: register.unidentified, ...remarksOn(reading) };
  });
}

/** Sorts an authority file, or the parts of one, to be written in another form. */
export async function rewriteAuthority(inputs: string[], options: RewriteOptions, write: Write): Promise<Omissions> {
  const { date, form, split, update, dateOrder } = options;
  return withSpill(async (spill) => {
    const reading = new Reading(dateOrder);
    const register = new Register(spill, { ...options, onConflict: reading.onConflict });
    await register.addFile(withRemarks(listEntries(inputs, reading), form, reading));
    const notes = (office: string): Notes => {
      const own = notesFor(office, reading.files, !split);
      return { ...own, update: update ?? own.update };
    };
    const plan = { forms: [form], layout: register.layout, notes, date, split };
    await write(await generateFiles(register.entries(), spill, plan));
    return { damagedArchives: [], unidentified: 0, ...remarksOn(reading) };
  });
}

/** Adds a remark for each line whose entry cannot be written as it is. */
async function* withRemarks(batches: AsyncIterable<Entry[]>, form: Form, reading: Reading): AsyncGenerator<Entry[]> {
  for await (const batch of batches) {
    for (const entry of batch) {
      const { exception, line = 0 } = entry;
      const isRecoded = exception && currentCode(exception) !== exception;
      for (const loss of [FORMS[form].loses?.(entry), isRecoded && `Version 2's code ${exception} is written as X.`]) {
        if (loss) reading.remarks.add(reading.file.name, line, loss);
      }
    }
    yield batch;
  }
}

function remarksOn({ remarks, files: parts }: Reading): Pick<Omissions, 'remarks' | 'shortfalls' | 'defined'> {
  return {
    remarks: [...remarks.sentences(), ...missingParts(parts)],
    shortfalls: missingEntries(parts),
    defined: parts.some((part) => part.defines),
  };
}

async function* select(batches: AsyncIterable<Merged[]>, options: BuildOptions): AsyncGenerator<Entry[]> {
  for await (const batch of batches) {
    yield batch.filter((merged) => belongs(merged, options)).map(({ entry }) => entry);
  }
}

/** An incremental file has what is new; a differential one also has what has changed. */
function belongs({ entry, base: listed, issued }: Merged, { update, base, since, form }: BuildOptions): boolean {
  if (update === 'full') return true;
  const isDifferential = update === 'differential';
  const isInBase = (earlier: Entry): boolean =>
    isDifferential ? asWritten(earlier, form) === asWritten(entry, form) : isSamePublication(earlier, entry);
  if (base && listed.some(isInBase)) return false;
  return !since || (entry.date ?? '') >= since || (isDifferential && issued >= since);
}

const ALL_COLUMNS: Layout = { exceptions: true, applications: true, searchable: true };

/** Whatever the number's padding. */
const asWritten = (entry: Entry, form: Form): string => FORMS[form].entry({ ...entry, number: '0' }, ALL_COLUMNS);

const isSamePublication = (a: Entry, b: Entry): boolean =>
  a.kind === b.kind && (!isCorrectionKind(a.kind) || !a.date || a.date === b.date);

/** An entry of a differential file is the whole of the new entry, so one in XML without priorities has lost them. */
async function* withDeletions(batches: AsyncIterable<Entry[]>, reading: Reading): AsyncGenerator<Entry[]> {
  for await (const batch of batches) {
    // Only the XML forms have their definition in the same file as their entries.
    const isWhole = reading.file.defines && reading.file.notes.update === 'differential';
    yield isWhole ? batch.map((entry) => ({ ...entry, priorities: entry.priorities ?? [] })) : batch;
  }
}
