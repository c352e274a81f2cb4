import type { Sink } from '../model/bytes/ports.ts';
import { addCounts, warningsIn } from '../model/diagnostics/log.ts';
import { FORMAT_VERSION, INDEX_PATH, type InputSummary, MANIFEST_PATH, type Manifest } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import type { ResultAuthority } from '../writers/st37/register/of-result.ts';
import type { Survey } from './plan/survey.ts';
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
      holder.members.push({ name, detected, labels, bytes });
      addCounts(holder.bytes, bytes);
    }
  }
  return inputs;
}

export function manifestOf(survey: Survey, tally: Tally, options: Options, authority: string[]): Manifest {
  const { diagnostics, rejected, extras } = survey;
  const diagnosticCounts = { ...survey.diagnosticCounts };
  addCounts(diagnosticCounts, tally.diagnosticCounts);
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

export interface Assembly {
  survey: Survey;
  tally: Tally;
  /** The parts' index lines, in order. */
  index: AsyncIterable<Uint8Array>;
  /** It has been given every record. */
  authority: ResultAuthority;
  options: Options;
  /** `YYYY-MM-DD`, for the authority files' names. */
  date: string;
}

/** Finishes a result. The manifest comes last, so a result that has one is complete. */
export async function writeSummaries(assembly: Assembly, sink: Sink): Promise<Manifest> {
  const { survey, tally, index, authority, options, date } = assembly;
  await sink.write(INDEX_PATH, index);
  const manifest = manifestOf(survey, tally, options, await authority.write(sink, date));
  await sink.write(MANIFEST_PATH, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
  return manifest;
}
