import { chmodSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { streamOf } from '../../../../test/support/in-memory.ts';
import { scratchFolders } from '../../../../test/support/scratch.ts';
import { Finder } from '../finder.ts';
import { parseQuery } from '../query.ts';

const scratch = scratchFolders();
const usual = process.env.TMPDIR ?? '';
let temporary: string;
beforeEach(() => {
  vi.stubEnv('TMPDIR', usual);
  temporary = scratch();
  vi.stubEnv('TMPDIR', temporary);
});
afterAll(() => void vi.unstubAllEnvs());

const record = (number, title, more = {}) => ({
  id: `EP${number}A1`,
  office: 'EP',
  number: String(number),
  kind: 'A1',
  status: 'converted',
  source: { input: 'tape', offset: 0, bytes: 1 },
  diagnostics: [],
  titles: [title].flat().map((text) => ({ lang: 'en', text })),
  searchable: { abstract: ['en'] },
  files: [{ path: `${number}.xml` }],
  ...more,
});
const many = (count, title) => Array.from({ length: count }, (_, at) => record(10 * at + 10, title));

/** Each owner has one result, and all have the same name. `opened` lists the XML files that were read. */
function shelfOf(results, { collection = true, cacheBytes = undefined, abstract = '<p>A wheel</p>' } = {}) {
  const opened: string[] = [];
  const textOf = (owner) => results[owner].map((one) => `${JSON.stringify(one)}\n`).join('');
  const manifest = { inputs: [], rejected: [], diagnostics: [], diagnosticCounts: {} };
  const source: any = {
    get: async (owner) => ({ endedAt: textOf(owner) }),
    manifest: async () => (collection ? { ...manifest, collection: {} } : manifest),
    async file(owner, _, path) {
      const isXml = path.endsWith('.xml');
      if (isXml) opened.push(path);
      const xml = `<doc><abstract lang="en">${abstract}</abstract><description><p>axle</p></description></doc>`;
      const bytes = Buffer.from(isXml ? xml : textOf(owner));
      return { size: bytes.length, read: (start, end) => streamOf(bytes.subarray(start, end), [5, 9001]).stream };
    },
  };
  const finder = new Finder(source, cacheBytes);
  const search = (query, owner = 'a', signal?) =>
    finder.search(owner, 'all', parseQuery(query), { limit: 1000 }, signal);
  const numbers = async (query, owner?) => (await search(query, owner)).items.map(({ number }) => Number(number));
  return { source, opened, search, numbers };
}

describe('abstracts', () => {
  it('are read when first asked for, as text, and apart from the rest', async () => {
    const abstract = '<p>Süß H<sub>2</sub>O &amp; 10<sup>3</sup> <img file="figure.tif"/>w<b>heels</b></p>';
    const a = [record(1, 'Pump'), record(2, 'Pump', { searchable: { abstract: [] } }), record(3, 'Valve')];
    const { numbers, opened } = shelfOf({ a }, { abstract });
    expect([await numbers('pump'), await numbers('wheels'), opened]).toEqual([[1, 2], [], []]);
    expect(await numbers('AB=(suss h2o "10³ wheels")')).toEqual([1, 3]);
    expect(await numbers('AB=(103 OR axle OR figure OR amp)')).toEqual([]);
    expect([await numbers('pump AB=wheel*'), await numbers('pump NOT AB=*')]).toEqual([[1], [2]]);
    expect(opened).toEqual(['1.xml', '3.xml']);
  });

  it('go on from where they were after the store has failed', async () => {
    const { source, numbers, opened } = shelfOf({ a: many(6000, 'Pump') }, { collection: false });
    const { file } = source;
    source.file = (...args) => (args[2] === '59990.xml' ? Promise.reject(new Error('Down')) : file(...args));
    await expect(numbers('AB=wheel')).rejects.toThrow('Down');
    source.file = file;
    expect(await numbers('AB=wheel PN=(10 OR 59990)')).toEqual([10, 59990]);
    expect(opened.filter((path) => path === '10.xml')).toHaveLength(1);
  });
});

it('keeps 10³ apart from 103', async () => {
  const { numbers } = shelfOf({ a: [record(1, '10³ times'), record(2, '103 times')] });
  expect([await numbers('TI=10³'), await numbers('TI=103')]).toEqual([[1], [2]]);
});

it('follows a collection as it changes, and reads only what has', async () => {
  const results = { a: many(5, 'Pump') };
  const { numbers, opened } = shelfOf(results);
  expect(await numbers('pump AB=wheel')).toEqual([10, 20, 30, 40, 50]);
  opened.length = 0;
  results.a.splice(1, 2, record(15, 'Pump'), record(20, 'Valve'));
  expect([await numbers('pump AB=wheel'), await numbers('NOT pump')]).toEqual([[10, 15, 40, 50], [20]]);
  expect(opened).toEqual(['15.xml', '20.xml']);
  results.a = [record(7, 'Pump')];
  expect(await numbers('pump')).toEqual([7]);
  results.a = [];
  expect([await numbers('pump'), await numbers('NOT pump')]).toEqual([[], []]);
});

it('keeps owners apart, and rebuilds an index that it has evicted', async () => {
  const { numbers, opened } = shelfOf({ a: [record(1, 'Pump')], b: [record(2, 'Valve')] }, { cacheBytes: 1 });
  for (const [owner, found] of [...'aaba'].map((owner) => [owner, owner === 'a' ? [1] : []])) {
    expect(await numbers('pump AB=wheel', owner)).toEqual(found);
  }
  expect(opened).toEqual(['1.xml', '2.xml', '1.xml']);
  expect(readdirSync(temporary, { recursive: true })).toHaveLength(1);
});

it("leaves no file of a job's index on disk", async () => {
  expect(await shelfOf({ a: many(2, 'Pump') }, { collection: false }).numbers('pump')).toEqual([10, 20]);
  expect(readdirSync(temporary)).toEqual([]);
});

it('gives up a search that nobody waits for, and keeps the index', async () => {
  const { search, numbers, opened } = shelfOf({ a: many(1, 'Pump') }, { collection: false });
  await expect(search('AB=wheel', 'a', AbortSignal.abort(new Error('Gone')))).rejects.toThrow('Gone');
  expect([await numbers('AB=wheel'), opened]).toEqual([[10], ['10.xml']]);
});

const flipped = (path) => writeFileSync(path, readFileSync(path, 'latin1').replaceAll('wheel', 'wheal'), 'latin1');

it.each([
  ['sound', () => {}, 0],
  ['deleted', (path) => rmSync(path), 2],
  ['cut short', (path) => truncateSync(path, 5000), 2],
  ['emptied', (path) => truncateSync(path), 2],
  ['changed in a letter', flipped, 2],
  ['open to other users', (path) => chmodSync(join(path, '..'), 0o777), 2],
])("answers the same when a collection's saved index is %s", async (_, spoil, reads) => {
  const [before, after] = [shelfOf({ a: many(2, 'Pump') }), shelfOf({ a: many(2, 'Pump') })];
  await before.numbers('AB=wheel');
  const [folder] = readdirSync(temporary).map((name) => join(temporary, name));
  for (const name of readdirSync(folder)) spoil(join(folder, name));
  for (const { numbers } of [before, after]) expect(await numbers('pump AB=wheel')).toEqual([10, 20]);
  expect(after.opened).toHaveLength(reads);
});

it('agrees with a scan of every index entry, however many words a wildcard stands for', async () => {
  const joined = (letters, most) =>
    fc.array(fc.constantFrom(...letters), { minLength: 1, maxLength: most }).map((some) => some.join(''));
  const day = fc.integer({ min: 0, max: 1200 }).map((at) => new Date(8e11 + at * 864e5).toISOString().slice(0, 10));
  const title = fc.array(joined('abc', 5), { maxLength: 5 }).map((words) => words.join(' '));
  // One code that all have, one that most have, and one that most have where some have none.
  const codesAt = (at) => ({
    office: 'EP',
    kind: at % 9 ? 'A1' : `B${at % 2}`,
    language: at % 5 ? 'en' : ['', 'de'][at % 2],
  });
  const drawn = fc.sample(fc.tuple(fc.array(title, { maxLength: 2 }), day), { seed: 1, numRuns: 300 });
  const a = drawn.map(([titles, publicationDate], at) =>
    record(10_000_000 + at * 7, titles, { publicationDate, ...codesAt(at) }),
  );

  const pattern = (letters, most) => joined(`${letters}*?`, most).filter((word) => word.split('*').length < 4);
  const source = (word) => `(?=\\S)${word.replaceAll('*', '\\S*').replaceAll('?', '\\S')}`;
  const phrase = fc.array(pattern('abc', 3), { minLength: 1, maxLength: 3 }).map((words) => {
    const regexp = new RegExp(` ${words.map(source).join(' ')} `);
    return [`TI="${words.join(' ')}"`, ({ titles }) => titles.some(({ text }) => regexp.test(` ${text} `))];
  });
  const number = pattern('0147', 2).map((end) => {
    const regexp = new RegExp(`^${source(`1000*${end}`)}$`);
    return [`PN=(1000*${end})`, (one) => regexp.test(one.number)];
  });
  const period = fc.tuple(day, day).map((days) => {
    const [from, to] = days.sort();
    return [`PD=${from}..${to}`, ({ publicationDate }) => publicationDate >= from && publicationDate <= to];
  });
  const code = fc
    .constantFrom(['office', 'EP'], ['office', 'US'], ['kind', 'A1'], ['kind', 'B1'], ['language', 'en'])
    .map(([name, value]) => [`${name}=${value}`, (one) => one[name] === value]);
  const { query } = fc.letrec<any>((tie) => ({
    query: fc.oneof(
      { maxDepth: 3 },
      phrase,
      phrase,
      number.filter(([text]) => !/\*.*\*.*\*/.test(text)),
      period,
      code,
      tie('not'),
      tie('and'),
      tie('or'),
    ),
    not: tie('query').map(([text, holds]) => [`NOT ${text}`, (one) => !holds(one)]),
    and: fc
      .tuple(tie('query'), tie('query'))
      .map(([p, q]) => [`(${p[0]} AND ${q[0]})`, (one) => p[1](one) && q[1](one)]),
    or: fc.tuple(tie('query'), tie('query')).map(([p, q]) => [`(${p[0]} OR ${q[0]})`, (one) => p[1](one) || q[1](one)]),
  }));
  const { search } = shelfOf({ a }, { collection: false });
  const property = fc.asyncProperty(query, async ([text, holds]: any) => {
    expect((await search(text)).items.map(({ id }) => id)).toEqual(a.filter(holds).map(({ id }) => id));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
  const nested = `${'ab (ab OR ('.repeat(24)}ab${'))'.repeat(24)}`;
  expect((await search(nested)).total).toBe((await search('ab')).total);
});
