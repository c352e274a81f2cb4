import type { Command } from 'commander';
import { threadsOption } from './options.ts';
import { withProgressBar } from './progress.ts';
import { interruptible } from './signals.ts';
import { counted, EXIT, grouped, print, printable } from './terminal.ts';

const HELP = `
It reads the publications that have no description from the office and no OCR text in these languages yet. The media
are not needed. After an interruption, run the same command again.
Exit status: 0 every page was read; 3 some could not be read; 1 the run failed; 2 wrong usage.

Example:
  unreel ocr archive --languages en,de`;

async function runOcr(folder: string, { languages, threads }: { languages: string; threads?: number }): Promise<void> {
  const { readByOcr } = await import('../../libs/collection/folder/ocr.ts');
  const { publications, pagesRead, pagesFailed } = await interruptible((signal) =>
    withProgressBar((bar) =>
      readByOcr(folder, languages, {
        signal,
        threads,
        onWait: () => console.error(printable(`Waiting for another run on ${folder} to end.`)),
        onPages: (done, total) => bar.update(done, total, `${grouped(done)} of ${counted(total, 'page')}`),
        onFailure({ publication, file, reason }): void {
          bar.stop();
          print([`${publication}: OCR could not read ${file}: ${reason}`]);
        },
      }),
    ),
  );
  const read = `Read ${counted(pagesRead, 'page')} of ${counted(publications, 'publication')} by OCR.`;
  print([pagesRead + pagesFailed > 0 ? read : 'No page is left to read.']);
  if (pagesFailed > 0) print([`${counted(pagesFailed, 'page')} could not be read. The next run tries again.`]);
  process.exitCode = pagesFailed > 0 ? EXIT.partial : EXIT.whole;
}

export function addOcrCommand(program: Command): void {
  program
    .command('ocr')
    .description("read a collection's page images by OCR, so that they can be searched")
    .argument('<collection>', 'its folder')
    .requiredOption('--languages <codes>', 'the languages of the pages, such as en,de')
    .addOption(threadsOption('read pages', 'one a core'))
    .addHelpText('after', HELP)
    .action(runOcr);
}
