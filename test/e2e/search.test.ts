// The routes that look into a result: search, map, diagnostics and the authority check.
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { expectProblem, KEYS, OTHER_SECRET, restClient, SECRET } from '../support/api-client.ts';
import { inventedSgml } from '../support/invented.ts';
import { scratchFolders } from '../support/scratch.ts';
import { services } from '../support/service.ts';

const scratch = scratchFolders();
const start = services();

const TEXTS = [
  inventedSgml({ number: '0000001', title: 'Kreiselpumpe', applicant: 'Müller Example GmbH' }),
  inventedSgml({ number: '0000002', title: 'Pumpe für Würfel' }),
  inventedSgml({
    number: '0000003',
    title: 'Pumpenventil',
    body: '<SDOAB LA=E><P>It lifts 10<SP>3</SP> litres.</SDOAB>',
  }),
  inventedSgml({ number: '0000004', body: '<SDODE><P>It breaks off' }).replace('</PATDOC>', ''),
];
const INPUT = Buffer.from(TEXTS.join('\n'));
const ids = (...numbers) => numbers.map((number) => `EP000000${number}A1`);

let api: ReturnType<typeof restClient>;
let job: string;
beforeAll(async () => {
  api = restClient((await start('serve', { UNREEL_DATA_DIR: scratch(), ...KEYS })).url, SECRET);
  job = (await api.convert(INPUT, '?name=week.sgm')).links.self;
});

describe('GET documents', () => {
  it.each([
    [{ number: '2' }, [2]],
    [{ title: 'PUMPE* AND NOT wurfel' }, [3]],
    [{ title: '*pumpe', applicant: 'muller' }, [1]],
    [{ q: 'PN=1 OR (TI=pumpe IC=A63F 9/04)' }, [1, 2]],
    [{ kind: 'A1', office: 'EP', from: '1995-05-24', to: '1995', ipc: 'A63', status: 'converted' }, [1, 2, 3]],
    [{ q: 'EP 0 000 002 A1' }, [2]],
    [{ abstract: '"10³ litres"', language: 'de' }, [3]],
    [{ abstract: '103' }, []],
    [{ description: 'breaks' }, [4]],
    [{ claims: 'breaks' }, []],
    [{ text: 'litres OR muller' }, [1, 3]],
    [{ text: 'A 63 F 9/04 lifts' }, [3]],
    [{ from: '1995-05-25' }, []],
    [{ inventor: 'example' }, []],
    [{ status: 'damaged', title: '' }, [4]],
  ])('finds by %j', async (query, numbers) => {
    const { items, total } = await api.json(`${job}/documents?${new URLSearchParams(query)}`);
    expect([items.map(({ id }) => id), total]).toEqual([ids(...numbers), numbers.length]);
  });

  it('shows the passage', async () => {
    const [{ passages }] = (await api.json(`${job}/documents?text=lifts`)).items;
    expect(passages).toMatchObject([
      { section: 'abstract', ocr: false, text: 'It lifts 10³ litres.', marks: [{ start: 3, end: 8 }] },
    ]);
  });

  it('pages a search by its Link header, with the records of the plain list', async () => {
    const plain = await api.json(`${job}/documents?q=`);
    expect(Object.keys(plain)).toEqual(['items', 'next']);
    const first = await api.call(`${job}/documents?title=*pumpe*&limit=2`);
    expect(await first.json()).toMatchObject({ items: plain.items.slice(0, 2), total: 3 });
    const second = await api.json(/<(.*)>/.exec(first.headers.get('link'))[1]);
    expect(second).toEqual({ items: [plain.items[2]], next: null, total: 3 });
    expect(await api.json(`${job}/documents/EP0000003A1`)).toEqual(plain.items[2]);
  });

  it.each(['q=(pumpe', 'from=yesterday', 'status=fine', 'titel=pumpe', 'title=a&title=b', 'title=a&cursor=1'])(
    'refuses %s',
    (query) => expectProblem(api.call(`${job}/documents?${query}`), 400, 'invalid-request'),
  );
});

it('streams the publications that an export writes, and gives one of them', async () => {
  const lines = (await (await api.call(`${job}/publications`)).text()).trimEnd().split('\n');
  const publications = lines.map((line) => JSON.parse(line));
  expect(publications.map(({ id }) => id)).toEqual(ids(1, 2, 3, 4));
  expect(publications[2]).toMatchObject({ key: 'EP-0000003', abstract: 'It lifts 10³ litres.' });
  expect(await api.json(`${job}/documents/EP0000003A1/publication`)).toEqual(publications[2]);
  expect(await (await api.call(`${job}/publications?from=1995-05-25`)).text()).toBe('');
  await expectProblem(api.call(`${job}/publications?since=yesterday`), 400, 'invalid-request');
  await expectProblem(restClient(api.url, OTHER_SECRET).call(`${job}/publications`), 404, 'not-found');
  await expectProblem(api.call(`${job}/documents/EP0000009A1/publication`), 404, 'not-found');
});

