// Each target damages a sound input and checks what must hold for any input at all.

import { ok } from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { readFax } from '../../libs/codecs/g4/read.ts';
import { readTiff, whyNotBilevel } from '../../libs/codecs/tiff/read.ts';
import { CATALOGUE } from '../../libs/model/diagnostics/catalogue.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { epDocument, sequenceListing, usGrant } from '../support/front-file.ts';
import { GREEN_BOOK_HEADER, greenBookPatent } from '../support/green-book.ts';
import { group3For } from '../support/group3.ts';
import { checkImage } from '../support/group4.ts';
import { converted, streamOf } from '../support/in-memory.ts';
import { inventedFacsimile, inventedImage, inventedMixed, seeded } from '../support/invented.ts';
import { writeIso } from '../support/iso-writer.ts';
import { present, ROOT, shared } from '../support/needs.ts';
import { frameFor, ripples, tiffFor } from '../support/pictures.ts';
import { st33Records, st35Records } from '../support/record-writer.ts';
import { type Framing, writeTape } from '../support/tape-writer.ts';
import { usApplication } from '../support/us-application.ts';
import { workbookOf } from '../support/workbook.ts';
import { zipOf } from '../support/zip.ts';
import { MEDIA_SEEDS } from './media.ts';

type Below = (limit: number) => number;

const MARKUP = [
  '<',
  '>',
  '&',
  '"',
  '</',
  '<!--',
  '<![CDATA[',
  '<?',
  '&#0;',
  '&#x110000;',
  '<P>',
  '<OL><LI>',
  '<BCHG>',
  '<ECHG>',
  '<PATDOC>',
  '<EMI ID=1.1>',
];
const NUMBERS = [0, 1, 2, 80, 252, 0xffff, 0x7fff_ffff, 0x8000_0000, 0xffff_fffe, 0xffff_ffff];

function mutated(seed: Buffer, below: Below) {
  let bytes = Buffer.from(seed);
  for (let count = 1 + below(5); count > 0 && bytes.length > 8; count--) {
    // Structure hides in bytes that are not zero, and most of a disc image is zeros.
    let at = below(below(4) ? bytes.length - 4 : Math.min(bytes.length - 4, 400));
    for (let tries = 0; tries < 50 && bytes[at] === 0; tries++) at = below(bytes.length - 4);
    const from = below(bytes.length);
    const splice = (removed: number, added: Uint8Array) => {
      bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    };
    const changes = [
      () => bytes.writeUInt8(bytes[at] ^ (1 << below(8)), at),
      () => bytes.writeUInt8(below(256), at),
      () => bytes.writeUInt32LE(NUMBERS[below(NUMBERS.length)], at),
      () => bytes.fill(below(2) ? 0 : below(256), at, Math.min(bytes.length, at + below(300))),
      () => splice(below(300), Buffer.alloc(0)),
      () => splice(0, bytes.subarray(from, from + below(600))),
      () => splice(0, Buffer.from(MARKUP[below(MARKUP.length)].repeat(below(8) ? 1 : 500))),
      () => splice(below(4) ? 1 : bytes.length, Buffer.alloc(0)),
    ];
    changes[below(changes.length)]();
  }
  return bytes;
}

/** `converted` itself checks that the bytes add up. */
async function convertsOrRefuses(bytes: Buffer, below: Below) {
  const input = below(2) ? bytes : streamOf(bytes, [200 + below(5000)]);
  const result = await converted(input, { biblio: below(2) ? 'ice' : 'sdobi', pdf: below(4) === 0 }).catch((error) => {
    ok(
      error instanceof UnreelError && ['unrecognised-input', 'empty-input', 'limit-exceeded'].includes(error.code),
      error,
    );
  });
  // ST.36 that comes in keeps its bytes, faults included.
  const isWritten = result?.manifest.inputs[0]?.detected.format !== 'st36';
  for (const [path, data] of result?.files ?? []) {
    ok(/^(?!.*\.\.)[\w~.-]+(\/[\w~.-]+)*$/.test(path), path);
    if (isWritten && path.endsWith('.xml')) new SaxesParser().write(String(data)).close();
  }
  for (const { offset, message } of [result?.manifest, ...(result?.records ?? [])].flatMap(
    (holder) => holder?.diagnostics ?? [],
  )) {
    ok(Number.isInteger(offset) && offset >= 0, message);
  }
}

const real = (folder: string, fits: (name: string) => boolean) =>
  present('shared')
    ? readdirSync(shared(folder))
        .filter(fits)
        .map((name) => readFileSync(shared(`${folder}/${name}`)).subarray(0, 50_000))
    : [];

