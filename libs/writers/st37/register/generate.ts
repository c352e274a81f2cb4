import { groupBy } from '../../../model/group.ts';
import type { Extent, Spill } from '../../../model/sort/spill.ts';
import { Coverage, type Definition, emptyNotes, type Notes, type Split } from '../definition.ts';
import type { Entry } from '../entry.ts';
import { FORMS, type Form } from '../forms.ts';
import { CRITERIA, fileStem } from '../names.ts';
import type { Layout } from '../writer.ts';

const BYTES_IN_MEMORY = 8_000_000;

export interface Plan {
  forms: Form[];
  layout: Layout;
  /** By office. One that has none gets a plain definition of a full file. */
  notes?(office: string): Notes;
  date: string;
  split?: Split;
}

/** One authority file: an office's entries, or a year or kind of them, in one form. */
export interface GeneratedFile {
  /** The standard's name for it. */
  name: string;
  definition: Definition;
  bytes: AsyncIterable<Uint8Array>;
}

/** The entries of a file, already written in its form. The earlier ones are on disk, and the rest in memory. */
interface Body {
  form: Form;
  spilled: Extent[];
  recent: Uint8Array[];
}

/** The entries of one office, or of one of its years or kinds. */
interface Group {
  office: string;
  criterion: string;
  coverage: Coverage;
  bodies: Body[];
}

/** Divides sorted entries among their files. All must be read first, because a file starts with its totals. */
export async function generateFiles(
  entries: AsyncIterable<Entry[]>,
  spill: Spill,
  plan: Plan,
): Promise<GeneratedFile[]> {
  const { notes, date, split } = plan;
  const groups = await intoGroups(entries, spill, plan);
  return [...groupBy(groups, ({ office }) => office)].flatMap(([office, ofOffice]) =>
    ofOffice.flatMap(({ criterion, coverage, bodies }, index) => {
      const definition = { ...(notes?.(office) ?? emptyNotes()), office, date, split, coverage };
      const stem = fileStem(office, date, split && { criterion, index: index + 1, total: ofOffice.length });
      return bodies.map((body) => ({
        name: `${stem}.${FORMS[body.form].extension}`,
        definition,
        bytes: bytesOf(body, definition, spill),
      }));
    }),
  );
}

async function intoGroups(
  entries: AsyncIterable<Entry[]>,
  spill: Spill,
  { forms, layout, split }: Plan,
): Promise<Group[]> {
  const groups = new Map<string, Group>();
  const groupOf = (entry: Entry): Group => {
    const { office } = entry;
    const criterion = split ? CRITERIA[split](entry) : '';
    let group = groups.get(office + criterion);
    if (!group) {
      const bodies = forms.map((form) => ({ form, spilled: [], recent: [] }));
      group = { office, criterion, coverage: new Coverage(), bodies };
      groups.set(office + criterion, group);
    }
    return group;
  };
  let inMemory = 0;
  for await (const batch of entries) {
    for (const [{ coverage, bodies }, ofGroup] of groupBy(batch, groupOf)) {
      for (const entry of ofGroup) coverage.add(entry);
      for (const { form, recent } of bodies) {
        let text = '';
        for (const entry of ofGroup) text += FORMS[form].entry(entry, layout);
        recent.push(Buffer.from(text));
        inMemory += text.length;
      }
    }
    if (inMemory < BYTES_IN_MEMORY) continue;
    for (const { spilled, recent } of [...groups.values()].flatMap(({ bodies }) => bodies)) {
      if (recent.length > 0) spilled.push(await spill.put(recent.splice(0)));
    }
    inMemory = 0;
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
}

async function* bytesOf(body: Body, definition: Definition, spill: Spill): AsyncGenerator<Uint8Array> {
  const { head, tail } = FORMS[body.form];
  const start = head(definition);
  if (start) yield Buffer.from(start);
  for (const extent of body.spilled) yield* spill.read(extent);
  yield Buffer.concat([...body.recent, Buffer.from(tail)]);
}
