import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeIn } from '../../libs/model/charset/ebcdic.ts';
import { converted, streamOf } from '../support/in-memory.ts';
import { inventedFacsimile, inventedMixed, inventedNumber, seeded } from '../support/invented.ts';
import { st33Records, st35Records } from '../support/record-writer.ts';
import { joined, type Piece, tapePieces, writeTape } from '../support/tape-writer.ts';

const runs = (numRuns: number) => ({
  seed: Number(process.env.SEED ?? 35),
  numRuns: numRuns * Number(process.env.MORE ?? 1),
});

const INDEXES = [0, 1, 2, 3, 4];
const IDS = INDEXES.map((index) => `EP${inventedNumber(index)}A1`);
const MIXED = INDEXES.map((index) => inventedMixed(index, index % 3));
const FACSIMILES = INDEXES.map((index) => inventedFacsimile(index, 1 + (index % 3)));

const contents = fc.record({
  format: fc.constantFrom('st35', 'st33'),
  charset: fc.constantFrom('ebcdic', 'ascii'),
  maxData: fc.constantFrom(97, 400, 19_740),
});

const framings = fc.record({
  container: fc.constantFrom('aws', 'het', 'simh', 'e11', 'file'),
  descriptors: fc.constantFrom('bdw+rdw', 'bdw+rdw', 'rdw', 'none', 'line-ends'),
  littleEndian: fc.boolean(),
  secondHalf: fc.boolean(),
  excludesItself: fc.boolean(),
  labels: fc.constantFrom('all', 'no-trailer', 'none'),
  chunk: fc.constantFrom(65_535, 4096, 333),
  blockSize: fc.constantFrom(20_000, 2500),
});

const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 5000 })), {
  minLength: 1,
  maxLength: 4,
});

/** Each document's records. */
const recordsFor = ({ format, ...options }) =>
  format === 'st35'
    ? MIXED.map((document) => st35Records(document, options))
    : FACSIMILES.map((document) => st33Records(document, options));

const references = new Map();
async function referenceFor(content) {
  const key = `${content.format} ${content.maxData}`;
  if (!references.has(key))
    references.set(key, await converted(writeTape(recordsFor({ ...content, charset: 'ebcdic' }).flat())));
  return references.get(key);
}

describe('any framing, in any chunk sizes', () => {
  it('reads back the same documents, and loses no byte', async () => {
    const property = fc.asyncProperty(
      contents,
      framings,
      chunkSizes,
      fc.boolean(),
      async (content, form, chunks, gzip) => {
        const tape = writeTape(recordsFor(content).flat(), form);
        const result = await converted(streamOf(gzip ? gzipSync(tape) : tape, chunks));
        expect(result.sound).toEqual(IDS);
        expect(result.documents()).toEqual((await referenceFor(content)).documents());
        expect(result.codes.filter((code) => code !== 'trailer-missing')).toEqual([]);
        expect(result.manifest.inputs[0].bytes.converted).toBe(Buffer.concat(recordsFor(content).flat()).length);
        if (form.container !== 'het') expect(result.manifest.inputs[0].bytes.total).toBe(tape.length);
      },
    );
    await fc.assert(property, runs(150));
  });
});

const damages = fc.record({
  kind: fc.constantFrom('cut', 'delete', 'zero', 'noise'),
  piece: fc.nat(),
  within: fc.nat(),
  length: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 13, max: 3000 })),
});

/** Aims at a piece first, so that six-byte headers are hit as often as records. */
function damage(pieces: Piece[], { kind, piece, within, length }) {
  const bytes = joined(pieces);
  const index = piece % pieces.length;
  const start = joined(pieces.slice(0, index)).length + (within % Math.max(1, pieces[index].bytes.length));
  const end = kind === 'cut' ? bytes.length : Math.min(bytes.length, start + length);
  const random = seeded(within);
  const filling = Buffer.alloc(kind === 'zero' || kind === 'noise' ? end - start : 0).map(() =>
    kind === 'noise' ? random() : 0,
  );
  return { start, end, bytes: Buffer.concat([bytes.subarray(0, start), filling, bytes.subarray(end)]) };
}

/** The documents that lie wholly outside the damage. `owners` gives each record's document. */
function untouched(pieces: Piece[], owners: number[], { start, end }) {
  const extents = INDEXES.map(() => ({ from: Number.POSITIVE_INFINITY, to: 0 }));
  let at = 0;
  for (const { bytes, records } of pieces) {
    for (const extent of records.map((record) => extents[owners[record]])) {
      extent.from = Math.min(extent.from, at);
      extent.to = at + bytes.length;
    }
    at += bytes.length;
  }
  return IDS.filter((_, index) => extents[index].to <= start || extents[index].from >= end);
}

async function expectSurvivors(pieces: Piece[], owners: number[], harm, reference) {
  const damaged = damage(pieces, harm);
  const survivors = untouched(pieces, owners, damaged);
  const result = await converted(damaged.bytes).catch((error) => {
    // Refusing is right only when no document is left.
    if (survivors.length > 0 || !['unrecognised-input', 'empty-input'].includes(error.code)) throw error;
  });
  for (const id of survivors) {
    expect(result.sound).toContain(id);
    expect(result.documents(id)).toEqual(reference.documents(id));
  }
}

describe('after any one cut, deletion or overwrite', () => {
  it('each untouched document on a tape comes out identical', async () => {
    const property = fc.asyncProperty(contents, framings, damages, async (content, form, harm) => {
      const documents = recordsFor(content);
      const owners = documents.flatMap((records, index) => records.map(() => index));
      await expectSurvivors([...tapePieces([documents.flat()], form)], owners, harm, await referenceFor(content));
    });
    await fc.assert(property, runs(600));
  });

  it('each untouched document of bare SGML comes out identical', async () => {
    const encoders = {
      cp500: (text) => encodeIn('ebcdic', text),
      'latin-1': (text) => Buffer.from(text, 'latin1'),
      'utf-8': (text) => Buffer.from(text),
      'utf-16le': (text) => Buffer.from(text, 'utf16le'),
      'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
    };
    const reference = await converted(Buffer.from(MIXED.map(({ text }) => text).join('\n')));
    const property = fc.asyncProperty(fc.constantFrom(...Object.keys(encoders)), damages, async (encoding, harm) => {
      const pieces = MIXED.flatMap(({ text }, index) => [
        { bytes: encoders[encoding](text), records: [index] },
        { bytes: encoders[encoding]('\r\n'), records: [] },
      ]);
      await expectSurvivors(pieces, INDEXES, harm, reference);
    });
    await fc.assert(property, runs(200));
  });
});
