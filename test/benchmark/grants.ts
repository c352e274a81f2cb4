// The USPTO's weekly delivery (Red Book Annex E): a tar of a ZIP of a ZIP for each patent.
import { ok } from 'node:assert';
import { createWriteStream, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import yazl from 'yazl';
import { writeTiff } from '../../libs/writers/tiff/write.ts';
import { inventedGrant } from '../support/invented.ts';
import { frameFor } from '../support/pictures.ts';
import { zipOf } from '../support/zip.ts';
import { PAGES } from './inputs.ts';
import { command, unreel } from './measure.ts';
import { tenfold } from './memory.ts';

const PATENTS = Number(process.env.PATENTS ?? 3000);
const DRAWINGS = 6;
/** With the drawings, a week comes to 800 MB. */
const SENTENCES = 2300;

const nameless = { identity: { office: '', number: '', kind: '' }, date: null, header: Buffer.from('-') };
const TIFFS = PAGES.map((page) => writeTiff({ ...nameless, data: page.data, frame: frameFor(page) }, 'tiff6'));

async function writeWeek(folder: string, week: number) {
  const zip = new yazl.ZipFile();
  const written = pipeline(zip.outputStream, createWriteStream(join(folder, 'week.zip')));
  for (let index = week * PATENTS; index < (week + 1) * PATENTS; index++) {
    const text = inventedGrant(index, DRAWINGS, false, SENTENCES);
    const drawings = [...text.matchAll(/FILE="(.*?)"/g)].map(([, name], at) => [
      name,
      TIFFS[(index + at) % TIFFS.length],
    ]);
    const stem = String(drawings[0][0]).replace(/-D.*/, '');
    const patent = await zipOf({ [`${stem}.XML`]: text, ...Object.fromEntries(drawings) }, false);
    zip.addBuffer(patent, `20020101/UTIL${stem.slice(2, 6)}/${stem}.ZIP`, { compress: false });
  }
  zip.end();
  await written;
  await command('tar', ['--remove-files', '-cf', join(folder, `${week}.tar`), '-C', folder, 'week.zip']);
  return join(folder, `${week}.tar`);
}

export async function grants(folder: string) {
  const tars: string[] = [];
  const out = join(folder, 'out');
  await tenfold(`CLI: one week of ${PATENTS} grants with their drawings, from its tar, and ten`, async (weeks) => {
    while (tars.length < weeks) tars.push(await writeWeek(folder, tars.length));
    const run = await unreel(['convert', ...tars, '--out', out]);
    const count = weeks * PATENTS;
    ok(
      new RegExp(`^Converted ${count} documents.* ${count * DRAWINGS} images`).test(run.output.replaceAll(',', '')),
      run.output,
    );
    rmSync(out, { recursive: true });
    return run;
  });
}
