// verify, report and export on the command line, judged by the Library of Congress's bagit, DuckDB and Chromium.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBrowser } from '../support/browser.ts';
import { inventedSgml } from '../support/invented.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { MAIN } from '../support/service.ts';
import { PAGES_TAPE, SPOILT_TAPE, TEXT_TAPE } from '../support/shelf.ts';

const scratch = scratchFolders();
const ODD_NAME = '<img src=x onerror=alert(1)>&amp;.aws';
let cwd: string;
const at = (path: string) => join(cwd, path);
const run = (words: string) => spawnSync(process.execPath, [MAIN, ...words.split(' ')], { cwd, encoding: 'utf8' });
const tool = (name: string, ...args: string[]) => execFileSync(name, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

beforeAll(() => {
  cwd = scratch();
  mkdirSync(at('shelf'));
  writeFileSync(at('shelf/text.aws'), TEXT_TAPE);
  writeFileSync(at(`shelf/${ODD_NAME}`), SPOILT_TAPE);
  writeFileSync(at('again.aws'), PAGES_TAPE);
  run('collect shelf --out archive');
  run('convert shelf --out result.zip');
});

test('verify passes a collection and a zipped result, and names each file at fault', () => {
  expect(run('verify result.zip')).toMatchObject({ status: 0, stdout: expect.stringContaining('result is intact') });
  expect(JSON.parse(run('verify archive --json').stdout)).toMatchObject({
    ...{ problems: [], type: 'collection', intact: true },
    counts: { unchecked: 0 },
  });
  cpSync(at('archive'), at('spoilt'), { recursive: true });
  appendFileSync(at('spoilt/history.ndjson'), '\n');
  rmSync(at('spoilt/documents/EP9000001A1/imgf0002.tif'));
  writeFileSync(at('spoilt/stray'), '');
  const stdout = /^missing +documents\/EP9000001A1\/imgf0002.tif\nchanged +history.ndjson\nunlisted +stray\n/;
  expect(run('verify spoilt')).toMatchObject({ status: 3, stdout: expect.stringMatching(stdout) });
  expect(run('report spoilt --out spoilt.html').stdout).toMatch(/Not ready.*1 stored file is gone/s);
  expect([run('export spoilt --format bagit --out no-bag').status, existsSync(at('no-bag'))]).toEqual([1, false]);
});

test('a second reading turns "read again" into "none", and the collection is ready', () => {
  const actions = (folder: string) => {
    const { stdout } = run(`report ${folder} --out media.csv`);
    return [
      stdout.includes('. Ready'),
      ...(readFileSync(at('media.csv'), 'utf8').match(/(?<=,)(read again|none)(?=,)/g) ?? []),
    ];
  };
  expect(actions('archive')).toEqual([false, 'read again', 'none']);
  cpSync(at('archive'), at('mended'), { recursive: true });
  run('collect again.aws --out mended');
  expect(actions('mended')).toEqual([true, 'none', 'none', 'none']);
  expect(run('verify mended').status).toBe(0);
  cpSync(at('again.aws'), at('mended/.collect/staged/waiting'));
  expect(run('report mended --out media.csv').stdout).toMatch(/Not ready.*collect has not finished/s);
});

test("a collection's change notice counts as the publication only with its first record", () => {
  const first = inventedSgml({ number: '0000001' });
  writeFileSync(at('first.sgm'), first);
  writeFileSync(
    at('notice.sgm'),
    first.replace('DATE=19950524 STATUS=N', 'DATE=19950531 STATUS=R').replace('Works', 'Ltd'),
  );
  writeFileSync(at('list.txt'), 'EP,1,A1,1995-05-24\n');
  const statuses = ['notice.sgm', 'first.sgm'].map((week) => {
    run(`collect ${week} --out weeks`);
    return run('authority check weeks list.txt').status;
  });
  expect(statuses).toEqual([3, 0]);
});

test.each([
  ['verify shelf', 1],
  ['verify again.aws', 1],
  ['report archive --out report.pdf', 2],
  ['report archive --out archive/manifest.json --overwrite', 2],
  ['export archive --format bagit --out shelf --overwrite', 2],
  ['export archive --format jsonl --out again.aws', 2],
])('%s exits %i', (words, status) => {
  expect(run(words)).toMatchObject({ status, stderr: expect.stringMatching(/^unreel: /) });
});

test.each(['html', 'csv', 'json'])(
  'a report replaces an earlier one as %s, and another file only if told to',
  (form) => {
    writeFileSync(at(`notes.${form}`), 'mine');
    const statuses = ['', ' --overwrite', ''].map((flag) => run(`report archive --out notes.${form}${flag}`).status);
    expect(statuses).toEqual([2, 0, 0]);
  },
);

describe.skipIf(lacks('bagit.py'))('bagit', () => {
  test.each(['archive', 'result.zip', 'first-release'])('validates the bag of %s', (name) => {
    cpSync(join(ROOT, 'test/fixtures/1.0.0/result'), at('first-release'), { recursive: true });
    expect(run(`export ${name} --format bagit --out bag --overwrite`).status).toBe(0);
    tool('bagit.py', '--validate', 'bag');
    expect(run('verify bag')).toMatchObject({ status: 0, stdout: expect.stringContaining('bag is intact') });
  });

  test('makes a bag that verify checks', () => {
    cpSync(at('shelf'), at('theirs'), { recursive: true });
    tool('bagit.py', '--md5', '--sha512', 'theirs');
    expect(run('verify theirs').status).toBe(0);
    appendFileSync(at('theirs/data/text.aws'), 'x');
    expect(run('verify theirs')).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/^changed +data\/text.aws/),
    });
  });
});

