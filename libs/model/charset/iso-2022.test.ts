import { describe, expect, it } from 'vitest';
import { converted } from '../../../test/support/in-memory.ts';
import { inventedSgml } from '../../../test/support/invented.ts';
import { st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';

const ID = 'EP9000001A1';
const [KANJI, ASCII] = ['\x1b$B', '\x1b(B'];
const titled = (title: string) => Buffer.from(inventedSgml({ number: '9000001', title }), 'latin1');

describe('ISO-2022-JP', () => {
  it.each([
    ['bytes that look like markup', `${KANJI}<'5$${ASCII}`, '磁気'],
    ['two escape sequences in a row', `${KANJI}<'${ASCII}${KANJI}5$${ASCII}`, '磁気'],
    ['a line end between two characters', `${KANJI}<'\n5$${ASCII}`, /磁\s気/],
  ])('is read with %s, bare and in records', async (_, title, expected) => {
    const text = titled(title);
    const records = st35Records({ number: '9000001', text }, { charset: 'ascii', maxData: text.indexOf("<'") + 1 });
    for (const input of [text, writeTape(records)]) {
      const { xml, codes, manifest } = await converted(input);
      expect(xml(ID)).toMatch(expected);
      expect([codes, manifest.inputs[0].detected.encoding]).toEqual([[], 'iso-2022-jp']);
    }
  });

  it.each([
    ['half a character', `${KANJI}<'5${ASCII}`],
    ['the Korean set', '\x1b$)C\x0e0!\x0f'],
  ])('is damaged by %s', async (_, title) => {
    const { damaged, codes } = await converted(titled(title));
    expect(damaged).toEqual([ID]);
    expect(codes).toContain('undecodable-bytes');
  });
});
