import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { chunksOf } from '../../../test/support/authority.ts';
import {
  ebd,
  facsimiles,
  opened,
  pagesTape,
  plainTiff,
  shelve,
  spoilt,
  treeOf,
} from '../../../test/support/collections.ts';
import { inventedGrant } from '../../../test/support/invented.ts';
import { st33Records } from '../../../test/support/record-writer.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { zipOf } from '../../../test/support/zip.ts';
import { REPORT_FORMS } from '../report/forms.ts';
import { reportOn } from '../report/report.ts';
import { filesInFolder } from '../results.ts';
import { collect } from './collect.ts';
import { decide } from './decide.ts';

const folder = scratchFolders();
const [first, second, third] = facsimiles(3);
const ID = 'EP9000001A1';
const TIFF = plainTiff();
const SIGNED = { reason: 'No other copy exists', by: 'Ada Keeper' };

async function collected(media, out = join(folder(), 'out')) {
  await collect(shelve(folder(), media), out);
  return out;
}
const ask = (out: string, action, target?: string, more = {}) => decide(out, { action, target, ...SIGNED, ...more });

describe('a removed medium', () => {
  const records = st33Records(first, { maxData: 100 });
  const [one, two] = [records.slice(0, 2), records.slice(2)].map((part, at) =>
    writeTape(part, { volume: { number: at + 1, last: at === 1 } }),
  );
  const text = ebd({ body: '<SDOAB LA=E><P>Bees climb it.</SDOAB>' });
  const withoutDecisions = (out: string) => {
    const { checksum, collection, ...manifest } = opened(out).manifest;
    return [{ ...treeOf(out), 'manifest.json': '' }, manifest, { ...collection, decisions: [] }];
  };

  it.each([
    ['a wrong tape', { kept: pagesTape([first]) }, pagesTape([second])],
    ['the sound one of two readings', { kept: pagesTape([spoilt(first, 2), second]) }, pagesTape([first, second])],
    ['a change', { text }, ebd({ date: '19970108', status: 'R', owner: 'Wrong Works' })],
    ['a volume of a set', { one }, two],
    ['the images of a text', { 'week.xml': inventedGrant(0, 1) }, zipOf({ 'US06999001-20020101-D00001.TIF': TIFF })],
    ['a tape that gave nothing', { text }, writeTape([Buffer.alloc(900, 0x55)])],
    ['a note', { text }, 'Two tapes.'],
  ])('leaves the collection as if it had never been given: %s', async (_, kept, wrong) => {
    const out = await collected({ ...kept, wrong: await wrong });
    const before = treeOf(out);
    await ask(out, 'remove', 'wrong', { dryRun: true });
    expect(treeOf(out)).toEqual(before);
    const { decision } = await ask(out, 'remove', 'wrong');
    expect(withoutDecisions(out)).toEqual(withoutDecisions(await collected(kept)));
    expect(readdirSync(out, { recursive: true }).filter((path) => path.includes(decision.sha256.slice(0, 8)))).toEqual(
      [],
    );
    await expect(ask(out, 'withdraw', decision.id)).rejects.toThrow('cannot be withdrawn');
  });

  it('stays out while it lies on the shelf or in its archive, and comes back when it is given by itself', async () => {
    const [shelf, out] = [folder(), join(folder(), 'out')];
    const packed = await zipOf({ a: pagesTape([second]), b: pagesTape([third]) });
    const [wrong] = shelve(shelf, { wrong: pagesTape([first]), 'shelf.zip': packed });
    await collect(shelf, out);
    expect((await ask(out, 'remove', wrong)).effects).toContain('1 publication is on no other medium, and is deleted.');
    await ask(out, 'remove', 'b');
    await collect(shelf, out, { pdf: true });
    expect(opened(out).ids).toEqual(['EP9000002A1']);
    await collect(wrong, out);
    expect(opened(out).ids).toEqual([ID, 'EP9000002A1']);
  });

  it('takes no other medium with it unasked', async () => {
    const out = await collected({ one, two });
    rmSync(join(out, '.collect'), { recursive: true });
    await expect(ask(out, 'remove', 'two')).rejects.toThrow('remove them all as "two + one"');
    await ask(out, 'remove', 'two + one');
    expect([opened(out).ids, opened(out).manifest.collection.decisions.length]).toEqual([[], 2]);
  });

  it('is named without doubt, by someone, for a reason', async () => {
    const out = await collected({ tape: pagesTape([second]) }, await collected({ tape: pagesTape([first]) }));
    await expect(ask(out, 'remove', 'tape')).rejects.toThrow('could be any of these');
    await expect(ask(out, 'remove', 'other')).rejects.toMatchObject({ code: 'not-found' });
    const [{ sha256 }] = opened(out).manifest.inputs;
    await expect(ask(out, 'remove', sha256, { reason: ' ' })).rejects.toThrow('needs "reason"');
    await ask(out, 'remove', sha256.slice(0, 12));
    expect(opened(out).ids).toHaveLength(1);
  });
});

