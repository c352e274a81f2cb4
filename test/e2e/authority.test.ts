import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { DocumentRecord } from '../../libs/model/result/format.ts';
import { record } from '../support/authority.ts';
import { lacks, ROOT, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { zipOf } from '../support/zip.ts';

const CLI = join(ROOT, 'dist/services/cli/main.js');
const scratch = scratchFolders();

/** A folder with these files in it, and `unreel authority` run there. */
function workplace(files: Record<string, string> = {}) {
  const cwd = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const run = (words: string, ...more: string[]) => {
    const args = [CLI, 'authority', ...words.split(' '), ...more];
    return spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  };
  /** The first five columns of each entry that a command prints. */
  const rows = (words: string, ...more: string[]) => {
    const { status, stdout, stderr } = run(`${words} --out -`, ...more);
    expect(status, stderr).toBe(0);
    return (stdout.match(/.+/g) ?? []).map((row) => row.split(',').slice(0, 5).join(' ').trim());
  };
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  return { cwd, run, rows, read, list: (name: string) => readdirSync(join(cwd, name)).sort() };
}

const result = (name: string, ...records: DocumentRecord[]) => ({
  [`${name}/manifest.json`]: '{"formatVersion":1}',
  [`${name}/documents.ndjson`]: records.map((each) => `${JSON.stringify(each)}\n`).join(''),
});

const WEEKS = {
  ...result(
    'weeks/1',
    record('EP 0000001 A1 1998-07-01', { recordDate: '1998-07-01' }),
    record('EP 0000002 A1 1998-07-01', { recordDate: '1998-07-01' }),
  ),
  ...result(
    'weeks/2',
    record('EP 0000002 A1', { recordDate: '1999-01-06', exception: 'D' }),
    record('EP 0000005 B1 1999-01-06', { recordDate: '1999-01-06' }),
  ),
  'base.txt': 'EP,1,A1,1998-07-01\nEP,2,A1,1998-07-01\n',
};
const [KEPT, DELETED, ADDED] = ['EP 0000001 A1 1998-07-01', 'EP 0000002 A1 1998-07-01 D', 'EP 0000005 B1 1999-01-06'];

describe('build', () => {
  test.each([
    ['weeks/2 weeks/1', [KEPT, DELETED, ADDED]],
    ['weeks', [KEPT, DELETED, ADDED]],
    ['weeks base.txt', ['EP 1 A1 1998-07-01', 'EP 2 A1 1998-07-01', ADDED]],
    ['weeks/2 --base base.txt', ['EP 1 A1 1998-07-01', DELETED, ADDED]],
    ['weeks --update incremental --base base.txt', [ADDED]],
    ['weeks --update differential --base base.txt', [DELETED, ADDED]],
    ['weeks --update incremental --since 1999-01-06', [ADDED]],
    ['weeks --update differential --since 1999-01-06', [DELETED, ADDED]],
    ['weeks/1 --update differential --base base.txt', []],
    ['weeks --gaps', [KEPT, DELETED, 'EP 0000003   N', 'EP 0000004   N', ADDED]],
  ])('%s', (words, expected) => {
    expect(workplace(WEEKS).rows(`build ${words}`)).toEqual(expected);
  });

  test('only a small gap is filled, and a document that turns up takes its place', () => {
    const { rows } = workplace({
      'a.txt': 'XX,1,A,\nXX,1001,A,\nXX,2002,A,\nXX,5,,,N\nXX,D2004,S,',
      'b.txt': 'XX,5,A,',
    });
    const entries = rows('build a.txt b.txt --gaps');
    expect(entries.filter((row) => row.endsWith('N'))).toHaveLength(998);
    expect(entries.filter((row) => row.startsWith('XX 5 '))).toEqual(['XX 5 A']);
  });

  test('a result may be a ZIP', async () => {
    const { cwd, rows } = workplace();
    writeFileSync(join(cwd, 'result.zip'), await zipOf(result('inside', record('EP 0000001 A1 1998-07-01'))));
    expect(rows('build result.zip')).toEqual([KEPT]);
  });

  test("split files have the standard's names, a definition file, and read back as one", () => {
    const { run, rows, read, list } = workplace(WEEKS);
    run('build weeks --split year --date 2026-01-15 --out years');
    run('build weeks --split kind --date 2026-01-15 --format xsd --out kinds');
    expect(list('years')).toEqual([
      'EP_AF_year1998_1of2_20260115.txt',
      'EP_AF_year1999_2of2_20260115.txt',
      'EP_definition_20260115.txt',
    ]);
    expect(list('kinds')).toEqual(['EP_AF_A1-documents_1of2_20260115.xml', 'EP_AF_B1-documents_2of2_20260115.xml']);
    expect(read('years/EP_definition_20260115.txt')).toMatch(
      /1998-07-01 to 1999-01-06.*A1 +2.*1999 +1.*D +1 +The doc/s,
    );
    for (const folder of ['years', 'kinds']) expect(rows(`convert ${folder}`)).toEqual([KEPT, DELETED, ADDED]);
  });

  test('an unfinished result is refused', () => {
    const { cwd, run } = workplace(WEEKS);
    rmSync(join(cwd, 'weeks/2/manifest.json'));
    expect(run('build weeks --out -')).toMatchObject({ status: 1, stderr: expect.stringContaining('did not finish') });
  });
});

describe('convert', () => {
  test("an office's own definition survives both XML forms", () => {
    const { run, read } = workplace({
      'in.xml': `<authority-file><authority-file-definition update-af-category="incremental">
        <exception-code-list><exception-code-definition><exception-code>X</exception-code>
        <exception-code-description>Renumbered</exception-code-description></exception-code-definition></exception-code-list>
        <comment-text>This &amp; that</comment-text></authority-file-definition>
        <authority-file-entry><publication-reference><document-id><country>XX</country><doc-number>1</doc-number>
        </document-id></publication-reference><exception-code>X</exception-code></authority-file-entry></authority-file>`,
    });
    run('convert in.xml --format xsd --out st96.xml');
    run('convert st96.xml --out st36.xml');
    expect(read('st36.xml')).toMatch(/"incremental".*>Renumbered<.*>This &amp; that</s);
  });

  test("an office's coverage and addresses survive all three forms, and so does a shortfall", () => {
    const { run, read } = workplace({
      'in.xml': `<authority-file country="XX"><authority-file-definition grouped-af-indicator="no" update-af-category="full">
        <document-kind-code-list><document-kind-code-definition><kind>U</kind>
        <document-kind-code-description>Petty patent</document-kind-code-description></document-kind-code-definition>
        </document-kind-code-list><data-coverage><publication-date-range start-date="19500101" end-date="19991231"/>
        <publication-number-range begin-range-number="1" end-range-number="90" start-date="19500101" end-date="19591231"/>
        <kind-code-coverage><kind>A</kind><document-total-quantity>90</document-total-quantity></kind-code-coverage>
        <data-coverage-uri>https://xx.example/counts</data-coverage-uri></data-coverage><comment-text>=Ours</comment-text>
        <document-location-uri>https://xx.example/copies</document-location-uri></authority-file-definition>
        <authority-file-entry><publication-reference><document-id><country>XX</country><doc-number>1</doc-number>
        <kind>A</kind><date>19500104</date></document-id></publication-reference></authority-file-entry></authority-file>`,
    });
    const steps = ['in.xml --out direct.xml', 'in.xml --format xsd --out st96.xml', 'st96.xml --out text'];
    for (const words of [...steps, 'text/XX_AF_20260115.txt --out back.xml']) {
      const stderr = expect.stringMatching(/^\S+ declares 90 entries of kind A, but there is only 1.\n$/);
      expect(run(`convert ${words} --date 2026-01-15`)).toMatchObject({ status: 3, stderr });
    }
    expect(read('back.xml')).toBe(read('direct.xml'));
    expect(read('back.xml')).toMatch(/Petty.*"19991231".*"90".*"19591231".*>90<.*counts.*>=Ours<.*copies/s);
    expect(run('build in.xml --format dtd --out -').stdout).toMatch(/declared: published from 1950-01-01.*90 entries/);
  });

  test('what a form cannot hold is named by its line', () => {
    const { run } = workplace({ 'in.txt': 'XX,1,A,,R\nXX,2,A,,,,5,,GB,6,1998-08-03' });
    expect(run('convert in.txt --out -').stderr).toMatch(/Line 1: .*code R.*\n.*Line 2: Priorities are left out/);
    expect(run('convert in.txt --format xsd --out -').stderr).toContain('in.txt: Line 2: A filing with no office');
    expect(run('convert in.txt --format dtd --out -').stderr).not.toContain('Line 2');
  });

  test('an update in the text form can be declared one', () => {
    const { run } = workplace({ 'in.txt': 'XX,1,A1,1998-07-01\r\n' });
    expect(run('convert in.txt --format dtd --update incremental --out -').stdout).toContain('category="incremental"');
  });

  test('an ambiguous date names its file and line, and nothing is written', () => {
    const { run, rows, list } = workplace({ 'in.csv': 'XX;10;A;13/02/2003\nXX;2;A;01/02/2003' });
    expect(run('convert in.csv --out out')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('in.csv: Line 2'),
    });
    expect(list('.')).toEqual(['in.csv']);
    expect(rows('convert in.csv --date-order dmy')).toEqual(['XX 2 A 2003-02-01', 'XX 10 A 2003-02-13']);
  });

  test('a file is replaced only with --overwrite', () => {
    const { run, read } = workplace({ 'in.txt': 'xx;1;a;20030201', 'XX_AF_20260115.txt': 'mine' });
    for (const out of ['.', 'XX_AF_20260115.txt']) {
      const refusal = { status: 2, stderr: expect.stringContaining('--overwrite') };
      expect(run('convert in.txt --date 2026-01-15 --out', out)).toMatchObject(refusal);
    }
    expect(read('XX_AF_20260115.txt')).toBe('mine');
    run('convert in.txt --date 2026-01-15 --overwrite --out .');
    expect(read('XX_AF_20260115.txt')).toBe('XX,1,A,2003-02-01\r\n');
  });
});

