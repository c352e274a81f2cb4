import { chmodSync, readdirSync, readFileSync, rmSync, truncateSync, utimesSync } from 'node:fs';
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
  files: [{ path: `${number}.xml` }],
  ...more,
});
const many = (count, title) => Array.from({ length: count }, (_, at) => record(10 * at + 10, title));

const xmlOf = (body) => `<doc>${body}</doc>`;
const WHEEL = xmlOf('<abstract lang="en"><p>A wheel</p></abstract><description><p>axle</p></description>');

/** Each owner has one result, and all have the same name. `opened` lists the XML files that were read. */
function shelfOf(results, { collection = {} as any, limits = {}, files = {} } = {}) {
  const opened: string[] = [];
  const textOf = (owner) => results[owner].map((one) => `${JSON.stringify(one)}\n`).join('');
  const manifest = { inputs: [], rejected: [], diagnostics: [], diagnosticCounts: {} };
  const source: any = {
    get: async (owner) => ({ endedAt: textOf(owner) }),
    manifest: async () => (collection ? { ...manifest, collection } : manifest),
    async file(owner, _, path) {
      const isXml = path.endsWith('.xml');
      if (isXml) opened.push(path);
      const bytes = Buffer.from(isXml ? (files[path] ?? WHEEL) : textOf(owner));
      return { size: bytes.length, read: (start, end) => streamOf(bytes.subarray(start, end), [5, 9001]).stream };
    },
  };
  const finder = new Finder(source, limits);
  const search = (query, owner = 'a', signal?) =>
    finder.search(owner, 'all', parseQuery(query), { limit: 1000 }, signal);
  const numbers = async (query, owner?) => (await search(query, owner)).items.map(({ number }) => Number(number));
  /** Gives no documents, and so reads none for its passages. */
  const count = async (query, owner = 'a') =>
    (await finder.search(owner, 'all', parseQuery(query), { limit: 0 })).total;
  return { source, finder, opened, search, numbers, count };
}

const indexFiles = () =>
  readdirSync(temporary, { recursive: true, withFileTypes: true })
    .filter((found) => found.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));

