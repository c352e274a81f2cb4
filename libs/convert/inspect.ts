import type { Input, RunControls } from '../model/bytes/ports.ts';
import { Spool } from '../model/bytes/spool.ts';
import { LIMITS } from '../model/limits.ts';
import type { DocumentRecord, Manifest } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import { manifestOf } from './assemble.ts';
import { inputSources } from './inputs.ts';
import { resolveOptions } from './options.ts';
import { Planner } from './plan/planner.ts';
import { surveyOf } from './plan/survey.ts';
import { recalled } from './recall.ts';
import { run } from './run.ts';

export interface Inspection extends Pick<Manifest, 'inputs' | 'counts' | 'diagnosticCounts'> {
  /** The ids of the first and the last document, and the earliest and the latest day of publication. */
  documents: { first: string; last: string } | null;
  dates: { first: string; last: string } | null;
  /** The first few of each code, with the document that each belongs to, if any. */
  diagnostics: (Manifest['diagnostics'][number] & { document?: string })[];
}

type Found = Pick<Inspection, 'documents' | 'dates' | 'diagnostics'>;

async function foundIn(index: AsyncIterable<DocumentRecord[]>): Promise<Found> {
  const found: Found = { documents: null, dates: null, diagnostics: [] };
  const listed = new Map<string, number>();
  for await (const entries of index) {
    for (const { id, publicationDate: date, source, diagnostics } of entries) {
      found.documents = { first: found.documents?.first ?? id, last: id };
      const dates = [date, found.dates?.first, found.dates?.last].filter((day) => typeof day === 'string').sort();
      if (date) found.dates = { first: dates[0] as string, last: dates.at(-1) as string };
      for (const diagnostic of diagnostics) {
        const count = (listed.get(diagnostic.code) ?? 0) + 1;
        listed.set(diagnostic.code, count);
        if (count > LIMITS.manifestDiagnostics) continue;
        found.diagnostics.push({ input: source.input, member: source.member, ...diagnostic, document: id });
      }
    }
  }
  return found;
}

/**
 * Describes any input, even one that holds no patent. It makes every check that `convert` makes, and writes nothing.
 */
export async function inspect(
  inputs: Input | readonly Input[],
  given: Partial<Pick<Options, 'encoding'>> & RunControls = {},
): Promise<Inspection> {
  const options = resolveOptions(given);
  const planner = new Planner(await inputSources([inputs].flat()), options, { write: async () => {} }, given.signal);
  const index = await Spool.create();
  try {
    const tally = await run(planner, options, 'drop', given, (result) => index.append(Buffer.from(result.index)));
    const found = await foundIn(recalled(index.read(0, index.size), planner.ledger.recalls, tally));
    const manifest = manifestOf(surveyOf(planner.ledger), tally, options, []);
    const { counts, diagnosticCounts } = manifest;
    const diagnostics = [...manifest.diagnostics, ...found.diagnostics];
    return { inputs: manifest.inputs, counts, ...found, diagnostics, diagnosticCounts };
  } finally {
    await index.close();
  }
}
