// Seeded histories of every kind of record. The collection and the authority files must come to the state that the
// invented office knows to be true, in whatever order the media arrive.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { beforeAll, describe, expect, it } from 'vitest';
import { buildAuthority } from '../../../libs/collection/authority/build.ts';
import { collect } from '../../../libs/collection/folder/collect.ts';
import { convert } from '../../../libs/convert/convert.ts';
import { opened, shelve, treeOf } from '../../support/collections.ts';
import { seeded } from '../../support/invented.ts';
import { lacks, shared } from '../../support/needs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { writeTape } from '../../support/tape-writer.ts';
import { imageOf, Office, type Post } from './office.ts';

const folder = scratchFolders();
const [SEED, NUMBERS] = [Number(process.env.SEED ?? 22), 60 * Number(process.env.MORE ?? 1)];
const PUBLISHED = '19960703';
// Tapes are made weeks before the day of publication.
const DAYS = [
  '19960522',
  '19960605',
  PUBLISHED,
  '19960710',
  '19960717',
  '19960724',
  '19960731',
  '19960807',
  '19960814',
];

const next = seeded(SEED);
const random = (below: number) => next() % below;
const shuffled = (items) =>
  items
    .map((item) => [random(1000), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

const offices = Array.from({ length: NUMBERS }, (_, at) => new Office(`0${700_001 + at}`, PUBLISHED, random));
const days = DAYS.map((day) => {
  const post: Post = { week: [], st35: [], st33: [] };
  for (const office of offices) office.act(day, post);
  const media = { sgm: post.week.join(''), st35: post.st35, st33: post.st33 };
  return Object.entries(media).flatMap(([type, content]) =>
    content.length > 0
      ? [[`${day}.${type}`, typeof content === 'string' ? content : writeTape(content, { name: `${type}.${day}` })]]
      : [],
  );
});

let paths: string[][];
let out: string;
let held: ReturnType<typeof opened>;
beforeAll(async () => {
  const shelf = folder();
  paths = days.map((media) => shelve(shelf, Object.fromEntries(media)));
  out = join(folder(), 'out');
  const order = shuffled(paths.flat());
  for (const run of [order.slice(0, 8), order.slice(8)]) await collect(run, out);
  held = opened(out);
});

async function built(inputs: string[], options = {}) {
  const path = join(folder(), 'authority');
  await buildAuthority(inputs, { date: '2026-01-15', form: 'txt', update: 'full', ...options }, async ([{ bytes }]) =>
    writeFileSync(path, await buffer(bytes)),
  );
  return { path, text: readFileSync(path, 'utf8') };
}

const rowsOf = (number: string) =>
  held
    .authority()
    .split('\r\n')
    .map((row) => row.split(','))
    .filter((cells) => cells[1] === number);

/** Whether each TIFF holds the picture of its seed. */
function picturesIn(record, seeds: number[]) {
  const tiffs = (record?.files ?? []).filter(({ image }) => image).map(({ path }) => readFileSync(join(out, path)));
  return tiffs.map((tiff) => seeds.find((seed) => tiff.includes(Buffer.from(imageOf(seed).data))));
}

it('each publication is what the office has made of it', () => {
  for (const office of offices) {
    const { number, kind, date, owner, priority, abstract, description, claims, drawings, pages, revisions } = office;
    const story = `${number}: ${office.story.join(', ')}`;
    const isLive = office.state === 'live';
    const rows = rowsOf(number);
    expect(
      rows.map(([, , kind, date, code]) => `${kind} ${date.replaceAll('-', '')} ${code}`),
      story,
    ).toEqual([`${kind} ${date} ${isLive ? '' : 'D'}`, ...office.others.values()].sort());

    const record = held.record(`EP${number}${kind}`);
    const xml = held.xml(record.id);
    expect(xml.match(/(Abstract|Description|Claim)\d+/g) ?? [], story).toEqual(
      [abstract, ...description, claims?.word].filter(Boolean),
    );
    const languages = [abstract && 'en', description[0] && 'en', claims?.lang].map((lang) => lang ?? 'N');
    expect(
      rows
        .find((cells) => cells[2] === kind)
        .slice(-3)
        .join(' '),
      story,
    ).toBe(`ABST-${languages[0]} DESC-${languages[1]} CLMS-${languages[2]}`);
    if (isLive) {
      expect([record.applicants?.[0], /Owner\d+/.exec(xml)?.[0]], story).toEqual([owner, owner]);
      expect([record.priorities?.[0].number ?? '', /<B310>(\d+)/.exec(xml)?.[1] ?? ''], story).toEqual([
        priority,
        priority,
      ]);
      expect(xml, story).toContain(` kind="${kind}" date-publ="${date}"`);
    }

    const seeds = [...drawings.values(), ...pages, ...revisions].filter(Boolean);
    expect(picturesIn(record, seeds), story).toEqual(seeds);
    expect(picturesIn(held.record(`EP${number}A3`), office.reportPages), story).toEqual(office.reportPages);
    const missing = [...drawings].flatMap(([page, seed]) => (seed ? [] : page));
    expect([record.marked?.map(({ page }) => page) ?? [], record.conflicts, record.status], story).toEqual([
      missing,
      undefined,
      'converted',
    ]);
  }
  expect(new Set(offices.flatMap(({ story }) => story.map((event) => event.slice(9)))).size).toBeGreaterThanOrEqual(27);
});

it('the XML names the files that are there, but for missing drawings and the pages beside a text', () => {
  for (const { id, form, files, marked = [] } of held.records) {
    const named = Array.from(held.xml(id).matchAll(/<(?:img|doc-page) [^>]*file="([^"]+)"/g), ([, name]) => name);
    const there = files.slice(1).map(({ path }) => basename(path));
    expect(
      named.filter((name) => there.includes(name)),
      id,
    ).toEqual(there.filter((name) => form === 'facsimile' || !name.includes('page')));
    expect(
      named.filter((name) => !there.includes(name)),
      id,
    ).toHaveLength(marked.length);
  }
});

it.skipIf(lacks('shared', 'xmllint'))('the XML is valid', () => {
  const dtd = shared('schemas/st36-epo/ep-patent-document-v1-5.dtd');
  const files = held.records.map(({ files }) => join(out, files[0].path));
  const { status, stderr } = spawnSync('xmllint', ['--nonet', '--noout', '--dtdvalid', dtd, ...files], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});

it('another order of arrival gives the same bytes', async () => {
  const again = join(folder(), 'out');
  await collect(shuffled(paths.flat()), again);
  expect(treeOf(again)).toEqual(treeOf(out));
});

describe('authority build', () => {
  const results: string[] = [];
  beforeAll(async () => {
    for (const media of [paths.slice(0, 5), paths.slice(5)]) {
      results.push(join(folder(), 'result'));
      await convert(shuffled(media.flat()), results.at(-1));
    }
  });

  it("gives the collection's file, from the results and from the collection", async () => {
    expect((await built(results.toReversed())).text).toBe(held.authority());
    expect((await built([out])).text).toBe(held.authority());
  });

  it.each(['txt', 'dtd', 'xsd'])(
    'gives a differential file that makes the full file of its base (%s)',
    async (form) => {
      const base = (await built([results[0]], { form })).path;
      const differential = await built([results[1]], { form, base, update: 'differential' });
      const full = await built([results[1]], { form, base });
      expect((await built([differential.path], { form, base })).text).toBe(full.text);
      expect(differential.text.length).toBeLessThan(full.text.length);
    },
  );
});
