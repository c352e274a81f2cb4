// Every sample against what expected.json says of it, with libtiff decoding the pixels.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convert } from '../../libs/index.ts';
import { recordsOf } from '../../libs/model/result/format.ts';
import { converted, sourceOf } from '../support/in-memory.ts';
import { writeIso } from '../support/iso-writer.ts';
import { lacks, shared } from '../support/needs.ts';
import { libtiffPicture } from '../support/pictures.ts';
import { st35Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { writeTape } from '../support/tape-writer.ts';

const skip = lacks('shared', 'tiffcp', 'tiffinfo', 'xmllint', 'genisoimage');
const expected = skip ? {} : JSON.parse(readFileSync(shared('samples/expected.json'), 'utf8'));
const sample = (name) => shared(`samples/${name}`);
const inputsOf = (name) =>
  name === 'st33/volume-1.aws' ? [sample('st33/volume-2.aws'), sample(name)] : [sample(name)];
const folder = scratchFolders();

function pixelsOf(path) {
  const { width, height, rows } = libtiffPicture(path, join(folder(), 'plain.tif'));
  return { width, height, pixels: createHash('sha256').update(rows).digest('hex') };
}

async function toFolder(inputs) {
  const out = folder();
  await convert(inputs, out);
  const records = recordsOf(readFileSync(join(out, 'documents.ndjson'), 'utf8'));
  const filesOf = (record, ending) =>
    record.files.map(({ path }) => join(out, path)).filter((path) => path.endsWith(ending));
  return { records, filesOf };
}

describe.skipIf(skip)('the samples', () => {
  const listed = Object.keys(expected).filter((name) => Array.isArray(expected[name].documents));
  const like = Object.keys(expected).filter((name) => typeof expected[name].documents === 'string');

  it.each(listed)('%s gives its documents, as valid XML, and their pixels', async (name) => {
    const { records, filesOf } = await toFolder(inputsOf(name));
    const sound = records.filter(({ status }) => status === 'converted');
    expect(sound.map(({ id }) => id)).toEqual(expected[name].documents.map(({ id }) => id));
    for (const [index, { images }] of expected[name].documents.entries()) {
      if (images) expect(filesOf(sound[index], '.tif').map(pixelsOf)).toEqual(images);
    }
    const dtd = shared('schemas/st36-epo/ep-patent-document-v1-5.dtd');
    execFileSync(
      'xmllint',
      ['--nonet', '--noout', '--dtdvalid', dtd, ...records.flatMap((record) => filesOf(record, '.xml'))],
      { stdio: 'pipe' },
    );
  });

  it.each(like)('%s gives the same bytes as its original', async (name) => {
    const original = await converted(sample(/^as (\S+?),?( |$)/.exec(expected[name].documents)[1]));
    const result = await converted(sample(name));
    expect(result.documents()).toEqual(original.documents());
    expect([result.whole, result.codes]).toEqual([true, original.codes]);
    const aFirst = expected[name].documents.includes('A documents first');
    expect(result.sound).toEqual(
      aFirst ? original.sound.toSorted((a, b) => a.at(-2).localeCompare(b.at(-2))) : original.sound,
    );
  });

  it.each(listed.filter((name) => name.startsWith('damaged/') && !name.includes('repeated')))(
    '%s costs one document',
    async (name) => {
      const result = await converted(sample(name));
      const clean = await converted(sample('damaged/repeated-block.aws'));
      expect([clean.whole, result.whole, result.damaged.length]).toEqual([true, false, 1]);
      for (const id of result.sound) expect(result.documents(id)).toEqual(clean.documents(id));
      const { office, number, kind } = result.records.find(({ status }) => status === 'damaged');
      const authority = result.files.get(
        result.manifest.authority.find((path) => new RegExp(`/${office}_.*txt$`).test(path)),
      );
      expect(String(authority)).toMatch(new RegExp(`^${office},${number},${kind},[\\d-]*,C`, 'm'));
    },
  );

  it("EP1667425A1 has the EPO's file names and pixels, and libtiff minds only the private tag", async () => {
    const { records, filesOf } = await toFolder([sample('st35/EP1667425A1.aws')]);
    const ours = filesOf(records[0], '.tif');
    expect(ours.map((path) => basename(path))).toEqual(readdirSync(shared('real/epo-images/EP1667425A1')).sort());
    for (const path of ours) {
      expect(pixelsOf(path)).toEqual(pixelsOf(shared(`real/epo-images/EP1667425A1/${basename(path)}`)));
      const { status, stderr } = spawnSync('tiffinfo', ['-D', path], { encoding: 'utf8' });
      expect([status, stderr.split('\n').filter((line) => line && !line.includes('999'))]).toEqual([0, []]);
    }
  });

  it('odd TIFFs keep their picture, on a disc and on a tape', async () => {
    const names = readdirSync(shared('real/odd-tiffs'));
    const tiffs = names.map((name) => readFileSync(shared(`real/odd-tiffs/${name}`)));
    const disc = writeIso({
      ...Object.fromEntries(tiffs.map((tiff, at) => [`${at}.TIF`, tiff])),
      'IMAGELOC.TXT': tiffs.map((_, at) => `USA109000001${'0'.repeat(32)}\\${at}.TIF\r\n`).join(''),
    });
    const tape = writeTape(
      st35Records({
        number: '9000001',
        images: tiffs.map((data) => ({ data, width: 0, height: 0, items: { dataType: 'F' } })),
      }),
    );
    const [fromDisc, fromTape] = await Promise.all([disc, tape].map((bytes) => toFolder([sourceOf(bytes)])));
    const pictures = ({ records, filesOf }) => filesOf(records[0], '.tif').map(pixelsOf);
    expect(pictures(fromDisc)).toEqual(names.map((name) => pixelsOf(shared(`real/odd-tiffs/${name}`))));
    expect(pictures(fromTape)).toEqual(pictures(fromDisc));
  });

  it('a disc that genisoimage makes of a folder reads as the folder does', async () => {
    const [files, image] = [folder(), join(folder(), 'disc.iso')];
    for (const name of ['st33/pages-v1.aws', 'ebd/week.zip']) execFileSync('cp', [sample(name), files]);
    execFileSync('genisoimage', ['-quiet', '-o', image, files]);
    expect((await converted(image)).documents()).toEqual((await converted(files)).documents());
  });
});