describe('the text', () => {
  const files = {
    '1.xml': xmlOf(`<SDOBI><B700><city>Ulm</city><ctry>DE</ctry></B700></SDOBI>
      <abstract><p>Süß H<sub>2</sub>O &amp; 10<sup>3</sup> <img file="figure.tif"/>w<b>heels</b></p></abstract>
      <description><heading>Salt</heading><summary><p num="0001">Water is wet.</p>
        <p num="0002">${'So it goes. '.repeat(40)}𐐀 Salt-water &lt;b&gt; corrodes. ${'And on. '.repeat(60)}</p></summary>
      </description>
      <claims><claim num="0001"><claim-text>A pump<claim-text>with a rotor.</claim-text></claim-text></claim></claims>`),
    '2.xml': xmlOf('<abstract><p>A valve</p></abstract><claims><doc-page file="page0003.tif"/></claims>'),
    '2.ocr.xml': xmlOf(`<bibliographic-data><?page page0001.tif?><text>Dublin</text></bibliographic-data>
      <abstract><?page page0001.tif?><p num="0000">A vaIve</p></abstract>
      <claims><?page page0002.tif?><claim num="0001"><claim-text>A seat.</claim-text></claim>
      <?page page0003.tif?><claim num="0002"><claim-text>A rotor.</claim-text></claim></claims>`),
    '3.xml': xmlOf('<description><p>高圧ｶﾞｽを送る</p><p>See C 07 H 21/00, and 564 in EP 0 484.</p></description>'),
  };
  const a = [record(1, 'Pump'), record(2, 'Tap', { files: [{ path: '2.xml' }, { path: '2.ocr.xml' }] }), record(3, '')];

  it('is read when first asked for, and searched by section', async () => {
    const { numbers, opened } = shelfOf({ a }, { files });
    expect([await numbers('pump'), await numbers('rotor'), opened]).toEqual([[1], [], []]);
    const expected = {
      'AB=(suss h2o "10³ wheels")': [1],
      'AB=(103 OR water OR figure OR amp)': [],
      'description="salt water"': [1],
      'description="salt water is"': [],
      'description="salt * b"': [1],
      'description=*rrod*': [1],
      'claims=rotor': [1, 2],
      'claims="pump with"': [1],
      'claims=rotor NOT pump': [2],
      'NOT claims=*': [3],
      'text=(tap rotor dublin)': [2],
      'text=(C 07 H 21/00)': [3],
      'text=(H 07 C 21/00)': [],
      'text=(EP 0 484 564)': [],
      'text=ulm': [1],
      'text=valve': [2],
      'text=vaive': [],
      'text=ガス': [3],
      'text=カス': [],
    };
    for (const [query, found] of Object.entries(expected)) expect(await numbers(query), query).toEqual(found);
  });

  it('gives each hit its passages', async () => {
    const { search } = shelfOf({ a }, { files });
    const passages = async (query) => (await search(query)).items.flatMap((hit) => hit.passages ?? []);
    const marked = ({ text, marks }) => marks.map(({ start, end }) => text.slice(start, end));
    expect(await passages('claims=rot* NOT claims=seat')).toEqual([
      { section: 'claims', ocr: false, number: '0001', text: 'A pump\nwith a rotor.', marks: [{ start: 14, end: 19 }] },
    ]);
    expect(await passages('text=(dublin rotor)')).toMatchObject([
      { section: 'claims', ocr: true, page: 'page0003.tif', number: '0002', text: 'A rotor.' },
      { section: 'other', ocr: true, page: 'page0001.tif', text: 'Dublin' },
    ]);
    const [long] = await passages('description=(water corrod?s)');
    expect([long.number, marked(long)]).toEqual(['0002', ['water', 'corrodes']]);
    expect(long.text).toMatch(/^…\w.{70,100}Salt-water <b> corrodes.{180,230}…$/u);
    expect((await passages('text=(suss OR h2o OR ガス)')).map(marked)).toEqual([['Süß', 'H₂O'], ['ｶﾞｽ']]);
    expect(await passages('pump NOT claims=seat')).toEqual([]);
  });

  it('is indexed on from where it was after the store has failed', async () => {
    const a = many(3, 'Pump').map((one) => ({ ...one, files: [{ ...one.files[0], bytes: 2 ** 30 }] }));
    const { source, count, opened } = shelfOf({ a });
    const { file } = source;
    source.file = (...args) => (args[2] === '30.xml' ? Promise.reject(new Error('Down')) : file(...args));
    await expect(count('AB=wheel')).rejects.toThrow('Down');
    source.file = file;
    expect([await count('AB=wheel'), opened]).toEqual([3, ['10.xml', '20.xml', '30.xml']]);
  });
});

it('keeps 10³ apart from 103', async () => {
  const { numbers } = shelfOf({ a: [record(1, '10³ times'), record(2, '103 times')] });
  expect([await numbers('TI=10³'), await numbers('TI=103')]).toEqual([[1], [2]]);
});

it('follows a collection as it changes, and reads only what has', async () => {
  const results = { a: many(5, 'Pump') };
  const { numbers, count, opened } = shelfOf(results);
  expect(await Promise.all([count('AB=wheel'), count('AB=wheel')])).toEqual([5, 5]);
  expect(opened.splice(0)).toHaveLength(5);
  results.a.splice(1, 2, record(15, 'Pump'), record(20, 'Valve'));
  expect([await count('AB=wheel'), opened]).toEqual([5, ['15.xml', '20.xml']]);
  expect([await numbers('pump AB=wheel'), await numbers('NOT pump')]).toEqual([[10, 15, 40, 50], [20]]);
  expect(indexFiles()).toHaveLength(2);
  results.a = [];
  expect([await numbers('pump'), await numbers('NOT pump')]).toEqual([[], []]);
});

