import type { Sink } from '../model/bytes/ports.ts';
import { diagnostic } from '../model/diagnostics/diagnostic.ts';
import { addCounts, warningsIn } from '../model/diagnostics/log.ts';
import {
  FORMAT_VERSION,
  INDEX_PATH,
  type InputSummary,
  MANIFEST_PATH,
  type Manifest,
  type ResultFile,
} from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import { manifestText, sealed, summingSink } from '../model/result/seal.ts';
import type { Summary } from '../writers/writer.ts';
import { writersFor } from '../writers/writers.ts';
import type { Survey } from './plan/survey.ts';
import { recalled } from './recall.ts';
import type { Tally } from './tally.ts';

function inputsOf({ accounts }: Survey, { rejectedBytes }: Tally): InputSummary[] {
  const inputs: InputSummary[] = [];
  for (const [id, { name, input, size, sha256, detected, labels, bytes: planned }] of accounts.entries()) {
    const lost = rejectedBytes[id] ?? 0;
    const bytes = { ...planned, converted: planned.converted - lost, rejected: planned.rejected + lost };
    const holder = inputs[input];
    if (!holder) inputs.push({ name, size, sha256, detected, labels, bytes });
    else {
      holder.members ??= [];
      holder.members.push({ name, detected, labels, bytes, ...(sha256 && { size, sha256 }) });
      addCounts(holder.bytes, bytes);
    }
  }
  return inputs;
}

export function manifestOf(survey: Survey, tally: Tally, options: Options, authority: string[]): Manifest {
  const { rejected, extras } = survey;
  const diagnostics = [...survey.diagnostics];
  const diagnosticCounts = { ...survey.diagnosticCounts };
  addCounts(diagnosticCounts, tally.diagnosticCounts);
  if (options.pdf && tally.pdfs === 0) {
    const detail = 'No PDF was written, as no document is a facsimile with a sound page.';
    diagnostics.push({ ...diagnostic('pdf-none', 0, detail), input: survey.accounts[0]?.name ?? '' });
    diagnosticCounts['pdf-none'] = 1;
  }
  const counts = { ...tally.counts, warnings: warningsIn(diagnosticCounts) };
  const inputs = inputsOf(survey, tally);
  return {
    formatVersion: FORMAT_VERSION,
    options,
    inputs,
    counts,
    diagnostics,
    diagnosticCounts,
    rejected,
    extras,
    authority,
  };
}

export const startSummaries = (options: Options): Summary[] =>
  writersFor(options).flatMap((writer) => writer.summary?.() ?? []);

export interface Assembly {
  survey: Survey;
  tally: Tally;
  /** The parts' index lines, in order. */
  index: AsyncIterable<Uint8Array>;
  /** Each has already been given every index entry. */
  summaries: Summary[];
  options: Options;
  /** `YYYY-MM-DD`, for the authority files' names. */
  date: string;
}

/** Some documents were found to be damaged only after the summaries had seen them, so the summaries are made again. */
async function writeRecalled(assembly: Assembly, sink: Sink): Promise<Manifest> {
  const { recalls } = assembly.survey;
  const survey = { ...assembly.survey, recalls: [] };
  const summaries = startSummaries(assembly.options);
  async function* index(): AsyncGenerator<Uint8Array> {
    for await (const entries of recalled(assembly.index, recalls, assembly.tally)) {
      for (const summary of summaries) await summary.add([entries]);
      yield Buffer.from(entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));
    }
  }
  try {
    return await writeSummaries({ ...assembly, survey, summaries, index: index() }, sink);
  } finally {
    await Promise.all(summaries.map((summary) => summary.close()));
  }
}

/** Finishes a result. The manifest comes last, so a result that has one is complete. */
export async function writeSummaries(assembly: Assembly, sink: Sink): Promise<Manifest> {
  const { survey, tally, index, summaries, options, date } = assembly;
  if (survey.recalls.length > 0) return writeRecalled(assembly, sink);
  const indexes: ResultFile[] = [];
  const summing = summingSink(sink, indexes);
  await summing.write(INDEX_PATH, index);
  const paths: string[] = [];
  for (const summary of summaries) paths.push(...(await summary.write(summing, date)));
  const manifest = sealed({ ...manifestOf(survey, tally, options, paths), indexes });
  await sink.write(MANIFEST_PATH, Buffer.from(manifestText(manifest)));
  return manifest;
}
