// OCR with the native engine: pages that are turned or fail, real scans, and what a collection makes of the text.
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { openEngine } from '../../libs/codecs/ocr/engine.ts';
import { recognise } from '../../libs/codecs/ocr/recognise.ts';
import { publicationsIn } from '../../libs/collection/export/documents.ts';
import { collect } from '../../libs/collection/folder/collect.ts';
import { reportOn } from '../../libs/collection/report/report.ts';
import { filesAt } from '../../libs/collection/results.ts';
import { ebd, opened, pagesTape, shelve, spoilt } from '../support/collections.ts';
import { asTyped } from '../support/commands.ts';
import { converted } from '../support/in-memory.ts';
import { inventedFacsimile, inventedSgml } from '../support/invented.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { scoreOf } from '../support/scans.ts';
import { scratchFolders } from '../support/scratch.ts';
import { typedPage, typedPagePath } from '../support/typed-pages.ts';

const folder = scratchFolders();
const ID = 'EP9000001A1';
const typed = async () => ({ ...inventedFacsimile(0), pages: [await typedPage(1), await typedPage(2)] });

beforeEach(() => vi.stubEnv('UNREEL_TESSERACT', 'tesseract'));
afterEach(() => vi.unstubAllEnvs());

describe.skipIf(lacks('tesseract', 'pdftotext'))('OCR', () => {
  it("runs the manual's walk-through as typed", () => {
    const cwd = folder();
    symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
    const manual = readFileSync(join(ROOT, 'docs/ocr.md'), 'utf8');
    const [commands, printed] = [...manual.matchAll(/```\w+\n(.*?)```/gs)].map(([, block]) => block);
    expect(asTyped(commands, cwd).replaceAll('\r', '')).toContain(printed);
    const written = (extension: string) => join(cwd, `backfile/documents/IE50001B1/IE50001B1.${extension}`);
    expect(readFileSync(written('xml'), 'utf8')).toContain('Transport for brittle magnetic tape');
    expect(readFileSync(written('ocr.xml'), 'utf8').match(/<claim /g)).toHaveLength(2);
    expect(String(spawnSync('pdftotext', [written('pdf'), '-']).stdout)).toContain('soft polyurethane');
  });

  it.each([90, 180, 270])('reads a page upright that was scanned turned by %i degrees', async (angle) => {
    const { data, info } = await sharp(typedPagePath(1)).rotate(angle).png().toBuffer({ resolveWithObject: true });
    const engine = await openEngine({ languages: ['en'], program: 'tesseract' });
    const { turn, words } = await recognise(engine, data, { ...info, dpi: 300, rotation: 1 }).finally(engine.close);
    expect(turn).toBe(360 - angle);
    expect(words.map(({ text }) => text).join(' ')).toContain('A reel of magnetic tape that has been stored');
  });

  it('loses only the text of a page that the engine fails on, and says so', async () => {
    const program = join(folder(), 'tesseract');
    // It fails on the first page that it is given.
    writeFileSync(
      program,
      `#!/bin/sh\n[ "$1" = stdin ] && mkdir "$0.failed" 2>/dev/null && echo Out of memory >&2 && exit 1\nexec tesseract "$@"\n`,
    );
    chmodSync(program, 0o755);
    vi.stubEnv('UNREEL_TESSERACT', program);
    const { records, whole } = await converted(pagesTape([await typed()]), { ocr: 'en', threads: 1 });
    expect([whole, records[0].status]).toEqual([true, 'converted']);
    expect(records[0].diagnostics).toMatchObject([
      { code: 'ocr-failed', message: expect.stringContaining('page0001.tif: Out of memory') },
    ]);
    expect(records[0].ocr).toMatchObject({ unread: ['page0001.tif'], searchable: { claims: ['en'] } });
  });

  it.skipIf(lacks('shared'))('reads real scans in order, and cuts their claims', async () => {
    const { words, inOrder, claims, cutRightly } = await scoreOf('US2495429A');
    expect(inOrder / words).toBeGreaterThan(0.97);
    expect([claims, cutRightly]).toEqual([6, 6]);
  });
});

describe.skipIf(lacks('tesseract', 'pdftotext'))('recognised text in a collection', () => {
  it('is joined from the sound pages of two readings, stays beside a bibliography, and gives way to the office', async () => {
    const [shelf, out] = [folder(), join(folder(), 'archive')];
    const document = await typed();
    const readings = { 'a.aws': pagesTape([spoilt(document, 1)]), 'b.aws': pagesTape([spoilt(document, 2)]) };
    await collect(shelve(shelf, readings), out, { ocr: 'en', pdf: true });
    await collect(
      shelve(shelf, { 'week.sgm': ebd({ number: '9000001', date: '19950524', B430: '<DATE>19950524' }) }),
      out,
    );
    const publications = async () => {
      const all = [];
      for await (const each of publicationsIn(await filesAt(out), {})) all.push(each);
      return all;
    };
    expect(await publications()).toMatchObject([
      {
        titles: [{ text: 'Ladder for bees' }],
        description: expect.stringContaining('cushion of air'),
        dependencies: [
          { claim: 1, dependsOn: [] },
          { claim: 2, dependsOn: [1] },
        ],
        textSource: 'ocr',
        ocr: { engine: expect.stringMatching(/^tesseract \d/), confidence: expect.any(Number) },
      },
    ]);
    expect(opened(out).authority()).toContain('DESC-en,CLMS-en');
    const inPdf = spawnSync('pdftotext', [join(out, `documents/${ID}/${ID}.pdf`), '-'], { encoding: 'utf8' }).stdout;
    expect(inPdf).toMatch(/cushion of air.*soft polyurethane/s);
    expect((await reportOn(await filesAt(out), { name: 'archive' })).counts).toMatchObject({
      searchable: 1,
      recognised: 1,
    });

    const body = '<SDODE><P>The words of the office.</SDODE>';
    await collect(shelve(shelf, { 'text.sgm': inventedSgml({ number: '9000001', body }) }), out);
    expect(await publications()).toMatchObject([
      { description: 'The words of the office.', textSource: 'office', ocr: null },
    ]);
    expect(opened(out).records[0].files.filter(({ path }) => /ocr/.test(path))).toEqual([]);
    expect(readFileSync(join(out, 'history.ndjson'), 'utf8')).toContain('.hocr');
  });
});
