import { hash } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { built, ebd, facsimiles, opened, pagesTape, shelve, spoilt } from '../../../test/support/collections.ts';
import { converted } from '../../../test/support/in-memory.ts';
import {
  inventedFacsimile,
  inventedGrant,
  inventedImage,
  inventedMixed,
  inventedSgml,
} from '../../../test/support/invented.ts';
import { writeIso } from '../../../test/support/iso-writer.ts';
import { frameFor, tiffFor } from '../../../test/support/pictures.ts';
import { st33Records, st35Records } from '../../../test/support/record-writer.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { zipOf } from '../../../test/support/zip.ts';
import { collect } from '../folder/collect.ts';

const folder = scratchFolders();
const ID = 'EP9000001A1';

/** Each in a run of its own. */
async function collected(media, options = {}) {
  const out = join(folder(), 'collection');
  for (const path of shelve(folder(), media))
    await collect(path, out, options).catch((error) => expect(error.code).toBe('unrecognised-input'));
  return opened(out);
}

async function filesOf(tape, id = ID, options = {}) {
  const documents = Object.entries((await converted(tape, options)).documents(id));
  return Object.fromEntries(
    documents.map(([path, data]) => [path.split('/').at(-1), hash('sha256', Buffer.from(data, 'latin1'))]),
  );
}

const pages = inventedFacsimile(0, 3);
const mixed = inventedMixed(0, 3);
const mixedTape = (document) => writeTape(st35Records(document));
/** A record to a block, with these blocks left out though the trailer counts them. */
function losing(records, ...lost) {
  const form = { blockSize: 1, container: 'simh' };
  const [whole, short] = [records, records.filter((_, at) => !lost.includes(at))].map((each) => writeTape(each, form));
  return Buffer.concat([short.subarray(0, -184), whole.subarray(-184)]);
}

describe('two bad readings', () => {
  it('give the files of a sound one, and each file names its medium', async () => {
    const held = await collected(
      { a: pagesTape([spoilt(pages, 1)]), b: pagesTape([spoilt(pages, 2, 3)]) },
      { pdf: true },
    );
    expect(held.files(ID)).toEqual(await filesOf(pagesTape([pages]), ID, { pdf: true }));
    expect(held.record(ID).files.map(({ input }) => input)).toEqual([undefined, 'b', 'a', 'a', undefined]);
    expect([held.complete, held.record(ID).diagnostics]).toEqual([true, []]);
  });

  it('stay damaged where both lack a page', async () => {
    const held = await collected({ a: pagesTape([spoilt(pages, 1, 2)]), b: pagesTape([spoilt(pages, 2, 3)]) });
    expect(Object.keys(held.files(ID))).toEqual(expect.arrayContaining(['page0001.tif', 'page0003.tif']));
    expect([held.record(ID).status, held.toReadAgain]).toEqual(['damaged', ['a', 'b']]);
    expect(held.authority()).toContain('1995-05-24,C');
  });

  it.each([
    ['ST.33', st33Records(pages), [0], [2]],
    ['ST.35', st35Records(mixed), [1], [3]],
    ['ST.35, of which one lost its text', st35Records(mixed), [0], [2]],
  ])('that each lost a block are whole together (%s)', async (_, records, first, second) => {
    const held = await collected({ a: losing(records, ...first), b: losing(records, ...second) });
    expect(held.files(ID)).toEqual(await filesOf(writeTape(records)));
    expect(held.toReadAgain).toEqual([]);
  });

  it('join the sound text of one with the images of the other', async () => {
    const noisy = { ...mixed, text: mixed.text.replace('Der Würfel wird', '\0'.repeat(15)) };
    const held = await collected({ a: mixedTape(noisy), b: mixedTape(spoilt(mixed, 2)) });
    expect(held.files(ID)).toEqual(await filesOf(mixedTape(mixed)));
    expect(held.complete).toBe(true);
  });

  describe('of a TIFF of two pages', () => {
    const one = Buffer.from(tiffFor(inventedImage(1).data, frameFor(inventedImage(1))));
    const link = 10 + 12 * one.readUInt16LE(8);
    /** The second directory is a copy of the first, and so has the same picture. */
    const two = Buffer.concat([one, one.subarray(8, link + 4)]);
    two.writeUInt32LE(one.length, link);
    const disc = (tiff) => writeIso({ 'A.TIF': tiff, 'IMAGELOC.TXT': `USA 09000001${'0'.repeat(32)}\\A.TIF` });
    const headless = disc(Buffer.from(two).fill(0, 0, 8));

    it.each([
      ['has no size', Buffer.from(two).fill(0, one.length + 2, one.length + 62)],
      ['cannot be found', two.subarray(0, one.length)],
    ])('stay damaged if one has lost the file, and in the other the second page %s', async (_, tiff) => {
      const held = await collected({ a: headless, b: disc(tiff) });
      expect([held.records.map(({ status }) => status), held.toReadAgain]).toEqual([['damaged'], ['a', 'b']]);
    });
  });
});