it('maps the input, and links each group of diagnostics to its documents', async () => {
  const [track] = (await api.json(`${job}/map`)).items;
  expect(track).toMatchObject({ input: 'week.sgm', bytes: INPUT.length });
  expect(track.stretches.map(({ start, damaged }) => [start, damaged])).toEqual(
    TEXTS.map((text, index) => [INPUT.indexOf(text), Number(index === 3)]),
  );
  expect(track.marks).toContainEqual(expect.objectContaining({ severity: 'error', document: 'EP0000004A1' }));
  const [group] = (await api.json(`${job}/diagnostics`)).items;
  expect(group).toMatchObject({ severity: 'error', documents: 1, examples: [{ document: 'EP0000004A1' }] });
  expect((await api.json(`${job}/documents?code=${group.code}`)).items).toMatchObject([{ id: 'EP0000004A1' }]);
});

describe('POST authority-check', () => {
  const LIST = 'EP,1,A1,1995-05-24\nEP,2,A1,1995-05-25\nEP,4,A1,1995-05-24\nEP,5,A1,1996-01-03\nEP,6,A1,1996-01-03,W\n';
  const check = (body, query = '') => api.call(`${job}/authority-check${query}`, { method: 'POST', body });
  const form = (...texts) => {
    const parts = new FormData();
    for (const text of texts) parts.append('file', new Blob([text]), 'list.txt');
    return parts;
  };

  it.each([
    ['as it is', LIST],
    ['gzipped', gzipSync(LIST)],
    ['in a form', form(LIST)],
  ])('compares a file sent %s', async (_, body) => {
    const { findings, counts }: any = await (await check(body)).json();
    expect(findings.map(({ type }) => type)).toEqual(['differentlyDated', 'extra', 'damaged', 'missing', 'excused']);
    expect(counts).toMatchObject({ listed: 5, held: 4, matched: 1, missing: 1 });
  });

  it('says whether the list is whole, by its name and by what it declares', async () => {
    const outcome: any = await (await check(`${LIST}Total,9\n`, '?fileName=EP_AF_A_1of2_20260115.txt')).json();
    expect(outcome).toMatchObject({
      complete: false,
      shortfalls: [/part 2 of 2/, /declares 9/].map((words) => expect.stringMatching(words)),
    });
  });

  it('keeps to a period', async () => {
    expect(await (await check(LIST, '?from=1997-01-01')).json()).toMatchObject({ findings: [], counts: { listed: 0 } });
  });

  it('sends any number of findings, or as few as are asked for', async () => {
    const long = Array.from({ length: 20_000 }, (_, index) => `EP,${index + 10},A1,1995-05-24\n`).join('');
    const [all, few]: any[] = [await (await check(long)).json(), await (await check(long, '?limit=3')).json()];
    expect([all.findings.length, few.findings.length, few.counts]).toEqual([20_004, 6, all.counts]);
  });

  it('says what is wrong with a file or a request', async () => {
    const ambiguous = 'EP,1,A1,05/06/1995\n';
    expect((await expectProblem(check(ambiguous), 422, 'ambiguous-date')).detail).toMatch(/^Line 1/);
    expect((await check(ambiguous, '?dateOrder=dmy')).status).toBe(200);
    await expectProblem(check('%PDF-1.4'), 422, 'not-authority-file');
    await expectProblem(check(''), 400, 'empty-input');
    await expectProblem(check(form(LIST, LIST)), 400, 'invalid-request');
    await expectProblem(check(LIST, '?from=1996-01-01&to=1995-01-01'), 400, 'invalid-request');
  });
});

it('shows nothing of a cached job to another key, or once it is deleted', async () => {
  const { self } = (await api.convert(INPUT)).links;
  const paths = ['documents?number=1', 'documents/EP0000001A1', 'documents/EP0000001A1/archive', 'map', 'diagnostics'];
  const hiddenFrom = async (client) => {
    for (const path of paths) await expectProblem(client.call(`${self}/${path}`), 404, 'not-found');
    await expectProblem(client.call(`${self}/authority-check`, { method: 'POST', body: 'x' }), 404, 'not-found');
  };
  for (const path of paths) expect((await api.call(`${self}/${path}`)).status).toBe(200);
  await hiddenFrom(restClient(api.url, OTHER_SECRET));
  await api.call(self, { method: 'DELETE' });
  await hiddenFrom(api);
});