it('keeps no word of a medium that another process has removed, and nothing of a deleted result', async () => {
  const [results, collection] = [{ a: [record(1, 'Zyxwvut'), ...many(50, 'Pump')] }, { decisions: [] }];
  const { count, finder } = shelfOf(results, { collection, files: { '1.xml': xmlOf('<abstract>Zyxwvut</abstract>') } });
  const holders = () => indexFiles().filter((path) => readFileSync(path).includes('zyxwvut'));
  expect([await count('text=zyxwvut'), holders().length]).toEqual([1, 2]);
  results.a.shift();
  collection.decisions.push({ action: 'remove' });
  expect([await count('pump'), holders()]).toEqual([50, []]);
  await finder.forget('a', 'all');
  expect(indexFiles()).toEqual([]);
});

it.each([
  ['a job', { collection: null }, 1],
  ['a collection', {}, 2],
  ['a collection that does not fit', { limits: { bytes: 1 } }, 1],
])('keeps owners apart, and sweeps as it should the unused index of %s', async (_, options, left) => {
  const { numbers } = shelfOf({ a: [record(1, 'Pump')], b: [record(2, 'Pump')] }, options);
  expect(await numbers('pump', 'a')).toEqual([1]);
  const yesterday = new Date(Date.now() - 864e5);
  for (const path of indexFiles()) utimesSync(path, yesterday, yesterday);
  expect([await numbers('pump', 'b'), indexFiles().length]).toEqual([[2], left]);
});

it('answers a phrase of 26 words that may be anything', async () => {
  const { numbers } = shelfOf({ a: [record(1, 'a '.repeat(26)), record(2, ['a '.repeat(25), 'b c'])] });
  expect(await numbers(`TI="${'?* '.repeat(26)}"`)).toEqual([1]);
});

describe('a slow search', () => {
  const words = Array.from({ length: 20_000 }, (_, at) => `w${at}`).join(' ');
  const SLOW = Array(9)
    .fill(`TI="${'??* '.repeat(25)}"`)
    .join(' OR ');

  it('holds up no other, and ends when nobody waits for it', async () => {
    const { search, numbers } = shelfOf({ a: many(10, words) });
    await numbers('w1');
    const gone = new AbortController();
    const slow = search(SLOW, 'a', gone.signal).catch(String);
    for (const number of [10, 20, 30]) expect(await numbers(`PN=${number}`)).toEqual([number]);
    gone.abort(new Error('Gone'));
    expect(await slow).toBe('Error: Gone');
  });

  it('is stopped at the time limit, and leaves the index as it was', async () => {
    const results = { a: many(10, words) };
    await expect(shelfOf(results, { limits: { seconds: 0.5 } }).search(SLOW)).rejects.toMatchObject({
      code: 'search-timeout',
    });
    expect([indexFiles().length, await shelfOf(results).count('w1')]).toEqual([1, 10]);
  });
});

it.each([
  ['sound', () => {}, 0],
  ['deleted', (path) => rmSync(join(path, '..'), { recursive: true, force: true }), 2],
  ['cut short', (path) => truncateSync(path, 5000), 2],
  ['emptied', (path) => truncateSync(path), 2],
  ['open to other users', (path) => chmodSync(join(path, '..'), 0o777), 2],
])('answers the same after a restart when the index is %s', async (_, spoil, reads) => {
  const [before, after] = [shelfOf({ a: many(2, 'Pump') }), shelfOf({ a: many(2, 'Pump') })];
  await before.count('AB=wheel');
  for (const path of indexFiles()) spoil(path);
  expect([await after.count('pump AB=wheel'), after.opened.length]).toEqual([2, reads]);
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
  const { search } = shelfOf({ a }, { collection: null });
  const property = fc.asyncProperty(query, async ([text, holds]: any) => {
    expect((await search(text)).items.map(({ id }) => id)).toEqual(a.filter(holds).map(({ id }) => id));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
  const nested = `${'ab (ab OR ('.repeat(24)}ab${'))'.repeat(24)}`;
  expect((await search(nested)).total).toBe((await search('ab')).total);
  const long = `TI=(${Array(90).fill('*a*').join(' OR ')}) NOT TI="${'* '.repeat(140)}"`;
  expect((await search(long)).total).toBe((await search('TI=*a*')).total);
  expect((await search(`${'NOT '.repeat(198)}ab`)).total).toBe((await search('ab')).total);
});
