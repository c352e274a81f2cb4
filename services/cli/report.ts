import { basename, extname, resolve } from 'node:path';
import { type CheckOptions, checkEntries } from '../../libs/collection/authority/check.ts';
import { listEntries } from '../../libs/collection/authority/inputs.ts';
import { assess } from '../../libs/collection/authority/lack.ts';
import { isEarlierReport, REPORT_FORMS, type ReportForm } from '../../libs/collection/report/forms.ts';
import { MOST_LISTED, type ReportOptions, reportOn } from '../../libs/collection/report/report.ts';
import {
  filesAt,
  manifestOfResult,
  type ResultFiles,
  recordsOfResult,
  resultIn,
} from '../../libs/collection/results.ts';
import type { Problem } from '../../libs/collection/verify/listings.ts';
import { verify } from '../../libs/collection/verify/verify.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { checkFile, writeFiles } from '../../libs/writers/sinks/files.ts';
import { showFiles, withProgressBar } from './progress.ts';
import { print } from './terminal.ts';
import { verdictLines } from './verdict.ts';

interface Flags extends Pick<CheckOptions, 'from' | 'to' | 'dateOrder'> {
  out: string;
  overwrite?: boolean;
  against?: string;
  verify?: boolean;
  title?: string;
}

export async function run(path: string, flags: Flags): Promise<void> {
  const { out, against, from, to, dateOrder } = flags;
  const form = extname(out).slice(1).toLowerCase().replace(/^htm$/, 'html');
  if (!Object.hasOwn(REPORT_FORMS, form))
    throw new UnreelError('invalid-option', '--out must end in .html, .csv or .json.');
  if ((from || to) && !against) throw new UnreelError('invalid-option', '--from and --to need --against.');
  if (from && to && from > to) throw new UnreelError('invalid-option', '--from is later than --to.');
  const overwrite = flags.overwrite || (await isEarlierReport(out));
  const destination = { out, overwrite, inputs: against ? [path, against] : [path] };
  checkFile(destination);

  const all = await filesAt(path);
  const files = await resultIn(all);
  await manifestOfResult(files);
  const problems: Problem[] = [];
  const onProblems = (batch: Problem[]): void => void problems.push(...batch.slice(0, MOST_LISTED - problems.length));
  const verification = await withProgressBar((bar) =>
    verify(all, { quick: !flags.verify, onProblems, onProgress: showFiles(bar) }),
  );
  const report = await reportOn(files, {
    name: flags.title ?? basename(resolve(path)),
    against: against ? listAt(against, files) : undefined,
    verification: { ...verification, problems },
    ...{ from, to, dateOrder },
  });
  await writeFiles([{ path: out, bytes: [Buffer.from(REPORT_FORMS[form as ReportForm].write(report))] }], destination);
  const [title, ...reasons] = verdictLines(report.verdict);
  print([`Wrote ${out}. ${title}`, ...reasons]);
}

/** A path may also be a folder of parts, or have a definition beside it. */
function listAt(path: string, files: ResultFiles): ReportOptions['against'] {
  return {
    name: basename(resolve(path)),
    check: (options) =>
      checkEntries(
        (collection) => collection.addRecords(assess(recordsOfResult(files), files)),
        (reading) => listEntries([path], reading),
        options,
      ),
  };
}
