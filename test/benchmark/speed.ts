// The CLI's speed, compared with tools written in C.

import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { recordsOf } from '../../libs/model/result/format.ts';
import { checkImage } from '../support/group4.ts';
import { converted } from '../support/in-memory.ts';
import { present, ROOT, shared } from '../support/needs.ts';
import { MAIN } from '../support/service.ts';
import { DOCUMENTS, IS_REAL, numberAt, pageAt, writePagesTape, writeRepeated, writeWeek } from './inputs.ts';
import { command, inSeconds, inTurns, report, seconds, times, unreel } from './measure.ts';

export const TAPE_PAGES = 2200;
export const WEEK_DOCUMENTS = 24_000;
const USPTO_BYTES = 100e6;

const megabytes = (path: string) => `${Math.round(statSync(path).size / 1e6)} MB`;

/** Every file of a result, checked against its index. */
function filesOf(out: string) {
  return recordsOf(readFileSync(join(out, 'documents.ndjson'), 'utf8')).flatMap(({ status, files }) => {
    strictEqual(status, 'converted');
    return files.map(({ path, sha256 }) => {
      const data = readFileSync(join(out, path));
      strictEqual(createHash('sha256').update(data).digest('hex'), sha256);
      return { path: join(out, path), data };
    });
  });
}

function versus(work: string, ours: number, peer: string, theirs: number, target: number) {
  if (!theirs) report(work, `${inSeconds(ours)}; ${peer} is not available`);
  else
    report(
      work,
      `${inSeconds(ours)}, ${times(theirs / ours)} as fast as ${peer} (${inSeconds(theirs)})`,
      `${target}×`,
      theirs / ours >= target,
    );
}

export async function pages(folder: string) {
  const [tape, first, allPages] = ['pages.aws', 'first', 'all.tif'].map((name) => join(folder, name));
  await writePagesTape(tape, TAPE_PAGES);
  await unreel(['convert', tape, '--out', first]);
  const tiffs = filesOf(first).filter(({ path }) => path.endsWith('.tif'));
  strictEqual(tiffs.length, TAPE_PAGES);
  for (const [index, { data }] of tiffs.entries()) ok(data.includes(Buffer.from(pageAt(index).data)));

  // One file of all pages saves the peer from opening 2,200 files.
  const hasPeer = present('tiffinfo') && present('tiffcp');
  if (hasPeer) await command('tiffcp', [...tiffs.map(({ path }) => path), allPages]);
  const { convert, check, peer } = await inTurns({
    convert: async (round) => (await unreel(['convert', tape, '--out', join(folder, `out-${round}`)])).seconds,
    check: () =>
      seconds(() => {
        for (const { data, width, height } of tiffs.map((_, index) => pageAt(index)))
          ok(checkImage(data, width, height, () => {}));
      }),
    peer: async () => (hasPeer ? command('tiffinfo', ['-D', allPages]) : 0),
  });
  versus(`Convert ${TAPE_PAGES} pages (${megabytes(tape)})`, convert, '`tiffinfo -D`', peer, 4);
  versus('Check their Group 4, on one thread', check, '`tiffinfo -D`', peer, 1);
}

export async function text(folder: string) {
  const [week, first] = ['week.sgm', 'first'].map((name) => join(folder, name));
  await writeWeek(week, WEEK_DOCUMENTS);
  await unreel(['convert', week, '--out', first]);
  const files = filesOf(first);
  const originals = Object.values((await converted(Buffer.from(DOCUMENTS.join('\n')))).documents());
  const unnumbered = (xml: string) => xml.replace(/doc-number="\d+"|<B110>\d+|file="[^"]*"/g, '');
  strictEqual(files.length, WEEK_DOCUMENTS);
  for (const [index, { data }] of files.entries()) {
    ok(data.includes(`<B110>${numberAt(index)}<`));
    deepStrictEqual(unnumbered(data.toString('latin1')), unnumbered(originals[index % originals.length]));
  }

  const env = { ...process.env, SP_CHARSET_FIXED: '1', SP_ENCODING: 'utf-8' };
  const hasPeer = IS_REAL && present('osx');
  const { convert, zip, osx, cp } = await inTurns({
    convert: async (round) => (await unreel(['convert', week, '--out', join(folder, `out-${round}`)])).seconds,
    zip: async (round) => (await unreel(['convert', week, '--out', join(folder, `out-${round}.zip`)])).seconds,
    osx: async () =>
      hasPeer ? command('osx', ['-D', shared('schemas/ebd'), shared('schemas/ebd/prolog.sgm'), week], { env }) : 0,
    cp: (round) => command('cp', ['-r', join(first, 'documents'), join(folder, `copy-${round}`)]),
  });
  versus(
    `Convert ${WEEK_DOCUMENTS} EBD documents (${megabytes(week)})`,
    convert,
    `\`osx\` and \`cp -r\` (${inSeconds(cp)} of it)`,
    osx && osx + cp,
    1.3,
  );
  if (present('unzip')) await command('unzip', ['-tq', join(folder, 'out-0.zip')]);
  const measured = `${inSeconds(zip)}, ${times(zip / convert)} the time to a folder`;
  report('Convert them to a ZIP', measured, 'at most 1.2×', zip / convert <= 1.2);
}

export async function uspto(folder: string) {
  if (!IS_REAL) return report("Convert the USPTO's grants", 'real ones are not available');
  const [redBook, greenBook, out] = ['grants.xml', 'grants.txt', 'out'].map((name) => join(folder, name));
  const convert = async (input: string) => {
    rmSync(out, { recursive: true, force: true });
    return (await unreel(['convert', input, '--out', out])).seconds;
  };
  const greenGrants = await writeRepeated(greenBook, 'green-book', /(?<=^WKU {2}.)\d{7}/m, USPTO_BYTES);
  await convert(greenBook);
  strictEqual(filesOf(out).length, greenGrants);
  const redGrants = await writeRepeated(redBook, 'uspto', /(?<=<B110><DNUM><PDAT>.)\d{7}/, USPTO_BYTES);
  await convert(redBook);
  const xml = filesOf(out).map(({ path }) => path);
  strictEqual(xml.length, redGrants);

  const { green, red, peer } = await inTurns({
    green: () => convert(greenBook),
    red: () => convert(redBook),
    peer: async () => (present('xmllint') ? command('xmllint', ['--nonet', ...xml]) : 0),
  });
  const lint = '`xmllint` reading and writing the XML';
  versus(`Convert ${redGrants} Red Book grants (${megabytes(redBook)})`, red, lint, peer, 0.4);
  report(
    `Convert ${greenGrants} Green Book grants (${megabytes(greenBook)})`,
    `${inSeconds(green)}, ${times(red / green)} as fast as the Red Book's`,
    '1×',
    green <= red,
  );
}

export async function start(folder: string) {
  const sample = join(ROOT, 'examples/sample.aws');
  const { small, bare } = await inTurns({
    small: (round) => command(process.execPath, [MAIN, 'convert', sample, '--out', join(folder, `out-${round}`)]),
    bare: () => command(process.execPath, ['-e', '0']),
  });
  const measured = `${inSeconds(small)}; Node alone takes ${inSeconds(bare)}`;
  report('Convert the bundled sample, start to exit', measured, 'under 0.3 s', small < 0.3);
}
