// A damaged page can be looked at: over REST, in the console and in a collection.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { beforeAll, describe, expect, it } from 'vitest';
import { recordsOf } from '../../libs/model/result/format.ts';
import { restClient } from '../support/api-client.ts';
import { startBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';
import { frameFor, ripples, streamFor, tiffFor } from '../support/pictures.ts';
import { st33Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { MAIN, services, until } from '../support/service.ts';
import { writeTape } from '../support/tape-writer.ts';

const scratch = scratchFolders();
const start = services();

const source = ripples(400, 300);
const sound = { ...source, data: streamFor(source) };
const middle = sound.data.length >> 1;
const damaged = { ...sound, data: Buffer.from(sound.data).fill(0, middle, middle + 40) };
const tapeOf = (...pages) => writeTape(st33Records({ number: '1', pages }));

describe('the service', () => {
  let api: ReturnType<typeof restClient>;
  let job;
  beforeAll(async () => {
    api = restClient((await start('serve', { UNREEL_DATA_DIR: scratch() })).url);
    job = await api.convert(tapeOf(damaged));
  });
  const sizeOf = async (path: string) => {
    const { width, height } = await sharp(Buffer.from(await (await api.call(path)).arrayBuffer())).metadata();
    return [width, height];
  };

  it('gives the partial TIFF and its preview', async () => {
    const document = `${job.links.self}/documents/EP0000001A1`;
    const [{ path, rows }] = (await (await api.call(document)).json()).partial;
    expect(await sizeOf(`${job.links.self}/files/${path}`)).toEqual([400, rows]);
    expect(await sizeOf(`${document}/previews/page0001.partial.tif`)).toEqual([400, rows]);
  });

  it('gives a page with unequal resolutions its shape in a preview', async () => {
    const fax = tiffFor(sound.data, frameFor(source, { dpi: null, unequalDpi: { across: 200, down: 100 } }));
    const { links } = await api.convert(Buffer.from(fax));
    expect(await sizeOf(`${links.self}/documents/XX1234567A1/previews/page0001.tif?width=200`)).toEqual([200, 300]);
  });

  it.skipIf(lacks('chromium'))('shows the rows at the top of their page, and says that it is partial', async () => {
    const browser = await startBrowser();
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(90_000);
      await page.goto(`${api.url}/#/jobs/${job.id}/documents/EP0000001A1`);
      await page
        .getByRole('alert')
        .getByText(/Partial: page0001\.tif is damaged\. Only \d+ of its 300 rows/)
        .waitFor();
      await until(() =>
        page
          .locator('.desk')
          .getByAltText('page0001.partial.tif')
          .evaluate((image: any) => image.naturalWidth),
      );
      const [sheet, rows] = [
        await page.locator('.desk .sheet').boundingBox(),
        await page.locator('.desk .preview').boundingBox(),
      ];
      expect(rows.y).toBeCloseTo(sheet.y, 0);
      expect(rows.height / sheet.height).toBeCloseTo(0.55, 0.5);
    } finally {
      await browser.close();
    }
  });
});

it('a collection keeps a partial page, and lists it until another reading supplies the page', () => {
  const out = join(scratch(), 'collection');
  const collect = (tape: Buffer) => {
    const path = join(scratch(), 'tape.aws');
    writeFileSync(path, tape);
    spawnSync(process.execPath, [MAIN, 'collect', path, '--out', out]);
    const [current, history] = ['documents', 'history'].map((name) =>
      recordsOf(readFileSync(join(out, `${name}.ndjson`), 'utf8')),
    );
    for (const { partial = [] } of [...current, ...history])
      for (const file of partial) expect(existsSync(join(out, file.path))).toBe(true);
    return current[0].partial?.map(({ of }) => of.page);
  };
  expect(collect(tapeOf(damaged, damaged))).toEqual([1, 2]);
  expect(collect(tapeOf(sound, damaged))).toEqual([2]);
  expect(collect(tapeOf(damaged, sound))).toBeUndefined();
});
