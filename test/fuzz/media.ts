// Sound inputs for the parsers of wrappers and framings. Those that need a program are left out where it is missing.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FRAMINGS, reimaged } from '../support/framings.ts';
import { inventedMixed } from '../support/invented.ts';
import { rawSectors, writeIso } from '../support/iso-writer.ts';
import { present } from '../support/needs.ts';
import { made, tapeOf, textOf } from '../support/packing.ts';
import { st35Records } from '../support/record-writer.ts';
import { writeTape } from '../support/tape-writer.ts';
import { zipOf } from '../support/zip.ts';

const FILES = { 'in/tape': tapeOf(0), [`in/${'long-'.repeat(22)}.sgm`]: textOf(1) };

function madeBy(program: string, ...commands: string[]) {
  return (present(program) ? commands : []).map((command) => {
    const folder = mkdtempSync(join(tmpdir(), 'unreel-fuzz-'));
    try {
      // Times would make a case differ from one run to the next.
      return made(folder, FILES, `touch -t 200001010000 in/* in; ${command}`);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
}

const records = [0, 1].flatMap((index) => st35Records(inventedMixed(index), { maxData: 600 }));
const lines = [0, 1].flatMap((index) => textOf(index).split('\n')).map((line) => Buffer.from(line));
const zip = await zipOf(FILES);
const highSierra = writeIso({ 'A.SGM': textOf(0) }, { highSierra: true });

export const MEDIA_SEEDS: Record<string, Buffer[]> = {
  archive: [
    Buffer.concat([Buffer.from('MZ a program'), zip, zip]),
    ...madeBy('tar', ...['gnu', 'pax'].map((format) => `tar c -b1 --format=${format} in`)),
    ...madeBy('tar', 'tar c -b1 in').map((tar) => writeTape([tar], { descriptors: 'none', chunk: 2000 })),
    ...madeBy('bzip2', 'bzip2 <in/tape; cat in/*.sgm | bzip2'),
    ...madeBy('xz', 'xz -0 --block-size=1000 <in/tape'),
    ...madeBy('compress', 'compress -fc <in/tape'),
    ...madeBy('zip', 'zip -qrX -fz a.zip in; cat a.zip', 'zip -qrX - in | cat'),
    ...madeBy('7z', '7z a -mm=Deflate64 a.zip in >/dev/null; cat a.zip'),
  ],
  framing: [
    ...Object.values(FRAMINGS).flatMap((framed) => [records, lines].map((content) => Buffer.concat(framed(content)))),
    ...[records, lines].flatMap((content) =>
      (['tpc', 'big-endian'] as const).map((kind) => reimaged(writeTape(content, { blockSize: 900 }), kind)),
    ),
  ],
  disc: [
    highSierra,
    rawSectors(Buffer.concat([highSierra, writeIso({ 'B.SGM': textOf(1) })]), 2),
    ...madeBy('genisoimage', 'genisoimage -quiet -no-pad -R -J -joliet-long in'),
  ],
};
