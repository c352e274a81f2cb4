import { filesAt } from '../../libs/collection/results.ts';
import type { Problem } from '../../libs/collection/verify/listings.ts';
import { type Verification, verify } from '../../libs/collection/verify/verify.ts';
import { send } from './output.ts';
import { showFiles, withProgressBar } from './progress.ts';
import { counted, EXIT, grouped, inUnits, print, printable } from './terminal.ts';

export async function run(path: string, { quick, json }: { quick?: boolean; json?: boolean }): Promise<void> {
  const files = await filesAt(path);
  let lead = '{"problems":[';
  const verification = await withProgressBar((bar) => {
    // Problems are printed as they come, since there may be millions; so in JSON the counts follow them.
    const onProblems = async (problems: Problem[]): Promise<void> => {
      bar.hide();
      // Set at once, since a reader such as `head` may end the process.
      process.exitCode = EXIT.partial;
      await send(
        json ? `${lead}\n${problems.map((each) => JSON.stringify(each)).join(',\n')}` : problemLines(problems),
      );
      lead = ',';
    };
    return verify(files, { quick, onProblems, onProgress: showFiles(bar) });
  });
  if (json) await send(`${lead === ',' ? '\n' : lead}],${JSON.stringify(verification).slice(1)}\n`);
  else print(summary(verification));
}

export const problemLines = (problems: Problem[]): string =>
  problems.map(({ type, path }) => `${type.padEnd(8)}  ${printable(path)}\n`).join('');

function summary({ type, intact, quick, counts, unreelVersion, notes }: Verification): string[] {
  const found = (['changed', 'missing', 'unlisted'] as const)
    .filter((problem) => counts[problem] > 0)
    .map((problem) => `${grouped(counts[problem])} ${problem}`);
  const checked = `Checked ${counted(counts.files, 'file')} (${inUnits(counts.bytes)})`;
  return [
    `${checked}${quick ? ", the documents' by size only" : ''}${unreelVersion ? `, made by Unreel ${unreelVersion}` : ''}.`,
    ...notes,
    intact ? `The ${type} is intact.` : `The ${type} is not as it was written: ${found.join(', ')}.`,
  ];
}