const image = inventedImage(1, 640, 200);
const tiff = Buffer.from(tiffFor(image.data, frameFor(image)));
const mixed = [0, 1].flatMap((index) => st35Records(inventedMixed(index), { maxData: 600 }));
const facsimile = [2, 3].flatMap((index) => st33Records(inventedFacsimile(index), { maxData: 400, charset: 'ascii' }));
const CONTAINERS: Framing['container'][] = ['aws', 'het', 'simh', 'e11', 'file'];
const tapes = [mixed, facsimile].flatMap((records) =>
  CONTAINERS.map((container) => writeTape(records, { container, blockSize: 2000, chunk: 900 })),
);
const lines = [0, 1].flatMap((index) =>
  inventedMixed(index)
    .text.replaceAll('\n', '')
    .split(/(?=<[BP])/),
);
const cards = lines.map((line) => Buffer.from(line.padEnd(80 * Math.ceil(line.length / 80))));
const lineTapes = [
  writeTape(
    lines.map((line) => Buffer.from(line)),
    { blockSize: 900 },
  ),
  writeTape(cards, { container: 'simh', descriptors: 'none', blockSize: 900 }),
];
const disc = {
  'A/B/PAGE0001': Buffer.concat([Buffer.alloc(4), ...st33Records(inventedFacsimile(0, 1))]),
  'A/2.TIF': tiff,
  'IMAGELOC.TXT': `EPA109000001${'0'.repeat(32)}\\A\\B\\PAGE0001\r\nEPA109000002${'0'.repeat(32)}\\A\\2.TIF\r\n`,
};

const TARGETS: Record<string, { seeds: Buffer[]; check(bytes: Buffer, below: Below): Promise<void> | void }> = {
  tape: {
    seeds: [...tapes, ...lineTapes, gzipSync(tapes[0]), await zipOf({ a: tapes[0], b: tapes[7] })],
    check: convertsOrRefuses,
  },
  register: {
    seeds: [
      readFileSync(`${ROOT}examples/register.csv`),
      await workbookOf({
        Grants: [
          ['Office', 'Number', 'Kind', 'Date', 'Title'],
          ['IE', 1, 'B1', new Date(0), 'Reel'],
        ],
      }),
    ],
    check: convertsOrRefuses,
  },
  sgml: {
    seeds: [
      Buffer.from(`${inventedMixed(0).text}\n${inventedMixed(1).text}`),
      ...real('samples/ebd', (name) => name.startsWith('EP')),
      ...real('samples/st35', (name) => name.endsWith('.sgm')),
      ...real('real/uspto', () => true),
    ],
    check: convertsOrRefuses,
  },
  'green-book': {
    seeds: [
      Buffer.from(
        GREEN_BOOK_HEADER +
          greenBookPatent() +
          greenBookPatent('RE028671', { text: 'TBL  .[.a.sub.1.].  .Iadd.b.sbsp.2' }),
      ),
      ...real('real/green-book', () => true),
    ],
    check: convertsOrRefuses,
  },
  'us-application': {
    seeds: [
      Buffer.from(usApplication() + usApplication('20029000002')),
      ...real('real/uspto-applications', () => true),
    ],
    check: convertsOrRefuses,
  },
  st36: {
    seeds: [Buffer.from(usGrant() + sequenceListing() + usGrant({ number: '09999002' })), Buffer.from(epDocument())],
    check: convertsOrRefuses,
  },
  g4: {
    seeds: [Buffer.from(image.data)],
    check(bytes, below) {
      const errors = [];
      const sound = checkImage(
        bytes,
        below(8) ? image.width : below(40_000),
        image.height,
        (code) => CATALOGUE[code].severity === 'error' && errors.push(code),
      );
      ok(sound === (errors.length === 0));
    },
  },
  g3: {
    seeds: (['MH', 'MR'] as const).flatMap((scheme) =>
      (['eol', 1, 8] as const).map((between) => group3For(ripples(), { scheme, between })),
    ),
    check(bytes, below) {
      const errors = [];
      const [width, height] = [below(8) ? 203 : below(40_000), 90];
      const { data, rows, sound } = readFax(
        { data: bytes, width, height },
        below(2) ? 'MH' : 'MR',
        (code) => CATALOGUE[code].severity === 'error' && errors.push(code),
      );
      ok(sound === (errors.length === 0) && (sound ? rows === height : rows <= height));
      ok(rows === 0 || checkImage(data, width, rows, () => {}));
    },
  },
  tiff: {
    seeds: [tiff, ...real('real/odd-tiffs', () => true)],
    async check(bytes) {
      if (whyNotBilevel(bytes)) return;
      for (const page of await readTiff(bytes, () => {}))
        ok(!page?.rows || checkImage(page.data, page.width, page.rows, () => {}));
    },
  },
  ...Object.fromEntries(
    Object.entries(MEDIA_SEEDS).map(([name, seeds]) => [name, { seeds, check: convertsOrRefuses }]),
  ),
  iso: { seeds: [writeIso(disc), writeIso(disc, { sectorSize: 2352, blockSize: 512 })], check: convertsOrRefuses },
};

export const TARGET_NAMES = Object.keys(TARGETS);

/** A case depends only on its target and number (and on whether ../shared adds seeds), so it can be run again. */
export async function runCase(target: string, number: number) {
  const random = seeded(number);
  const below: Below = (limit) => random() % limit;
  const { seeds, check } = TARGETS[target];
  await check(mutated(seeds[below(seeds.length)], below), below);
}
