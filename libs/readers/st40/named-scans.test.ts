import { describe, expect, it } from 'vitest';
import { plainTiff } from '../../../test/support/collections.ts';
import { converted, sourceOf } from '../../../test/support/in-memory.ts';
import { zipOf } from '../../../test/support/zip.ts';

const scans = (...names: string[]) => converted(names.map((name) => sourceOf(plainTiff(), name)));
const pagesIn = ({ records }) =>
  Object.fromEntries(records.map(({ id, files }) => [id, files.slice(1).map(({ image }) => image.page)]));

describe('scans that are named by number', () => {
  it('are found by the name of their file, folder or archive', async () => {
    const result = await scans(
      'IE50001B1/page2.tif',
      'IE50001B1/page1.tif',
      'ie-0050002-b1.TIFF',
      'EP367306A2_000.tif',
      'EP367306A2_001.tif',
      'USD453058S/scan0457.tif',
    );
    expect(pagesIn(result)).toEqual({ IE50001B1: [1, 2], IE50002B1: [1], EP0367306A2: [1, 2], USD0453058S: [1] });
    expect(result.whole).toBe(true);
    const packed = await converted(sourceOf(await zipOf({ '0001.tif': plainTiff() }), 'IE50003B1.zip'));
    expect(packed.sound).toEqual(['IE50003B1']);
  });

  it('are damaged if their names skip a page', async () => {
    const result = await scans('IE50001B1/page0001.tif', 'IE50001B1/page0003.tif', 'IE50002B1/page0002.tif');
    expect(pagesIn(result)).toEqual({ IE50001B1: [1, 3], IE50002B1: [2] });
    expect(result.damaged).toEqual(['IE50001B1', 'IE50002B1']);
  });

  it('take in no stray picture', async () => {
    const strays = ['IE50001B1/label.tif', 'PA120001.tif', 'FY2019Q1.tif', 'box7/page0001.tif', 'IE50001B1 cover.tif'];
    const result = await scans('IE50001B1/page0001.tif', ...strays);
    expect(pagesIn(result)).toEqual({ IE50001B1: [1] });
    expect(result.manifest.rejected.map(({ input }) => input)).toEqual(strays);
  });
});
