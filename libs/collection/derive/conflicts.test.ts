import { describe, expect, it } from 'vitest';
import { changed, ebd, pagesTape } from '../../../test/support/collections.ts';
import { derived } from '../../../test/support/derived.ts';
import { epDocument, usGrant } from '../../../test/support/front-file.ts';
import { inventedFacsimile, inventedImage, inventedMixed } from '../../../test/support/invented.ts';
import { st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';

const mixed = inventedMixed(0, 2);
const { number } = mixed;
const st35 = (document, items = {}) => writeTape(st35Records({ number, ...document, items }));
const scan = (pages: number, items = {}) => pagesTape([{ ...inventedFacsimile(0, pages), items }]);
const LATER = { productionDate: '19980101' };
const REPLACED = { ...LATER, status: 'R', componentStatus: 'R' };

const textPage = (page: number, sgml: string, items = {}) => ({
  id: `000${page}0000`,
  data: encodeIn('ebcdic', sgml),
  width: 0,
  height: 0,
  items: { componentType: 'TXT', dataType: 'T', ...items },
});
const PAGES = ebd({ number, body: '<SDODE LA=E><P>Bees cl\fimb it.<P>It has six\f rungs.</SDODE>' }).split('\f');
const byPage = st35({ images: PAGES.map((sgml, at) => textPage(at + 1, sgml)) });

describe('what the standards do not settle is listed, with both sides', () => {
  it.each([
    [
      'two new texts',
      st35(mixed),
      st35({ ...mixed, text: mixed.text.replace('gewendet', 'gedreht') }, LATER),
      'calls it new',
    ],
    ['a later copy with fewer pages', scan(4), scan(3, { fullDate: '19980101' }), 'has fewer'],
    ['two dates of publication', scan(2), ebd({ number, date: '19950531' }), 'date of publication'],
    ['a delivery and a deletion of one day', scan(2), scan(1, { status: 'D' }), 'both on one day'],
    [
      'a replacement for no image',
      st35(mixed),
      st35({ images: [{ ...inventedImage(7), id: '00090001' }] }, REPLACED),
      'does not have',
    ],
    ['two readings', ebd({}), ebd({ owner: 'Fjrst Works' }), 'is different on'],
  ])('%s', async (_, first, second, words) => {
    const { entry, history } = await derived({ first, second });
    expect(entry.conflicts).toMatchObject([{ message: expect.stringContaining(words) }]);
    const stored = history.flatMap(({ files }) => files.map(({ path }) => path));
    expect(entry.conflicts[0].variants.map(({ path, media }) => stored.includes(path) && media[0]).sort()).toEqual([
      'first',
      'second',
    ]);
    expect(entry.diagnostics.map(({ code }) => code)).toContain(entry.conflicts[0].code);
  });

  it.each([
    ['the same text on a later tape', { a: st35(mixed), b: st35(mixed, LATER) }],
    ['a later front page', { a: scan(4), b: scan(1, { fullDate: '19980101' }) }],
    ['a front page of the same day', { a: scan(4), b: scan(1) }],
    ['a majority of readings', { a: ebd({}), b: `${ebd({})}\n`, c: ebd({ owner: 'Fjrst Works' }) }],
    [
      'two new texts that were both replaced',
      {
        a: st35(mixed),
        b: st35({ ...mixed, text: `${mixed.text.replace('gewendet', 'gedreht')}` }, { productionDate: '19970101' }),
        c: st35(mixed, REPLACED),
      },
    ],
  ])('but not %s', async (_, media) => {
    expect((await derived(media)).entry.conflicts).toBeUndefined();
  });
});

describe('a text that came page by page', () => {
  const words = ({ xml }) => Array.from(xml.matchAll(/<snm>(.*?)<|<p .*?>(.*?)</g), ([, name, text]) => name ?? text);

  it.each([
    [
      'middle page replaced',
      textPage(2, 'ean it.<P>It has ten'),
      ['First Works', 'Bees clean it.', 'It has ten rungs.'],
    ],
    [
      'first page replaced',
      textPage(1, PAGES[0].replace('First', 'Right')),
      ['Right Works', 'Bees climb it.', 'It has six rungs.'],
    ],
    [
      'last page replaced',
      textPage(3, PAGES[2].replace('rungs', 'steps')),
      ['First Works', 'Bees climb it.', 'It has six steps.'],
    ],
    ['middle page deleted', textPage(2, ' ', { componentStatus: 'D' }), ['First Works', 'Bees cl rungs.']],
  ])('has its %s, even within a word', async (_, page, expected) => {
    const held = await derived({ byPage, later: st35({ images: [page] }, REPLACED) });
    expect([words(held), held.names, held.entry.conflicts]).toEqual([expected, [`EP${number}A1.xml`], undefined]);
    expect([held.entry.status, ...held.history.map(({ wanting }) => wanting)]).toEqual([
      'converted',
      undefined,
      undefined,
    ]);
  });

  it('stays as it is, with the new page beside it, where its result has not kept the pages', async () => {
    const later = st35({ images: [textPage(2, 'ean it.<P>It has ten')] }, REPLACED);
    const asIn110 = (reading) => ({ ...reading, files: reading.files.slice(0, 1) });
    const held = await derived({ byPage, later }, [], asIn110);
    expect(words(held)).toEqual(['First Works', 'Bees climb it.', 'It has six rungs.']);
    expect([held.names[1], held.entry.conflicts[0].code]).toEqual([`revision1-EP${number}A1.xml`, 'records-conflict']);
  });
});

describe('an index entry of 1.1.0, which does not have the newer fields', () => {
  const asIn110 = ({ absentImages, deletesSections, replacesFileOf, ...reading }) => reading;

  it('has its sub-document deleted and its file replaced', async () => {
    const media = {
      first: ebd({ body: '<SDOAB LA=E><P>Bees climb it.</SDOAB><SDODE LA=E><P>It has six rungs.</SDODE>' }),
      change: ebd({ date: '19970108', status: 'R', body: `<SDOAB LA=E>${changed('D')}</SDOAB>` }),
      file: ebd({
        kind: 'A9',
        date: '19971126',
        status: 'C',
        owner: 'Right Works',
        B100: '<B132EP>A1',
        B150: '<B150><B151EP>YF</B150>',
      }),
    };
    const { xml } = await derived(media, [], asIn110);
    expect(xml).toMatch(/kind="A1" date-publ="19960703".*Right Works.*six rungs/s);
    expect([xml.includes('<abstract'), xml]).toEqual([false, (await derived(media)).xml]);
  });

  it('keeps its images under a new text only if their names still mean the same', async () => {
    const under = async (text) =>
      (await derived({ first: st35(mixed), later: st35({ text }, REPLACED) }, [], asIn110)).names;
    expect(await under(mixed.text.replace('gewendet', 'gedreht'))).toHaveLength(3);
    expect(await under(mixed.text.replace(/<EMI[^>]*>/, ''))).toHaveLength(1);
  });
});

describe('one publication in two formats', () => {
  const body = '<description lang="de"><p num="1">Er faltet sich.</p></description>';
  const sgml = (more) => ebd({ number: '9999001', date: '20200108', B430: '<DATE>20200108', ...more });

  it("is the office's own ST.36, byte for byte", async () => {
    const xml = epDocument('', body);
    for (const other of [sgml({}), sgml({ body: '<SDODE LA=D><P>Er faltet sich.</SDODE>' })]) {
      for (const held of [await derived({ a: xml, b: other }), await derived({ b: xml, a: other })]) {
        expect([held.xml, held.entry.conflicts]).toEqual([xml, undefined]);
      }
    }
  });

  it('takes a later change where the dialect allows it, and lists it where not', async () => {
    const change = sgml({ date: '20210106', status: 'R', owner: 'Second Works' });
    expect((await derived({ xml: epDocument('', body), change })).xml).toMatch(/Second Works.*Er faltet sich/s);
    const ofGrant = change.replace('CY=EP', 'CY=US').replace('KIND=A1', 'KIND=B2');
    const held = await derived({ xml: usGrant(), ofGrant });
    expect([held.xml, held.entry.conflicts]).toMatchObject([usGrant(), [{ code: 'records-conflict' }]]);
  });

  it('keeps a bare ampersand until a change comes, and then escapes it', async () => {
    const xml = epDocument('', body.replace('Er faltet sich', 'Hahn & Deckel'));
    expect((await derived({ xml })).xml).toBe(xml);
    const held = await derived({ xml, change: sgml({ date: '20210106', status: 'R', owner: 'Second Works' }) });
    expect(held.xml).toMatch(/Second Works.*Hahn &amp; Deckel/s);
    expect(held.entry.conflicts).toBeUndefined();
  });
});

it('images that come by themselves as frames take their places in the text', async () => {
  const frames = mixed.images.map((image, at) => ({ ...image, items: { page: at + 1, frame: 1, lastFrame: 1 } }));
  const held = await derived({ text: mixed.text, frames: pagesTape([{ number, pages: frames }]) });
  expect([held.names.slice(1), held.entry.diagnostics]).toEqual([['imgf0001.tif', 'imgf0002.tif'], []]);
});
