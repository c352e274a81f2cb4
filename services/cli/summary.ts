import { CATALOGUE, type DiagnosticCode } from '../../libs/model/diagnostics/catalogue.ts';
import { isWhole, type Manifest } from '../../libs/model/result/format.ts';
import { counted, EXIT, grouped, inUnits, print } from './terminal.ts';

/** Each kind of diagnostic once, errors first, with what it means and what to do. */
export function explained(counts: Manifest['diagnosticCounts']): string[] {
  // A newer service may send a code that this version does not know.
  const kinds = Object.entries(counts).map(([code, count]) => ({
    code,
    count,
    ...(CATALOGUE[code as DiagnosticCode] as Partial<(typeof CATALOGUE)[DiagnosticCode]>),
  }));
  return kinds
    .sort((a, b) => (a.severity ?? '').localeCompare(b.severity ?? '') || b.count - a.count)
    .flatMap(({ code, count, severity = '', meaning = '', action = '' }) => [
      `  ${severity} ${code} (${grouped(count)}): ${meaning}`,
      `    ${action}`,
    ]);
}

/** Says how a conversion went and what to do about it, and sets the exit status. */
export function printSummary(manifest: Manifest, out?: string): void {
  const { counts, inputs, diagnostics, diagnosticCounts } = manifest;
  const sum = (name: 'total' | 'rejected'): number => inputs.reduce((bytes, input) => bytes + input.bytes[name], 0);
  const whole = isWhole(manifest);
  const made = `${counted(counts.documents, 'document')} and ${counted(counts.images, 'image')}`;
  const lines = [`Converted ${made} from ${inUnits(sum('total'))}${out ? ` to ${out}` : ''}.`];
  if (counts.damaged + sum('rejected') > 0) {
    lines.push(
      `${counted(counts.damaged, 'document')} damaged; ${counted(sum('rejected'), 'byte')} kept under rejected/.`,
    );
  } else if (!whole) lines.push('No document is damaged, but part of the input is missing.');
  lines.push(...explained(diagnosticCounts));
  const errors = diagnostics.filter(({ severity }) => severity === 'error').slice(0, 5);
  lines.push(...errors.map(({ input, member, offset, message }) => `  ${member ?? input}, byte ${offset}: ${message}`));
  if (Object.keys(diagnosticCounts).length > 0)
    lines.push('documents.ndjson and manifest.json give the place of each.');
  print(lines);
  process.exitCode = whole ? EXIT.whole : EXIT.partial;
}
