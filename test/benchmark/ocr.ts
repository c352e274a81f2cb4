// OCR of the real scans: its speed beside ocrmypdf, its memory, and how much of their known text it gets right.
import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { readTiff } from '../../libs/codecs/tiff/read.ts';
import { pagesTape } from '../support/collections.ts';
import { inventedFacsimile } from '../support/invented.ts';
import { present, shared } from '../support/needs.ts';
import { scanFolder, scoreOf } from '../support/scans.ts';
import { typedPage } from '../support/typed-pages.ts';
import { IS_REAL } from './inputs.ts';
import { command, inMb, report, times, unreel } from './measure.ts';

const SCAN = 'US6103599A';
const ENGINES = { 'tesseract.js': '', 'native Tesseract': 'tesseract' };
const enginesAtHand = () => Object.entries(ENGINES).filter(([, program]) => !program || present(program));

export async function ocr(folder: string) {
  if (!IS_REAL) return report('OCR', 'real scans are not at hand');
  const paths = readdirSync(scanFolder(SCAN)).map((name) => join(scanFolder(SCAN), name));
  const pages = await Promise.all(paths.map(async (path) => (await readTiff(readFileSync(path), () => {}))[0]));
  const tape = join(folder, 'pages.aws');
  let runs = 0;
  const convert = async () => {
    const out = join(folder, `out-${++runs}`);
    const run = await unreel(['convert', tape, '--ocr', 'en', '--pdf', '--out', out]);
    strictEqual(JSON.parse(readFileSync(join(out, 'documents.ndjson'), 'utf8').split('\n')[0]).ocr.unread.length, 0);
    return run;
  };
  const perSecond = (seconds: number) => `${(pages.length / seconds).toFixed(2)} pages a second`;

  let rival: number | undefined;
  if (present('ocrmypdf') && present('tiffcp')) {
    execFileSync('tiffcp', [...paths, join(folder, 'pages.tif')]);
    const options = ['-l', 'eng', '--jobs', String(availableParallelism()), '--output-type', 'pdfa-2'];
    rival = await command('ocrmypdf', [...options, join(folder, 'pages.tif'), join(folder, 'pages.pdf')]);
    report(`ocrmypdf on the ${pages.length} pages of ${SCAN}, to PDF/A`, perSecond(rival));
  }
  writeFileSync(tape, pagesTape([{ ...inventedFacsimile(0), pages }]));
  for (const [name, program] of enginesAtHand()) {
    process.env.UNREEL_TESSERACT = program;
    const { seconds, peakMb } = await convert();
    const measured = `${perSecond(seconds)}${rival ? `, ${times(rival / seconds)} as fast` : ''}; ${inMb(peakMb)}`;
    report(
      `The same pages with ${name}`,
      measured,
      ...((program && rival ? ['1×', seconds < rival] : []) as [string?, boolean?]),
    );
  }

  process.env.UNREEL_TESSERACT = '';
  const small = [await typedPage(1), await typedPage(2)];
  const peaks: number[] = [];
  for (const documents of [6, 60]) {
    writeFileSync(
      tape,
      pagesTape(Array.from({ length: documents }, (_, index) => ({ ...inventedFacsimile(index), pages: small }))),
    );
    peaks.push((await convert()).peakMb);
  }
  report(
    'tesseract.js on 12 small pages, and on 120',
    peaks.map(inMb).join(' and '),
    '1.3×',
    peaks[1] <= 1.3 * peaks[0],
  );
}

/** With the engine that UNREEL_TESSERACT chooses. */
export async function ocrQuality() {
  if (!IS_REAL) return report('OCR', 'real scans are not at hand');
  const scores = [];
  for (const id of readdirSync(shared('real/scans'))) scores.push(await scoreOf(id, availableParallelism()));
  const sum = (among, name: string): number => among.reduce((total, score) => total + score[name], 0);
  for (const language of ['en', 'de', 'fr']) {
    const own = scores.filter((score) => score.language === language);
    const share = sum(own, 'inOrder') / sum(own, 'words');
    const measured = `${(100 * share).toFixed(1)}% of ${sum(own, 'words')}`;
    report(
      `Words in order and in their section: ${language}`,
      measured,
      ...((language === 'en' ? ['97%', share >= 0.97] : []) as [string?, boolean?]),
    );
  }
  const [right, all] = [sum(scores, 'cutRightly'), sum(scores, 'claims')];
  report('Claims cut rightly', `${right} of ${all}`, '90%', right >= 0.9 * all);
}
