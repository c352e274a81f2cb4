import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { streamOf } from '../../../test/support/in-memory.ts';
import { scratchFolders } from '../../../test/support/scratch.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { Finder } from './finder.ts';
import { parseQuery } from './query.ts';

vi.stubEnv('TMPDIR', scratchFolders()());

const record = (id, more = {}) => {
  const [, office, number, kind] = /^(..)(.*\d)([A-Z]\d?)$/.exec(id);
  const source = { input: 'tape', offset: 0, bytes: 1 };
  return { id, office, number, kind, publicationDate: null, status: 'converted', source, diagnostics: [], ...more };
};
const titled = (titles) => ({ titles: Object.entries(titles).map(([lang, text]) => ({ lang, text })) });

/** Stands in for `Jobs`, with one result that belongs to `owner`. */
function resultOf(records) {
  const state = { records, endedAt: randomUUID() as string, wholeReads: 0 };
  const finder = new Finder({
    get: async () => ({ endedAt: state.endedAt }),
    manifest: async () => ({ inputs: [], rejected: [], diagnostics: [], diagnosticCounts: {} }),
    async file(owner) {
      if (owner !== 'owner') throw new UnreelError('not-found', 'There is no such job.');
      const bytes = Buffer.from(state.records.map((one) => `${JSON.stringify(one)}\n`).join(''));
      const read = (start, end) => {
        if (start === undefined) state.wholeReads++;
        return streamOf(bytes.subarray(start, end), [7, 4001]).stream;
      };
      return { size: bytes.length, read };
    },
  } as any);
  const search = (query, page = {}) => finder.search('owner', 'job', parseQuery(query), { limit: 1000, ...page });
  return { state, finder, search, ids: async (query) => (await search(query)).items.map(({ id }) => id) };
}

const [PUMP, VALVE, DYE, DESIGN, KANJI] = ['EP0484564A1', 'EP4845640B1', 'WO9220221A2', 'USD0453058S1', 'JPH0712345A'];
const shelf = resultOf([
  record(PUMP, {
    ...titled({ en: 'Rotary pump for salt water', de: 'Kreiselpumpe für Süßwasser', fr: 'Pompe à eau salée' }),
    publicationDate: '1992-05-13',
    ipc: ['F04D 1/00', 'G01V 1/38'],
    applicants: ['Müller & Søn A/S', 'Example Works'],
    inventors: ['Łukasz Beispiel'],
    application: { office: 'EP', number: '90121286.0', date: '1990-11-07' },
    priorities: [{ office: 'DE', number: '3901234', date: '1989-11-08' }],
    representatives: ['Muster, Max'],
    language: 'de',
    designatedStates: 'AT DE FR',
  }),
  record(VALVE, {
    ...titled({ en: 'Water valve and pumping station', es: 'Válvula' }),
    publicationDate: '2001-12-31',
    ipc: ['G01V 11/00'],
    applicants: ['Example Valves'],
    status: 'damaged',
    diagnostics: [{ code: 'records-missing', severity: 'error', message: '', offset: 0 }],
  }),
  record(DYE, { ...titled({ ru: 'Краситель 2,4-дион' }), publicationDate: '1992-11-26', ipc: ['G01V 1/387'] }),
  record(DESIGN, { nationalClasses: ['D14138', '257 40', '029/040500'], language: 'en' }),
  record(KANJI, titled({ ja: '回転ポンプ装置' })),
]);

