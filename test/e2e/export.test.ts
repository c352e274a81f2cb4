// The export on the command line, judged by DuckDB.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { asTyped, unreel } from '../support/commands.ts';
import { citing, epDocument, usGrant } from '../support/front-file.ts';
import { GREEN_BOOK_HEADER, greenBookPatent } from '../support/green-book.ts';
import { lacks, ROOT } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { zipOf } from '../support/zip.ts';

const scratch = scratchFolders();

describe.skipIf(lacks('duckdb'))('DuckDB', () => {
  test("runs the manual's walk-through as typed", async () => {
    const cwd = scratch();
    const manual = readFileSync(join(ROOT, 'docs/export.md'), 'utf8');
    const [firstWeeks, nextWeek] = [...manual.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
    const typed = (commands: string) => asTyped(commands, cwd);
    const deliver = async (name: string, text: string) =>
      writeFileSync(join(cwd, 'weekly', `${name}.zip`), await zipOf({ [name]: text }));
    const grant = (number: string, date: string, ...cited: string[]) =>
      usGrant({ number, date, citations: cited.map((each) => citing('US', each)).join('') });

    mkdirSync(join(cwd, 'weekly'));
    await deliver('pftaps.txt', GREEN_BOOK_HEADER + greenBookPatent('D0999171'));
    await deliver(
      'ipg250128.xml',
      grant('19999001', '20250128', 'D999171') + grant('19999002', '20250128', 'Des. 999,171', '19999001'),
    );
    expect(typed(firstWeeks)).toMatch(/USD0999171S .* 2 │\n│ US19999001B2 │ Folding kettle for H₂O .* 1 │/);
    await deliver('ipg250204.xml', grant('19999003', '20250204'));
    expect(typed(nextWeek)).toMatch(/Wrote 1 publication to part-2.*│ +19\d\d │ +1 │\n│ +2025 │ +3 │/s);
  });

  test('finds the same rows in Parquet of several row groups and in JSON Lines, made on threads or not', () => {
    const folder = scratch();
    const at = (name: string) => join(folder, name);
    // With this much text, two grants fill a row group.
    const description = 'It folds. '.repeat(450_000);
    const grants = [1, 2, 3].map((n) =>
      usGrant({ number: `0999900${n}`, description, citations: citing('EP', `${n}`) }),
    );
    writeFileSync(at('week.xml'), grants.join('') + epDocument());
    const run = (...args: string[]) => expect(unreel(args).status).toBe(0);
    const exported = (format: string, name: string, ...more: string[]) =>
      run('export', at('result'), '--format', format, '--out', at(name), ...more);
    run('convert', at('week.xml'), '--out', at('result'));
    exported('parquet', 'all.parquet', '--threads', '2');
    exported('parquet', 'none.parquet', '--since', '2030-01-01');
    exported('jsonl', 'all.jsonl.gz');
    const ask = (sql: string) =>
      JSON.parse(execFileSync('duckdb', ['-json', '-c', sql], { cwd: folder, encoding: 'utf8' }));
    const asJson = (table: string) => `SELECT list(md5(to_json(row)::VARCHAR) ORDER BY id) FROM ${table} AS row`;
    expect(
      ask(`SELECT ((${asJson("'*.parquet'")}) = (${asJson("'all.jsonl.gz'")}))::INT AS same,
        (SELECT count(*) FROM '*.parquet') AS rows,
        (SELECT count(DISTINCT row_group_id) FROM parquet_metadata('all.parquet')) AS groups,
        (SELECT typeof(publicationDate) FROM 'all.parquet' LIMIT 1) AS dates`),
    ).toEqual([{ same: 1, rows: 4, groups: 2, dates: 'DATE' }]);

    writeFileSync(at('result/documents/US9999003B2/US9999003B2.xml'), usGrant());
    const spoilt = unreel(['export', at('result'), '--format', 'jsonl', '--out', at('spoilt.jsonl'), '--threads', '1']);
    expect([spoilt.status, spoilt.stderr]).toEqual([
      1,
      expect.stringMatching(/^unreel: .*US9999003B2.xml has been changed/),
    ]);
  });
});
