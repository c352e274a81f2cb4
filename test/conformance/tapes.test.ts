// Tapes against Hercules, and the EBCDIC tables against iconv.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inspect } from '../../libs/index.ts';
import { converted } from '../support/in-memory.ts';
import { inventedMixed } from '../support/invented.ts';
import { lacks, shared } from '../support/needs.ts';
import { st35Records } from '../support/record-writer.ts';
import { scratchFolders } from '../support/scratch.ts';
import { writeTape } from '../support/tape-writer.ts';

const folder = scratchFolders();
const hercules = (tool, ...args) => execFileSync(tool, args, { encoding: 'latin1', stdio: 'pipe' });

function hetmap(path) {
  const text = hercules('hetmap', '-a', path).split('Summary')[0];
  const fields = (block) =>
    Object.fromEntries([...block.matchAll(/^(.+?) *: '?(.*?)'?$/gm)].map(([, name, value]) => [name, value.trim()]));
  const blocks = text.split(/^-+$/m).map(fields);
  const labelled = (id) => blocks.filter((block) => block.Label === id);
  return {
    volume: labelled('VOL1')[0]['Volume Serial'],
    files: blocks
      .filter((block) => Number(block.Blocks) > 0)
      .map((file) => ({
        blocks: +file.Blocks,
        minBlock: +file['Min Blocksize'],
        maxBlock: +file['Max Blocksize'],
        bytes: +file['Uncompressed bytes'],
      })),
    dataSets: labelled('HDR1').map((header, index) => {
      const [second, trailer] = [labelled('HDR2')[index], labelled('EOF1')[index]];
      return {
        name: header['Dataset ID'],
        ...(second && {
          recordFormat: second['Record Format'] + second['Block Attribute'],
          blockSize: +second['Block Size'],
          recordLength: +second['Record Length'],
        }),
        ...(trailer && { blocks: +trailer['Block Count Low'], statedBlocks: +trailer['Block Count Low'] }),
      };
    }),
  };
}

describe.skipIf(lacks('shared', 'hetmap'))('real tapes that hold no patents', () => {
  it.each(['moshix.aws', 'test_tape.aws', 'test_tape.het', 'hetbsf-bzip2.het'])(
    '%s is mapped as hetmap maps it',
    async (name) => {
      const path = shared(`real/tapes/${name}`);
      const mapped = hetmap(path);
      expect(mapped.files.length).toBeGreaterThan(0);
      expect((await inspect(path)).inputs[0].labels).toMatchObject(mapped);
    },
  );

  it('the tape of 1978 has 468 records', async () => {
    const [{ detected, labels }] = (await inspect(shared('real/tapes/LJS009_part1_39blks.tap'))).inputs;
    expect([detected.container, labels.volume]).toEqual(['simh', 'LJS009']);
    expect(labels.dataSets).toMatchObject([{ recordFormat: 'VB', blocks: 36, records: 468, created: '1978-01-21' }]);
  });

  it('are all refused with their volume, data set and record format', async () => {
    for (const name of readdirSync(shared('real/tapes'))) {
      const path = shared(`real/tapes/${name}`);
      const { volume, dataSets } = (await inspect(path)).inputs[0].labels;
      const { code, message } = await converted(path).catch((error) => error);
      expect(code).toBe('unrecognised-input');
      for (const fact of [volume ?? 'unlabelled', dataSets[0].name, dataSets[0].recordFormat])
        expect(message).toContain(fact ?? '');
    }
  });

  it('copied records are told from tapes', async () => {
    for (const name of readdirSync(shared('real/records'))) {
      await expect(converted(shared(`real/records/${name}`))).rejects.toThrow(
        /like this: variable-length mainframe records/,
      );
    }
  });
});

describe.skipIf(lacks('hetget', 'hetupd'))("the test writer's tapes", () => {
  const records = [0, 1, 2].flatMap((index) => st35Records(inventedMixed(index), { maxData: 700 }));

  it('are read by Hercules, and what it makes of them is read by us', async () => {
    const [tape, unblocked, bzip2, chunked] = ['tape.aws', 'records', 'b.het', 'c.het'].map((name) =>
      join(folder(), name),
    );
    writeFileSync(tape, writeTape(records));
    hercules('hetget', '-u', tape, unblocked, '1');
    expect(readFileSync(unblocked)).toEqual(Buffer.concat(records));
    hercules('hetupd', '-b', tape, bzip2);
    hercules('hetupd', '-z', '-c', '4096', tape, chunked);
    const original = await converted(tape);
    for (const path of [unblocked, bzip2, chunked])
      expect((await converted(path)).documents()).toEqual(original.documents());
  });
});
