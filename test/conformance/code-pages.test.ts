import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { EBCDIC_PAGES } from '../../libs/model/charset/ebcdic.ts';
import { ENCODINGS, type Encoding } from '../../libs/model/charset/encodings.ts';
import { converted } from '../support/in-memory.ts';
import { inventedSgml } from '../support/invented.ts';
import { lacks, shared } from '../support/needs.ts';

const iconv = (input: Buffer | string, from: string, to: string) =>
  execFileSync('iconv', ['-f', from, '-t', to], { input });

const EBCDIC = EBCDIC_PAGES.map((page): [Encoding, string] => [page, page.replace('cp', 'IBM')]);

describe.skipIf(lacks('iconv'))("the system's iconv", () => {
  it.each(EBCDIC)('reads every byte of %s as we do', (ours, theirs) => {
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    expect(ENCODINGS[ours].decode(bytes)).toBe(String(iconv(bytes, theirs, 'UTF-8')));
  });

  it.each([
    ['IBM1025', 'Устройство для намотки ленты'],
    ['KOI8-R', 'Устройство для намотки ленты'],
    ['IBM875', 'Συσκευή περιτύλιξης ταινίας'],
    ['ISO-8859-7', 'Συσκευή περιτύλιξης ταινίας'],
  ])('writes %s, which we warn of and do not call damaged', async (theirs, title) => {
    const result = await converted(iconv(inventedSgml({ number: '9000001', title }), 'UTF-8', theirs));
    expect([result.damaged, result.codes]).toEqual([[], ['encoding-ambiguous']]);
  });

  it.each([
    ['mac-roman', 'MACINTOSH', 'Größe “à l’été” – Ærø 5 µm ± 2 °C'],
    ['euc-jp', 'EUC-JP', '磁気テープの駆動装置 ｶﾅ ℃ α Ж é'],
  ] as const)('writes %s as we read it', (ours, theirs, text) => {
    expect(ENCODINGS[ours].decode(iconv(text, 'UTF-8', theirs))).toBe(text);
  });
});

describe.skipIf(lacks('iconv', 'shared'))('the sample week in another code page', () => {
  const week = () => readFileSync(shared('samples/ebd/week-utf-8.sgm'), 'utf8');
  const PAGES = [...EBCDIC, ['mac-roman', 'MACINTOSH'], ['cp850', 'IBM850'], ['windows-1252', 'CP1252']];

  it.each(PAGES)('is the same in %s', async (_, theirs) => {
    const [result, reference] = await Promise.all(
      [iconv(week(), 'UTF-8', theirs), Buffer.from(week())].map((bytes) => converted(bytes)),
    );
    expect(result.documents()).toEqual(reference.documents());
    expect(result.damaged).toEqual([]);
  });

  it.each([...PAGES, ['euc-jp', 'EUC-JP']])(
    'is the same or warned of in %s, a document at a time',
    async (_, theirs) => {
      const silent = [];
      for (const text of week().split(/(?=<PATDOC)/)) {
        const [result, reference] = [await converted(iconv(text, 'UTF-8', theirs)), await converted(Buffer.from(text))];
        const isSame = JSON.stringify(result.documents()) === JSON.stringify(reference.documents());
        if (!isSame && !result.codes.includes('encoding-ambiguous')) silent.push(reference.sound[0]);
      }
      expect(silent).toEqual([]);
    },
  );
});