describe('accepted damage', () => {
  const bad = pagesTape([spoilt(first, 2), second]);

  it.each(['EP 9 000 001', 'bad'])('is a reservation until it is withdrawn or mended: %s', async (target) => {
    const out = await collected({ bad });
    const { decision, verdict } = await ask(out, 'accept', target);
    expect(verdict).toEqual({
      ready: true,
      open: [],
      reservations: [expect.stringMatching(/Ada Keeper.*No other copy/)],
    });
    const report = await reportOn(filesInFolder(out), { name: 'out' });
    expect([report.verdict, report.damaged.items]).toMatchObject([verdict, [{ id: ID, accepted: true }]]);
    expect(REPORT_FORMS.html.write(report)).toMatch(/with reservations.*Decisions.*No other copy exists/s);

    await collected({ week: ebd({ number: first.number, date: '19970108', status: 'R' }) }, out);
    expect(opened(out).verdict).toEqual(verdict);
    expect((await ask(out, 'withdraw', decision.id)).verdict).toMatchObject({ ready: false, reservations: [] });
    await ask(out, 'accept', target);
    await collected({ good: pagesTape([first, second]) }, out);
    expect(opened(out).verdict).toEqual({ ready: true, open: [], reservations: [] });
  });

  it('does not cover what another medium brings later', async () => {
    const out = await collected({ bad });
    await ask(out, 'accept', ID);
    const later = { ...first, items: { status: 'R', fullDate: '19970101', shortDate: '970101' } };
    await collected({ later: pagesTape([spoilt(later, 1)]) }, out);
    expect(opened(out).toReadAgain).toEqual(['later']);
  });

  it('may be a tape that stopped, a file that cannot be read, or readings without a majority', async () => {
    const out = await collected({
      stopped: pagesTape([first], { labels: 'no-trailer' }),
      'scan.pdf': '%PDF-1.4\n',
      a: ebd({}),
      b: ebd({ owner: 'Fjrst Works' }),
    });
    const open = [];
    for (const target of ['stopped', 'scan.pdf', 'EP0700001A1'])
      open.push((await ask(out, 'accept', target)).verdict.open.length);
    expect([open, opened(out).verdict.reservations.length]).toEqual([[2, 1, 0], 3]);
    await expect(ask(out, 'accept', 'a')).rejects.toThrow('nothing to accept');
  });

  it('may be a publication that the office lists and no medium has', async () => {
    const out = await collected({ tape: pagesTape([first]) });
    const list = 'EP,9000001,A1,1995-05-24\nEP,9000050,A1,1997-01-08\n';
    const verdict = async () =>
      (await reportOn(filesInFolder(out), { name: 'out', against: { name: 'list.txt', stream: chunksOf(list) } }))
        .verdict;
    await expect(ask(out, 'accept', 'EP9000050A1')).rejects.toThrow('"missing"');
    expect((await verdict()).ready).toBe(false);
    await ask(out, 'accept', 'EP9000050A1', { missing: true });
    expect(await verdict()).toMatchObject({ ready: true, reservations: [expect.stringContaining('EP9000050A1')] });
  });
});

describe('a correction', () => {
  it('of a text outlasts later merges, keeps the original, and goes along to another collection', async () => {
    const id = 'EP0700001A1';
    const out = await collected({ week: ebd({ body: '<SDOAB LA=E><P>Bees clinb it.</SDOAB>' }) });
    const file = { name: 'edited.xml', data: Buffer.from(opened(out).xml(id).replace('clinb', 'climb')) };
    const { decision } = await ask(out, 'correct', undefined, { file });
    await collected({ later: ebd({ date: '19970108', status: 'R', owner: 'Second Works' }) }, out);
    const held = opened(out);
    expect(held.xml(id)).toMatch(/Second Works.*Bees climb/s);
    expect(held.read(held.history[0].files[0].path)).toContain('clinb');

    const other = join(folder(), 'other');
    await collect(out, other);
    expect(treeOf(other)).toEqual(treeOf(out));
    await ask(out, 'withdraw', decision.id);
    expect(opened(out).xml(id)).toContain('clinb');
  });

  it('of a page mends its document and clears its tape', async () => {
    const out = await collected({ bad: pagesTape([spoilt(first, 2), second]) });
    const file = { name: 'page0002.tif', data: TIFF };
    expect((await ask(out, 'correct', undefined, { file })).verdict).toEqual({
      ready: true,
      open: [],
      reservations: [],
    });
    await collected({ week: ebd({ number: first.number, date: '19950524' }) }, out);
    expect(opened(out).record(ID).corrected).toEqual(['page0002.tif']);
    expect(readFileSync(join(out, `documents/${ID}/page0002.tif`)).equals(TIFF)).toBe(true);
  });

  it('settles readings that differ', async () => {
    const out = await collected({ a: ebd({}), b: ebd({ owner: 'Fjrst Works' }) });
    const data = Buffer.from(opened(out).xml('EP0700001A1').replace('Fjrst', 'First'));
    expect(opened(out).complete).toBe(false);
    expect((await ask(out, 'correct', undefined, { file: { name: 'EP0700001A1.xml', data } })).verdict.ready).toBe(
      true,
    );
  });
});
