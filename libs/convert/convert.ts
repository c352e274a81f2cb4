import type { Input, RunControls, Sink } from '../model/bytes/ports.ts';
import { Spool } from '../model/bytes/spool.ts';
import { type DocumentRecord, type Manifest, recordsOf } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import { openResult, sinkOutput } from '../writers/sinks/open.ts';
import { startSummaries, writeSummaries } from './assemble.ts';
import { inputSources } from './inputs.ts';
import { resolveOptions } from './options.ts';
import { Planner } from './plan/planner.ts';
import { refusalOf, surveyOf } from './plan/survey.ts';
import { run } from './run.ts';

type Inputs = Input | readonly Input[];

export interface ConvertOptions extends Partial<Options>, RunControls {
  /** Replace an earlier result at `out`, once the new one is whole. Nothing else is ever replaced. */
  overwrite?: boolean;
  /** Called in input order, once the document's files are written. With `overwrite`, they are not yet at `out`. */
  onDocument?: (entry: DocumentRecord) => void | Promise<void>;
}

/**
 * Converts tapes, SGML files and discs. `out` is a folder, a path that ends in `.zip`, or a sink of your own.
 * Damage does not throw: see `isWhole`. Input that holds no document throws an `UnreelError` that says what it is.
 */
export function convert(inputs: Inputs, out: string | Sink, given: ConvertOptions = {}): Promise<Manifest> {
  return convertWith({ hasSummaries: true }, inputs, out, given);
}

/** A result that will only be merged needs no authority files, as the collection writes its own. */
export async function convertWith(
  { hasSummaries }: { hasSummaries: boolean },
  inputs: Inputs,
  out: string | Sink,
  given: ConvertOptions,
): Promise<Manifest> {
  const options = resolveOptions(given);
  const { onDocument, overwrite = false, signal } = given;
  const list = [inputs].flat();
  const sources = await inputSources(list);
  const paths = list.filter((input) => typeof input === 'string');
  const output = typeof out === 'string' ? await openResult({ out, overwrite, inputs: paths }) : sinkOutput(out);
  const index = await Spool.create();
  const summaries = hasSummaries ? startSummaries(options) : [];
  try {
    const planner = new Planner(sources, options, output, signal);
    const { folder, zip } = output;
    const files = folder ? { folder } : zip ? { zipDate: zip.date } : 'return';
    const tally = await run(planner, options, files, given, async (result) => {
      if (result.batch) await zip?.append(result.batch);
      await index.append(Buffer.from(result.index));
      if (folder && summaries.length === 0 && !onDocument) return;
      const entries = recordsOf(result.index);
      for (const summary of summaries) await summary.add([entries]);
      for (const [document, entry] of entries.entries()) {
        for (const { path, data } of result.files[document] ?? []) await output.write(path, data);
        if (onDocument) await onDocument(entry);
      }
    });
    const survey = surveyOf(planner.ledger);
    if (tally.counts.documents === 0) throw refusalOf(survey);

    const date = new Date().toISOString().slice(0, 10);
    const manifest = await writeSummaries(
      { survey, tally, index: index.read(0, index.size), summaries, options, date },
      output,
    );
    await output.finish();
    return manifest;
  } catch (error) {
    // The documents so far are kept. Beside an earlier result that is worthwhile only if the input cannot be read again.
    const isReadOnce = sources.some((source) => 'stream' in source);
    await output.abandon(index.size > 0 && (isReadOnce || !output.isReplacing));
    throw error;
  } finally {
    await Promise.all([index, ...summaries].map((open) => open.close()));
  }
}
