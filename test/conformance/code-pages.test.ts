import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { EBCDIC_PAGES } from '../../libs/model/charset/ebcdic.ts';
import { ENCODINGS, type Encoding, encodingNamed } from '../../libs/model/charset/encodings.ts';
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

  const NATIONAL = [
    ['CZ', 'Zařízení pro měření tlaku', 'ISO-8859-2 CP1250 IBM852', 'IBM870 ISO_6937 MAC-CENTRALEUROPE'],
    ['CZ', 'Otočný ventil', 'ISO-8859-2 CP1250', 'IBM870'],
    ['EP', 'Urządzenie do łączenia, Łódź', 'ISO-8859-2 CP1250 IBM852', 'IBM870'],
    ['HU', 'Hűtőközeg előállítása', 'ISO-8859-2 CP1250 IBM852', 'IBM870'],
    ['TR', 'Soğutucu için bağlantı', 'ISO-8859-9 CP1254 IBM857', 'IBM1026'],
    ['LT', 'Medžiagų džiovinimo būdas', 'CP1257 ISO-8859-4 ISO-8859-13 CP775', 'IBM1112'],
    ['PT', 'Válvula de pressão com vedação', 'IBM860 HP-ROMAN8', ''],
    ['IS', 'Tæki til að mæla þyngd', 'IBM861', 'IBM871'],
    ['FR', 'Mise en œuvre', 'ISO-8859-15', 'DEC-MCS'],
    ['DE', 'Gerät für Behälter', 'HP-ROMAN8', 'ISO646-DE'],
  ];
  const inPages = (column: number) =>
    NATIONAL.flatMap((row) => row[column].match(/\S+/g)?.map((page) => [page, row[0], row[1]]) ?? []);
  const titled = (page: string, office: string, title: string) =>
    iconv(`<PATDOC CY=${office} DNUM=1 KIND=A><SDOAB><P>${title}</SDOAB></PATDOC>`, 'UTF-8', page);

  it.each(inPages(2))('writes %s for %s, which we suggest, and read when told', async (page, office, title) => {
    const bytes = titled(page, office, title);
    const [{ code, message }] = (await converted(bytes)).records[0].diagnostics;
    expect([code, message.includes(encodingNamed(page))]).toEqual(['encoding-ambiguous', true]);
    const told = await converted(bytes, { encoding: page });
    expect([told.xml(told.sound[0]).includes(title), told.codes]).toEqual([true, []]);
  });

  it.each(inPages(3))('writes %s for %s, which we cannot read, and warn of', async (page, office, title) => {
    expect((await converted(titled(page, office, title))).codes).toContain('encoding-ambiguous');
  });

  it('writes IBM1026, whose quotation marks are enough to warn of', async () => {
    const bytes = iconv('<PATDOC CY=TR DNUM="1" KIND=A><SDOAB><P>Pompa</SDOAB></PATDOC>', 'UTF-8', 'IBM1026');
    expect((await converted(bytes)).codes).toContain('encoding-ambiguous');
  });

  it.each([
    ['BR', 'Preparação de composições, à base de óleo, segundo Müller'],
    ['EP', 'Procédé à crémaillère für Größen, Muñoz, Søren, São João, ± 2 °C, 5 µm², ½ inch, £5'],
    ['ES', 'MÁQUINA ELÉCTRICA, de 10Å ó más'],
    ['FR', 'Procédé à mettre en œuvre'],
    ['EP', 'Bis[methyl phenyl]amin für 2-{4-chlor phenyl}acetat'],
  ])('writes CP1252 for %s, in which we doubt nothing: %s', async (office, title) => {
    expect((await converted(titled('CP1252', office, title))).codes).toEqual([]);
  });

  it.each([
    ['mac-roman', 'MACINTOSH', 'Größe “à l’été” – Ærø 5 µm ± 2 °C'],
    ['euc-jp', 'EUC-JP', '磁気テープの駆動装置 ｶﾅ ℃ α Ж é'],
    ['iso-2022-jp', 'ISO-2022-JP', '磁気テープの<B>駆動装置\n℃ α Ж ¥'],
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