test('check exits 0 when the two agree and 3 when they differ', () => {
  const { run } = workplace(WEEKS);
  const agreed = run('check weeks/1 base.txt --json');
  expect([agreed.status, JSON.parse(agreed.stdout)]).toMatchObject([0, { findings: [], counts: { matched: 2 } }]);
  expect(JSON.parse(run('check weeks/2 base.txt --json').stdout).findings).toMatchObject([
    { type: 'missing', number: '1' },
    { type: 'missing', number: '2', collection: { exception: 'D' } },
    { type: 'extra', number: '0000005' },
  ]);
  const stdout = expect.stringMatching(
    /^missing +EP1A1 +1998-07-01\nmissing +EP2A1 .*code D in the collection\nextra +EP0000005B1.*2 missing, 1 extra/s,
  );
  expect(run('check weeks/2 base.txt')).toMatchObject({ status: 3, stdout });
});

test('check is not satisfied by an index whose documents are gone, nor by half a list', () => {
  const { run, cwd } = workplace();
  spawnSync(process.execPath, [CLI, 'convert', join(ROOT, 'examples/sample.aws'), '--out', 'result'], { cwd });
  run('build result --split year --date 2026-01-15 --out list');
  expect(run('check result list')).toMatchObject({ status: 0, stdout: expect.stringContaining('is complete.') });

  const part = 'EP_AF_year1995_1of2_20260115.txt';
  renameSync(join(cwd, 'list', part.replace('1of2', '1of1')), join(cwd, part));
  const stdoutOfHalf = expect.stringMatching(/3 matched.*part 2 of 2 is missing/s);
  expect(run(`check result ${part}`)).toMatchObject({ status: 3, stdout: stdoutOfHalf });

  rmSync(join(cwd, 'result/documents'), { recursive: true });
  const { status, stdout } = run('check result result/authority --json');
  expect([status, JSON.parse(stdout)]).toMatchObject([3, { complete: false, counts: { matched: 0 } }]);
});