test.skipIf(lacks('duckdb'))('DuckDB loads the lines as they are, though its sample shows only page images', () => {
  const lines = run('export archive --format jsonl --out -').stdout.trim().split('\n');
  const pages = lines.findLast((line) => line.includes('"facsimile"'));
  writeFileSync(at('many.jsonl'), `${`${pages}\n`.repeat(25_000)}${lines.join('\n')}\n`);
  run('export archive --format jsonl --out all.jsonl');
  const ask = (sql: string) => JSON.parse(tool('duckdb', '-json', '-c', sql));
  expect(ask("SELECT count(*) AS n, count(description) AS texts FROM 'many.jsonl'")).toEqual([{ n: 25_005, texts: 2 }]);
  const columns = 'number, year(publicationDate) AS year, applicants[1].name AS name, len(files) AS files';
  expect(ask(`SELECT ${columns} FROM 'all.jsonl' WHERE description LIKE 'Der Würfel%' LIMIT 1`)).toEqual([
    { number: '9000001', year: 1995, name: 'Example Works', files: 3 },
  ]);
});

test.skipIf(lacks('chromium', 'pdftotext'))(
  'the page needs nothing else, and prints with one sheet to sign',
  async () => {
    writeFileSync(at('office.txt'), 'EP,9000001,A1,1995-05-24\nEP,9000002,A1,1995-05-31\nEP,9000050,A1,1997-01-08\n');
    expect(run('report archive --against office.txt --verify --out report.html').status).toBe(0);
    const browser = await startBrowser();
    try {
      const page = await browser.newPage();
      const events: string[] = [];
      page
        .on('request', (request) => events.push(request.url()))
        .on('console', (message) => events.push(message.text()));
      const url = pathToFileURL(at('report.html')).href;
      await page.goto(url);
      expect([events, await page.locator('img, script').count()]).toEqual([[url], 0]);
      expect(await page.locator('.media tbody').first().innerText()).toContain(ODD_NAME);
      expect((await page.getByRole('img').locator('rect:has(title)').first().boundingBox())?.height).toBeGreaterThan(
        20,
      );
      for (const format of ['A4', 'Letter']) {
        await page.pdf({ path: at('report.pdf'), format });
        const [first, second] = tool('pdftotext', '-layout', 'report.pdf', '-').split('\f');
        expect(first).toMatch(/Not ready to sign off.*Coverage by year.*checked by checksum.*Approved by.*Page 1 of/s);
        expect(second).toMatch(/Read again.*Still damaged.*EP9000004A1.*EP9000050A1/s);
      }
    } finally {
      await browser.close();
    }
  },
);
