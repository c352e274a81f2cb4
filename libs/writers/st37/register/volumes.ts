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
export interface Volume {
  /** The standard's name for it. */
  name: string;
  definition: Definition;
  bytes: AsyncIterable<Uint8Array>;
}

/** The entries of a volume, already in their form: the older in the spill and the rest at hand. */
interface Body {
  form: Form;
  spilled: Extent[];
  recent: Uint8Array[];
}

interface Shelf {
  office: string;
  criterion: string;
  coverage: Coverage;
  bodies: Body[];
}

/** Deals sorted entries out to their files. None can be written sooner, because a file starts with its totals. */
export async function gatherVolumes(entries: AsyncIterable<Entry[]>, spill: Spill, plan: Plan): Promise<Volume[]> {
  const { notes, date, split } = plan;
  const shelves = await shelve(entries, spill, plan);
  return [...groupBy(shelves, ({ office }) => office)].flatMap(([office, parts]) =>
    parts.flatMap(({ criterion, coverage, bodies }, index) => {
      const definition = { ...(notes?.(office) ?? emptyNotes()), office, date, split, coverage };
      const stem = fileStem(office, date, split && { criterion, index: index + 1, total: parts.length });
      return bodies.map((body) => ({
        name: `${stem}.${FORMS[body.form].extension}`,
        definition,
        bytes: bytesOf(body, definition, spill),
      }));
    }),
  );
}

async function shelve(entries: AsyncIterable<Entry[]>, spill: Spill, { forms, layout, split }: Plan): Promise<Shelf[]> {
  const shelves = new Map<string, Shelf>();
  const shelfOf = (entry: Entry): Shelf => {
    const { office } = entry;
    const criterion = split ? CRITERIA[split](entry) : '';
    let shelf = shelves.get(office + criterion);
    if (!shelf) {
      const bodies = forms.map((form) => ({ form, spilled: [], recent: [] }));
      shelf = { office, criterion, coverage: new Coverage(), bodies };
      shelves.set(office + criterion, shelf);
    }
    return shelf;
  };
  let inMemory = 0;
  for await (const batch of entries) {
    for (const [{ coverage, bodies }, dealt] of groupBy(batch, shelfOf)) {
      for (const entry of dealt) coverage.add(entry);
      for (const { form, recent } of bodies) {
        let text = '';
        for (const entry of dealt) text += FORMS[form].entry(entry, layout);
        recent.push(Buffer.from(text));
        inMemory += text.length;
      }
    }
    if (inMemory < BYTES_IN_MEMORY) continue;
    for (const { spilled, recent } of [...shelves.values()].flatMap(({ bodies }) => bodies)) {
      if (recent.length > 0) spilled.push(await spill.put(recent.splice(0)));
    }
    inMemory = 0;
  }
  return [...shelves].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, shelf]) => shelf);
}

async function* bytesOf(body: Body, definition: Definition, spill: Spill): AsyncGenerator<Uint8Array> {
  const { head, tail } = FORMS[body.form];
  const start = head(definition);
  if (start) yield Buffer.from(start);
  for (const extent of body.spilled) yield* spill.read(extent);
  yield Buffer.concat([...body.recent, Buffer.from(tail)]);
}