test.each([
  'check base.txt',
  'check weeks base.txt --from 1999-02-30',
  'build weeks --since 1999-01-01 --out -',
  'build weeks --split year --out one.txt',
  'convert base.txt --format xsd --out one.txt',
])('%s is wrong usage', (words) => {
  expect(workplace(WEEKS).run(words).status).toBe(2);
});

test.skipIf(lacks('shared'))("Annex I's definition file is read as it is printed", () => {
  const standard = readFileSync(shared('standards/st37-fr.txt'), 'utf8');
  const annex = standard.slice(standard.indexOf('Fichier de définition pour'), standard.indexOf("[L'annexe II suit]"));
  const { run } = workplace({ 'list/about.txt': annex, 'list/XX_AF_20170322.txt': 'XX,1,U,1974-01-02,X' });
  const { status, stdout, stderr } = run('convert list --format dtd --out -');
  expect([status, stderr]).toEqual([3, expect.stringContaining('declares 125568 entries of kind A1')]);
  expect(stdout).toMatch(
    />X<.{0,120}ont été modifiés.*>U<.{0,80}modèle.*"19740101" end-date="20161231".*>24332<.*Entre 1939/s,
  );
});

describe.skipIf(lacks('shared'))('archives that are not yet converted', () => {
  const contents = ({ list, read }: ReturnType<typeof workplace>, folder: string) =>
    list(folder)
      .filter((name) => /_AF_.*\.txt$/.test(name))
      .map((name) => read(`${folder}/${name}`))
      .join('');

  test('a change record is entered under the date of the publication', () => {
    expect(workplace().rows('build', shared('samples/ebd/EP0851243A2.sgm'))).toEqual(['EP 0851243 A2 1998-07-01']);
  });

  test("a week agrees with a list made from the EPO's own XML", () => {
    const official = readdirSync(shared('real/epo-xml')).map((name) => {
      const root = /<ep-patent-document [^>]*/.exec(readFileSync(shared(`real/epo-xml/${name}`), 'utf8'))?.[0] ?? '';
      const attribute = (key: string) => new RegExp(` ${key}="(.*?)"`).exec(root)?.[1];
      return ['country', 'doc-number', 'kind', 'date-publ'].map(attribute).join(',');
    });
    const { run, rows } = workplace({ 'official.txt': official.join('\n') });
    for (const row of rows('build', shared('samples/ebd/week.zip'))) expect(row).toMatch(/ \d{4}-\d\d-\d\d/);
    const { counts } = JSON.parse(run('check --json', shared('samples/ebd/week.zip'), 'official.txt').stdout);
    expect(counts).toMatchObject({ held: 27, matched: 27 });
  });

  test('the volumes of a set give the list that their result has', () => {
    const place = workplace();
    const volumes = ['volume-2.aws', 'volume-1.aws'].map((name) => shared(`samples/st33/${name}`));
    spawnSync(process.execPath, [CLI, 'convert', ...volumes, '--out', 'result'], { cwd: place.cwd });
    expect(place.run('build --out built', ...volumes).status).toBe(0);
    expect(contents(place, 'built')).toContain('DESC-N');
    expect(contents(place, 'built')).toBe(contents(place, 'result/authority'));
    expect(place.run('check result result/authority').status).toBe(0);
  });

  test('a damaged document has code C, and the damage is reported', () => {
    const place = workplace();
    const run = place.run('build --out built', shared('samples/damaged/bad-image-data.aws'));
    expect(run).toMatchObject({ status: 3, stderr: expect.stringContaining('bad-image-data.aws') });
    expect(contents(place, 'built').match(/^(?:[^,]*,){4}C,/gm)).toHaveLength(1);
    const check = place.run('check', shared('samples/damaged/bad-image-data.aws'), 'built');
    expect(check.stderr).toContain('There is damage in');
  });
});