it('a disc on which every document has lost its date is made good by a sound reading', async () => {
  const [record] = st33Records(inventedFacsimile(0, 1), { charset: 'ascii' });
  const page = Buffer.concat([Buffer.alloc(4), record]);
  const disc = (file) => writeIso({ P1: file, 'EXCHANGE.IDX': `EPA1 09000001 0001${'0'.repeat(28)}\\P1` });
  const bad = Buffer.concat([disc(Buffer.from(page).fill(0x55, 0, 256)), Buffer.alloc(3000, 0x55)]);
  const held = await collected({ bad, good: disc(page) });
  expect([held.record(ID).status, held.toReadAgain]).toEqual(['converted', []]);
});

it('a reading whose noise passes for a description gives way to a sound one', async () => {
  const sound = ebd({ body: ' '.repeat(20) });
  const noisy = ebd({ body: `<SDODE>noise${'\0'.repeat(8)}` });
  const held = await collected({ a: noisy, b: sound });
  expect([held.record('EP0700001A1').status, held.complete]).toEqual(['converted', true]);
});

it('a text that came alone does not displace the same text with its images', async () => {
  const tiff = tiffFor(inventedImage(1).data, frameFor(inventedImage(1)));
  const full = await zipOf({ 'grant.xml': inventedGrant(0, 1), 'US06999001-20020101-D00001.TIF': tiff });
  // The media's checksums must not decide.
  for (const blanks of [0, 1, 2, 3]) {
    const held = await collected({ full, alone: inventedGrant(0, 1) + ' '.repeat(blanks) });
    expect(Object.keys(held.files('US6999001B1'))).toEqual(['US6999001B1.xml', 'imgf0001.tif']);
  }
});

describe('sound readings', () => {
  const [right, wrong] = [ebd({}), ebd({ owner: 'Fjrst Works' })];

  it('that differ in a letter are reported, and both are kept', async () => {
    const { manifest, record, read } = await collected({ a: right, b: wrong });
    const [{ variants }] = manifest.collection.differences;
    expect(variants.map(({ path }) => /<snm>(\w+)/.exec(read(path))[1]).sort()).toEqual(['First', 'Fjrst']);
    expect(record('EP0700001A1').diagnostics).toMatchObject([{ code: 'readings-differ' }]);
  });

  it.each([
    [right, wrong, 'First'],
    [wrong, right, 'Fjrst'],
  ])('are settled by a third', async (twice, once, name) => {
    const held = await collected({ a: once, b: twice, c: `${twice}\n` });
    expect(held.record('EP0700001A1').applicants).toEqual([`${name} Works`]);
    expect(held.history.map(({ outcome }) => outcome).sort()).toEqual(['current', 'duplicate', 'outvoted']);
  });

  it('of which one has stray markup give way to the other', async () => {
    for (const name of ['Fi<st', 'Fir<t', 'F<rst']) {
      const held = await collected({ a: ebd({ owner: `${name} Works` }), b: right });
      expect(held.record('EP0700001A1').applicants).toEqual(['First Works']);
    }
  });

  it('that were only copied to other records do not differ, but a changed header or picture does', async () => {
    const differing = async (b) => (await collected({ a: pagesTape([pages]), b })).manifest.collection.differences;
    const copy = (document) => writeTape(st33Records(document, { maxData: 100 }));
    expect(await differing(copy(pages))).toEqual([]);
    expect(await differing(copy({ ...pages, pages: pages.pages.with(1, inventedImage(77)) }))).toHaveLength(1);
    expect(await differing(pagesTape([{ ...pages, items: { originatingOffice: 'EQ' } }]))).toHaveLength(3);
  });

  it('that are equal are stored once', async () => {
    const held = await collected({ a: pagesTape([pages]), b: pagesTape([pages], { container: 'simh' }) });
    expect(new Set(held.history.flatMap(({ files }) => files.map(({ path }) => path))).size).toBe(4);
    expect(held.manifest.collection.differences).toEqual([]);
  });
});

