import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ebd, opened, plainTiff, shelve } from '../../../test/support/collections.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { collect } from './collect.ts';

const scratch = scratchFolders();
const register = (...rows: string[]) => ['Office,Number,Kind,Date,Title', ...rows].join('\n');

/** Collects each file by itself, in this order. */
async function collected(...files: [string, string | Uint8Array][]) {
  const folder = scratch();
  const out = join(folder, 'collection');
  for (const file of files) await collect(shelve(folder, Object.fromEntries([file])), out, { threads: 0, pdf: true });
  return opened(out);
}

describe('a register in a collection', () => {
  const scan: [string, Uint8Array] = ['IE0050001B1.tif', plainTiff()];
  const row: [string, string] = ['register.csv', register('IE,050001,B1,1986-01-22,Reel')];

  it('joins the pages in either order', async () => {
    const [first, second] = [await collected(scan, row), await collected(row, scan)];
    expect(first.records).toMatchObject([
      { id: 'IE50001B1', publicationDate: '1986-01-22', titles: [{ text: 'Reel' }] },
    ]);
    expect(Object.keys(first.files('IE50001B1'))).toEqual(['IE50001B1.xml', 'page0001.tif', 'IE50001B1.pdf']);
    expect(second.files('IE50001B1')).toEqual(first.files('IE50001B1'));
    expect(first.complete).toBe(true);
  });

  it('is a medium of its own in a folder of scans', async () => {
    const folder = scratch();
    shelve(join(folder, 'shelf'), Object.fromEntries([scan, row, ['IE50002B1.tif', plainTiff()]]));
    await collect([join(folder, 'shelf')], join(folder, 'out'), { threads: 0 });
    const { ids, manifest } = opened(join(folder, 'out'));
    expect(ids).toEqual(['IE50001B1', 'IE50002B1']);
    expect(manifest.inputs.map(({ name }) => name).sort()).toEqual(['register.csv', 'shelf']);
  });

  it.each([
    ['sound', ebd({})],
    ['damaged', ebd({}).replace('First Works', 'First \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0 Works')],
  ])("never displaces the office's %s bibliography", async (_, text) => {
    const office: [string, string] = ['week.sgm', text];
    const later: [string, string] = ['register.csv', register('EP,700001,A1,1996-07-10,Another title')];
    const alone = await collected(office);
    expect((await collected(office, later)).xml('EP0700001A1')).toBe(alone.xml('EP0700001A1'));
    expect((await collected(later, office)).xml('EP0700001A1')).toBe(alone.xml('EP0700001A1'));
  });

  it('holds up the sign-off with a bad row, until a corrected table comes', async () => {
    const bad: [string, string] = ['old.csv', register('IE,50001,B1,03/04/1986,Reel')];
    expect((await collected(scan, bad)).complete).toBe(false);
    const corrected = await collected(scan, bad, row);
    expect(corrected.records).toMatchObject([{ status: 'converted', publicationDate: '1986-01-22' }]);
    expect(corrected.complete).toBe(true);
  });
});
