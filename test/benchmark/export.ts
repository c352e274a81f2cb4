// The export beside the conversion that it reads, and its memory as a result grows.
import { ok } from 'node:assert';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { IS_REAL, writeRepeated } from './inputs.ts';
import { inSeconds, inTurns, percentile, report, times, unreel } from './measure.ts';
import { tenfold } from './memory.ts';

const BYTES = Number(process.env.EXPORT_BYTES ?? 100e6);
const FORMATS = ['jsonl', 'parquet'] as const;
const TARGET = 0.6;

export async function exporting(folder: string) {
  if (!IS_REAL) return report("Export the USPTO's grants", 'real ones are not at hand');
  const [input, result, out] = ['grants.xml', 'result', 'out'].map((name) => join(folder, name));
  const writeGrants = (bytes: number) => writeRepeated(input, 'uspto', /(?<=<B110><DNUM><PDAT>.)\d{7}/, bytes);
  const convert = () => {
    rmSync(result, { recursive: true, force: true });
    return unreel(['convert', input, '--out', result]);
  };
  let grants = await writeGrants(BYTES);
  const exportAs = async (format: string) => {
    rmSync(out, { force: true });
    const run = await unreel(['export', result, '--format', format, '--out', out]);
    ok(run.output.replaceAll(',', '').startsWith(`Wrote ${grants} publications`), run.output);
    return run;
  };

  const cpu: Record<string, number[]> = { convert: [], jsonl: [], parquet: [] };
  const timed = (name: string, work: () => ReturnType<typeof unreel>) => async () => {
    const { seconds, cpuSeconds } = await work();
    cpu[name].push(cpuSeconds);
    return seconds;
  };
  const wall = await inTurns({
    convert: timed('convert', convert),
    jsonl: timed('jsonl', () => exportAs('jsonl')),
    parquet: timed('parquet', () => exportAs('parquet')),
  });
  for (const format of FORMATS) {
    const [share, cpuShare] = [
      wall[format] / wall.convert,
      percentile(cpu[format], 0.5) / percentile(cpu.convert, 0.5),
    ];
    const measured = `${inSeconds(wall[format])}, ${times(share)} the conversion's time and ${times(cpuShare)} its CPU time`;
    report(`Export ${grants} Red Book grants as ${format}`, measured, `${TARGET}×`, share <= TARGET);
  }

  for (const format of FORMATS) {
    await tenfold(`CLI: export ${BYTES / 1e6} MB of grants as ${format}, and ten times as much`, async (factor) => {
      grants = await writeGrants(factor * BYTES);
      await convert();
      return exportAs(format);
    });
  }
}