describe('a medium that may have lost whole documents', () => {
  const documents = facsimiles(6, 1);
  const records = documents.flatMap((document) => st33Records(document));
  const whole = writeTape(records);
  const overwritten = (index) => writeTape(records.with(index, Buffer.alloc(records[index].length, 0x55)));
  const week = [1, 2, 3].map((n) => ebd({ number: `070000${n}` })).join('');

  it.each([
    ['it broke off', whole.subarray(0, whole.length / 2), whole],
    ['it lost a block', losing(records, 2), whole],
    ['a stretch is noise', overwritten(2), overwritten(4)],
    ['it gave nothing', writeTape([Buffer.alloc(900, 0x55)]), whole],
    [
      'a text is noise from its date on',
      week.replace(/(0700002 KIND=A1 ).*?<\/SDOBI>/s, `$1><SDODE>${'\0'.repeat(99)}`),
      week,
    ],
    ['it ends within a number', week.slice(0, week.lastIndexOf('DNUM=') + 9), week],
  ])('is to be read again until another reading has them: %s', async (_, bad, again) => {
    expect((await collected({ bad })).toReadAgain).toEqual(['bad']);
    for (const media of [
      { bad, again },
      { again, bad },
    ]) {
      const held = await collected(media);
      expect([held.toReadAgain, held.complete, held.ids.length]).toEqual([[], true, again === week ? 3 : 6]);
    }
  });

  it('is kept whole if it gave nothing', async () => {
    const bad = writeTape([Buffer.alloc(900, 0x55)]);
    const { manifest } = await collected({ bad, again: whole });
    expect(manifest.rejected.map(({ sha256 }) => sha256)).toEqual([hash('sha256', bad)]);
  });

  it('is not made good by a reading with the same fault, nor by part of its documents', async () => {
    const sameFault = writeTape(records.with(2, Buffer.alloc(records[2].length, 0x56)));
    expect(
      (await collected({ a: overwritten(2), b: sameFault, c: pagesTape(documents.slice(0, 2)) })).toReadAgain,
    ).toEqual(['a', 'b']);
  });

  describe('in a copy without labels', () => {
    const texts = [0, 1, 2, 3].map((index) => st35Records(inventedMixed(index)));
    const copy = (all) => writeTape(all.flat(), { container: 'file', labels: 'none', descriptors: 'rdw' });
    const noise = (all) => all.map((record) => Buffer.alloc(record.length, 0x55));

    it('is not made good by one that broke off earlier', async () => {
      const end = copy(texts.slice(0, 1)).length;
      const held = await collected({ a: copy(texts).subarray(0, end - 50), b: copy(texts).subarray(0, end + 100) });
      expect(held.toReadAgain).toEqual(['b']);
    });

    it('is made good by one that has lost another stretch', async () => {
      const lacksText = texts[1].with(0, noise(texts[1])[0]);
      for (const other of [texts.with(0, noise(texts[0])), texts.with(1, lacksText)]) {
        const held = await collected({ a: copy(texts.with(2, noise(texts[2]))), b: copy(other) });
        expect([held.ids.length, held.toReadAgain.includes('a')]).toEqual([4, false]);
      }
    });
  });

  it('is not made good by a tape that leaves the damaged document out', async () => {
    const held = await collected({
      a: pagesTape(documents.with(2, spoilt(documents[2], 1))),
      b: pagesTape(documents.toSpliced(2, 1)),
    });
    expect([held.toReadAgain, held.manifest.counts.damaged]).toEqual([['a'], 1]);
  });
});