describe('a search', () => {
  it.each([
    ['PN=484564', [PUMP]],
    ['PN=00484564', [PUMP]],
    ['PN=EP 0 484 564 A1', [PUMP]],
    ['PN=0484564B1', []],
    ['PN=WO484564', []],
    ['ep0484564a1', [PUMP]],
    ['PN=WO 92/20221', [DYE]],
    ['PN=D453058', [DESIGN]],
    ['PN=JPH07-12345', [KANJI]],
    ['PN=JP-A-7-012345', [KANJI]],
    ['PN=EP-A-0484564', [PUMP]],
    ['EP-A- 0 484 564 pump', [PUMP]],
    ['PN=EP-B-0484564', []],
    ['PN=WO 1992/020221', [DYE]],
    ['PN=Des. 453,058', [DESIGN]],
    ['Des. 453,058', [DESIGN]],
    ['US-D453058', [DESIGN]],
    ['PN=US D453,058 S', [DESIGN]],
    ['PN=US 453,058', []],
    ['PN=4845*', [PUMP, VALVE]],
    ['PN=EP04845*', [PUMP, VALVE]],
    ['PN=EP0048*', [PUMP]],
    ['PN=48456?', [PUMP]],
    ['PN=*1', [DYE]],
    ['PN=4845*B?', [VALVE]],
    ['KD=A*', [PUMP, DYE, KANJI]],
    ['kind=a1,b1', [PUMP, VALVE]],
    ['PC=(WO OR US)', [DYE, DESIGN]],
    ['PD=1992', [PUMP, DYE]],
    ['PD=920513', [PUMP]],
    ['PD=011231', [VALVE]],
    ['PD=1992-06..', [VALVE, DYE]],
    ['PD=..1992-11', [PUMP, DYE]],
    ['PD=19920514..2001-12-30', [DYE]],
    ['IC=G', [PUMP, VALVE, DYE]],
    ['IC=f04', [PUMP]],
    ['IC=G01V 1', [PUMP, DYE]],
    ['IC=G01V 1/38', [PUMP]],
    ['IC=G01V001:38', [PUMP]],
    ['IC=G01V1/38*', [PUMP, DYE]],
    ['G01V 11/00', [VALVE]],
    ['G 01 V 11/00', [VALVE]],
    ['"G 01 V 11/00"', [VALVE]],
    ['G01 V 1/38 pump', [PUMP]],
    ['G 01 V NOT pump', [VALVE, DYE]],
    ['IC=G 01 V 1/38', [PUMP]],
    ['IC=F 04', [PUMP]],
    ['TI=pump', [PUMP]],
    ['TI=PUMP*', [PUMP, VALVE]],
    ['TI=*pumpe', [PUMP]],
    ['TI=p?mpe', [PUMP]],
    ['TI=*eisel*', [PUMP]],
    ['TI=rot*water', []],
    ['TI=(susswasser salee)', [PUMP]],
    ['TI="salt water"', [PUMP]],
    ['TI=“sal* wat*”', [PUMP]],
    ['TI="water salt"', []],
    ['TI=*', [PUMP, VALVE, DYE, KANJI]],
    ['FT=pump', []],
    ['ST=valvula', [VALVE]],
    ['КРАСИТЕЛЬ 2,4-дион', [DYE]],
    ['ポンプ', [KANJI]],
    ['ﾎﾟﾝﾌﾟ', [KANJI]],
    ['ホ゜ンフ゜', [KANJI]],
    ['ボンブ OR ホンフ', []],
    ['PA=(muller & son)', [PUMP]],
    ['PA="s example"', []],
    ['PA="s * example"', []],
    ['IN: lukasz', [PUMP]],
    ['AP=90121286 AD=1990', [PUMP]],
    ['AP=90121286.0', [PUMP]],
    ['PRN=03901234 PRC=DE PRD=891108', [PUMP]],
    ['PR=89DE03901234', [PUMP]],
    ['PR=89 DE 3901234', [PUMP]],
    ['PR=89DE*', [PUMP]],
    ['PR=90DE03901234', []],
    ['AT="muster max"', [PUMP]],
    ['muster', []],
    ['LA=de,en', [PUMP, DESIGN]],
    ['DS=FR', [PUMP]],
    ['DS=(FR GB)', []],
    ['NC=257/40', [DESIGN]],
    ['NC=257 40', [DESIGN]],
    ['NC=29/40.5', [DESIGN]],
    ['NC=D14*', [DESIGN]],
    ['EP 0 484 564 A1', [PUMP]],
    ['EP 0 484 564 B1', []],
    ['0 484 564 pump', [PUMP]],
    ['EP 4,845,640', [VALVE]],
    ['US D453,058 S', [DESIGN]],
    ['US D453,058 A', []],
    ['US D453,058 S1 OR WO 92/20221', [DYE, DESIGN]],
    ['status=damaged', [VALVE]],
    ['code=records-missing', [VALVE]],
    ['code=*', [VALVE]],
    ['water NOT valve', [PUMP]],
    ['NOT water', [DYE, DESIGN, KANJI]],
    ['PC=US OR water AND valve', [VALVE, DESIGN]],
    ['(PC=US or water) and not valve', [PUMP, DESIGN]],
    ['TI="and"', [VALVE]],
  ])('for %s finds %j', async (query, expected) => {
    expect(await shelf.ids(query)).toEqual(expected);
  });

  it.each([
    ['(pump', /not closed/],
    ['pump)', /not opened/],
    ['"pump', /quotation mark/],
    ['pump AND', /missing at the end/],
    ['OR pump', /missing before "OR"/],
    ['XY=pump', /no field "XY".*TI/],
    ['PR=3901234', /not a priority/],
    ['PD=1995-02-30', /not a date/],
    ['PD>=1995', /PD=1995\.\.1997/],
    ['PD=1997..1995', /ends before it starts/],
    ['IC=pump', /not an IPC symbol/],
    ['status=broken', /converted or damaged/],
    ['*a*a*b', /2 \* at most/],
    ['('.repeat(999), /200 words/],
    ['a'.repeat(1001), /1000 characters/],
  ])('refuses bad query %#', (query, message) => {
    expect(() => parseQuery(query)).toThrow(message);
  });

  it('either answers any text or refuses it as an invalid request', async () => {
    const pieces = [...'()"*?=:.,/\\[]{}|^$+- \n1aß𐐀', '..', ' OR ', ' NOT ', 'PN=', 'IC=', 'PD=', 'KD=', 'G01V'];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((some) => some.join(''));
    const property = fc.asyncProperty(texts, async (text) => {
      const outcome = await shelf.ids(text).catch((error) => error.code);
      expect(Array.isArray(outcome) ? 'invalid-request' : outcome).toBe('invalid-request');
    });
    await fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it('ends on a phrase that would keep a backtracking matcher busy for ever', async () => {
    const { ids } = resultOf([record(PUMP, titled({ en: `${'a'.repeat(60)} `.repeat(100) }))]);
    expect(await ids(`TI="${'*a* '.repeat(80)}b"`)).toEqual([]);
  });
});

describe('a result of several blocks', () => {
  const records = Array.from({ length: 2500 }, (_, index) =>
    record(`EP${9_000_000 + index}A1`, titled({ de: index % 3 ? 'Würfel' : 'Kugel' })),
  );

  it('is listed completely, result page by result page', async () => {
    const { search } = resultOf(records);
    const first = await search('wurfel');
    const second = await search('wurfel', { cursor: first.next });
    expect([first.total, second.total, second.next]).toEqual([1666, 1666, null]);
    expect([...first.items, ...second.items]).toEqual(records.filter((_, index) => index % 3));
    await expect(search('wurfel', { cursor: '5' })).rejects.toThrow(/cursor/);
  });

  it('is read once, for its owner alone, and again if its id is used anew', async () => {
    const { state, finder, ids } = resultOf(records);
    const [found] = await Promise.all([finder.document('owner', 'job', 'EP9002499A1'), ids('kugel')]);
    expect([found, state.wholeReads]).toEqual([records[2499], 1]);
    await expect(finder.document('owner', 'job', 'EP1A1')).rejects.toThrow(/no such document/);
    await expect(finder.outline('stranger', 'job')).rejects.toThrow(/no such job/);
    Object.assign(state, { records: [record(PUMP)], endedAt: 'second' });
    expect(await ids('PC=EP')).toEqual([PUMP]);
  });
});
