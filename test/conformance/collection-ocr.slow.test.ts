// OCR of a collection's stored pages, with the native engine.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { collect } from '../../libs/collection/folder/collect.ts';
import { decide } from '../../libs/collection/folder/decide.ts';
import { readByOcr } from '../../libs/collection/folder/ocr.ts';
import { facsimiles, opened, pagesTape, shelve, treeOf } from '../support/collections.ts';
import { inventedFacsimile } from '../support/invented.ts';
import { lacks } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { quickEngine, typedPage } from '../support/typed-pages.ts';

const release = vi.hoisted(() => ({ VERSION: '1.2.0' }));
vi.mock('../../libs/model/version.ts', () => release);

const folder = scratchFolders();
const ID = 'EP9000001A1';
const SIGNED = { reason: 'A test', by: 'A. Archivist' };
const archive = async (files, options = {}) => {
  const out = join(folder(), 'archive');
  const paths = shelve(folder(), files);
  await collect(paths, out, options);
  return { out, paths };
};

const useQuickEngine = () => vi.stubEnv('UNREEL_TESSERACT', quickEngine(folder()));

beforeEach(() => vi.stubEnv('UNREEL_TESSERACT', 'tesseract'));
afterEach(() => {
  vi.unstubAllEnvs();
  release.VERSION = '1.2.0';
});

describe.skipIf(lacks('tesseract'))('OCR of a collection', () => {
  it('gives the files that converting with OCR gives, and then has nothing left to read', async () => {
    const files = { 'a.aws': pagesTape([{ ...inventedFacsimile(0), pages: [await typedPage(2)] }]) };
    const [later, again] = [await archive(files, { pdf: true }), await archive(files, { pdf: true })];
    rmSync(later.paths[0]);
    expect(await readByOcr(later.out, 'EN')).toEqual({ publications: 1, pagesRead: 1, pagesFailed: 0, failures: [] });
    await collect(again.paths, again.out, { ocr: 'en' });
    const held = opened(later.out);
    expect(held.read(`documents/${ID}/${ID}.ocr.xml`)).toContain('soft polyurethane');
    expect(held.files(ID)).toEqual(opened(again.out).files(ID));
    expect(held.authority()).toContain('CLMS-en');

    const before = treeOf(later.out);
    expect(await readByOcr(later.out, 'en')).toMatchObject({ pagesRead: 0 });
    expect(treeOf(later.out)).toEqual(before);
  });

  it('names a changed page, reads only that once it is restored, and reads all again in a further language', async () => {
    useQuickEngine();
    const { out } = await archive({ 'a.aws': pagesTape(facsimiles(1, 2)) });
    const path = join(out, `documents/${ID}/page0002.tif`);
    const page = readFileSync(path);
    writeFileSync(path, Buffer.from(page).fill(1, page.length - 4));
    expect(await readByOcr(out, 'en')).toMatchObject({
      pagesRead: 1,
      failures: [{ publication: ID, file: 'page0002.tif', reason: expect.stringContaining('changed or missing') }],
    });
    writeFileSync(path, page);
    expect(await readByOcr(out, 'en')).toMatchObject({ pagesRead: 1, pagesFailed: 0 });
    expect(await readByOcr(out, 'de')).toMatchObject({ pagesRead: 2 });
    expect(opened(out).record(ID).ocr).toMatchObject({ languages: ['de', 'en'], unread: [] });
  });

  it('keeps the text through a new release and the removal of one of two readings', async () => {
    useQuickEngine();
    const documents = facsimiles(1, 2);
    const { out, paths } = await archive({ 'a.aws': pagesTape(documents) });
    await readByOcr(out, 'en');
    const files = opened(out).files(ID);
    release.VERSION = '1.3.0';
    await collect(paths, out);
    expect(opened(out).manifest.inputs[0].convertedBy).toBe('1.3.0');
    expect(opened(out).files(ID)).toEqual(files);

    await collect(shelve(folder(), { 'b.aws': pagesTape([...documents, inventedFacsimile(1, 1)]) }), out);
    await decide(out, { action: 'remove', target: 'a.aws', ...SIGNED });
    expect(opened(out).files(ID)).toEqual(files);
  });

  it('keeps a publication whose words are lost, and finds them again', async () => {
    useQuickEngine();
    const { out } = await archive({ 'a.aws': pagesTape(facsimiles(1, 2)) });
    await readByOcr(out, 'en');
    const files = opened(out).files(ID);
    rmSync(join(out, `documents/${ID}/${ID}.hocr`));
    await collect([], out);
    expect(await readByOcr(out, 'en')).toMatchObject({ pagesRead: 2 });
    expect([opened(out).files(ID), opened(out).complete]).toEqual([files, true]);
  });

  it('goes on after an interruption from the last batch', async () => {
    useQuickEngine();
    const { out } = await archive({ 'a.aws': pagesTape(facsimiles(9, 2)) });
    const stop = new AbortController();
    const onPages = (done) => {
      // A merge is due after a few seconds.
      if (done === 1) vi.setSystemTime(Date.now() + 4000);
      if (done === 17) stop.abort(new Error('Stopped'));
    };
    const stopped = readByOcr(out, 'en', { threads: 1, signal: stop.signal, onPages }).finally(vi.useRealTimers);
    await expect(stopped).rejects.toThrow('Stopped');
    expect(await readByOcr(out, 'en')).toMatchObject({ publications: 1, pagesRead: 2 });
    expect(opened(out).records.filter(({ ocr }) => ocr)).toHaveLength(9);
  });
});