it('volumes that come in different runs are joined, even within a page', async () => {
  const records = st33Records(pages, { maxData: 100 });
  const [one, two] = [records.slice(0, 2), records.slice(2)].map((part, at) =>
    writeTape(part, { volume: { number: at + 1, last: at === 1 } }),
  );
  for (const media of [
    { one, two },
    { two, short: one.subarray(0, 700), one },
  ]) {
    const held = await collected(media);
    expect(held.files(ID)).toEqual(await filesOf(writeTape(records)));
    expect(held.toReadAgain).toEqual([]);
  }
});

describe('later page images', () => {
  const other = inventedImage(77);
  const later = (items, own) => ({
    ...pages,
    items: { fullDate: '19970101', shortDate: '970101', ...items },
    pages: own,
  });
  const inputs = (held) => held.record(ID).files.flatMap(({ image, input }) => (image ? input : []));

  it.each([
    ['replace the document', later({ status: 'R' }, [other, other]), ['later', 'later']],
    ['replace a page', later({ status: 'R', pages: 3, page: 2 }, [other]), ['first', 'later', 'first']],
    ['replace a frame', later({ frameStatus: 'R', pages: 3 }, [other]), ['later', 'first', 'first']],
    [
      'supplement it',
      later({ revisory: 1, publicationDate: '19970101' }, [other]),
      ['first', 'first', 'first', 'later'],
    ],
    [
      'reprint its title page',
      later({ status: 'R', correction: 'W1', publicationDate: '19970101' }, [other]),
      ['first', 'first', 'first', 'later'],
    ],
    ['delete it', later({ status: 'D' }, [{ ...other, data: Buffer.alloc(0) }]), []],
  ])('%s', async (_, document, expected) => {
    const held = await collected({ later: pagesTape([document]), first: pagesTape([pages]) });
    expect([held.ids, inputs(held), held.complete]).toEqual([[ID], expected, true]);
    expect(held.xml(ID).split('<doc-page ')).toHaveLength(expected.length + 1);
    expect(held.authority()).toContain(`1995-05-24,${expected.length > 0 ? '' : 'D'},`);
    expect(held.history.flatMap(({ files }) => files.filter(({ image }) => image)).length).toBeGreaterThanOrEqual(3);
  });

  it('make good the page that was damaged', async () => {
    const held = await collected({
      first: pagesTape([spoilt(pages, 2)]),
      later: pagesTape([later({ status: 'R', pages: 3, page: 2 }, [other])]),
    });
    expect([inputs(held), held.complete]).toEqual([['first', 'later', 'first'], true]);
  });

  it('leave the sound document standing if they are damaged, and are to be read again', async () => {
    const held = await collected({
      first: pagesTape([pages]),
      later: pagesTape([spoilt(later({ status: 'R' }, [other, other]), 1)]),
    });
    expect([inputs(held), held.toReadAgain]).toEqual([['first', 'first', 'first'], ['later']]);
  });

  it('replace one image of a text, and a later text keeps the images', async () => {
    const items = { status: 'R', componentStatus: 'R', productionDate: '19970101' };
    const held = await collected({
      first: mixedTape(mixed),
      image: mixedTape({ number: mixed.number, images: [{ ...other, id: '00020001' }], items }),
      text: mixedTape({
        number: mixed.number,
        text: mixed.text.replaceAll('gewendet', 'gedreht'),
        items: { ...items, productionDate: '19980101' },
      }),
    });
    expect(inputs(held)).toEqual(['first', 'image', 'first']);
    expect(held.xml(ID)).not.toContain('gewendet');
  });

  it('count as come once a later text has them, unless it deletes one', async () => {
    const items = { status: 'R', componentStatus: 'R', productionDate: '19980101' };
    const later = { number: mixed.number, text: mixed.text.replaceAll('gewendet', 'gedreht'), items };
    const kept = await collected({ first: mixedTape(mixed), later: mixedTape(later) });
    expect([inputs(kept), kept.record(ID).diagnostics]).toEqual([['first', 'first', 'first'], []]);

    const images = [{ ...other, data: Buffer.alloc(4), id: '00020001', items: { componentStatus: 'D' } }];
    const held = await collected({ first: mixedTape(mixed), later: mixedTape({ ...later, images }) });
    expect(Object.keys(held.files(ID))).toEqual([`${ID}.xml`, 'imgf0001.tif', 'imgf0003.tif']);
  });

  it('stay when only the text is deleted, in an authority file too', async () => {
    const items = { status: 'R', componentStatus: 'D', productionDate: '19980101' };
    const media = { first: mixedTape(mixed), later: mixedTape({ number: mixed.number, text: ' ', items }) };
    const held = await collected(media);
    expect([inputs(held), held.history.map(({ outcome }) => outcome)]).toEqual([
      ['first', 'first', 'first'],
      ['current', 'current'],
    ]);
    expect(held.xml(ID)).toMatch(/Example Works.*imgf0003/s);
    expect(held.xml(ID)).not.toContain('gewendet');
    expect(held.authority()).toContain('1995-05-24,,EP,94100001.1,1994-01-03,ABST-N,DESC-N');
    expect(await built(shelve(folder(), media))).toBe(held.authority());
  });

  it('keep the OCR text of the page that they replace', async () => {
    const [id, items] = ['00010000', { status: 'R', componentStatus: 'R', productionDate: '19980101' }];
    const words = { ...other, id, data: Buffer.from('Words'), items: { componentType: 'OCR', dataType: 'T' } };
    const images = [{ ...inventedImage(1), id }, words, { ...inventedImage(2), id: '00020000' }];
    const tape = (document) => writeTape(st35Records({ number: mixed.number, ...document }, { charset: 'ascii' }));
    const held = await collected({ first: tape({ images }), later: tape({ images: [{ ...other, id }], items }) });
    expect(held.xml(ID)).toMatch(/file="page0001.tif"[^>]* alt="replacement" ocr="page0001.txt"\/>/);
  });

  it('are handed on by page and frame to a later text that has dropped one', async () => {
    const items = { status: 'R', productionDate: '19980101' };
    const held = await collected({
      first: mixedTape(mixed),
      text: mixedTape({ number: mixed.number, text: mixed.text.replace(/<EMI[^>]*>/, ''), items }),
    });
    expect(
      held
        .record(ID)
        .files.map(({ path, image }) => `${path.split('/').at(-1)} ${image?.page}`)
        .slice(1),
    ).toEqual(['imgf0001.tif 2', 'imgf0002.tif 3']);
  });

  it('do not take the place of the words on them', async () => {
    const text = inventedSgml({ number: mixed.number });
    const images = [{ ...other, id: '00020000', sections: ['description'] }];
    const held = await collected({
      first: mixedTape(mixed),
      later: mixedTape({ number: mixed.number, text, images, items: { amendmentDate: '19980101' } }),
    });
    expect(held.xml(ID)).toContain('gewendet');
    expect(held.files(ID)).toHaveProperty(['page0002.tif']);
  });

  it('stand beside the bibliography of the same publication', async () => {
    const held = await collected({ first: pagesTape([pages]), week: ebd({ number: pages.number, date: '19950524' }) });
    expect([held.ids, inputs(held)]).toEqual([[ID], ['first', 'first', 'first']]);
    expect(held.xml(ID)).toContain('First Works');
  });
});

it("a patent's text and the files named after it are one medium, however few are images", async () => {
  const [shelf, out, stem] = [folder(), join(folder(), 'collection'), 'US06999001-20020101'];
  shelve(shelf, {
    [`one/${stem}.XML`]: inventedGrant(0, 0, true),
    [`one/${stem}-C00001.CDX`]: 'VjCD0100\x04\x03',
    [`one/${stem}-C00001.MOL`]: 'M  END\n',
  });
  await collect(shelf, out);
  const held = opened(out);
  expect([held.manifest.inputs.length, Object.keys(held.files('US6999001B1')).length]).toEqual([1, 3]);
});
