import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { converted, streamOf } from '../../../test/support/in-memory.ts';
import { inventedSgml } from '../../../test/support/invented.ts';
import { st35Records } from '../../../test/support/record-writer.ts';
import { writeTape } from '../../../test/support/tape-writer.ts';
import { encodeIn } from '../../model/charset/ebcdic.ts';
import { ENCODINGS } from '../../model/charset/encodings.ts';

const one = (title, number = '9000001') => inventedSgml({ number, title });
const SGML = `${one('Gerät für Würfel')}\n${one('Procédé à 20 °C', '9000002')}\n${one('Plain', '9000003')}\n`;
const ID = 'EP9000001A1';

describe('the same SGML saved another way', () => {
  const utf8 = (text) => Buffer.from(text);
  it.each(
    Object.entries({
      'CP500 with line end 15': encodeIn('ebcdic', SGML.replaceAll('\n', '\x85')),
      'CP500 with line end 25': encodeIn('ebcdic', SGML),
      'CP500 translated byte for byte': Buffer.from(SGML.replaceAll('\n', '\x85'), 'latin1'),
      'CP500 translated to UTF-8': utf8(SGML.replaceAll('\n', '\x85')),
      'CP850 with CRLF and a DOS end mark': iconv.encode(`${SGML.replaceAll('\n', '\r\n')}\x1a`, 'cp850'),
      CP437: iconv.encode(SGML, 'cp437'),
      'Latin-1 with CR': Buffer.from(SGML.replaceAll('\n', '\r'), 'latin1'),
      'UTF-8 with a byte-order mark before each document': utf8(SGML.replaceAll('<PATDOC', '\ufeff<PATDOC')),
      'UTF-16LE with a byte-order mark': iconv.encode(`\ufeff${SGML}`, 'utf-16le'),
      'UTF-16LE without': iconv.encode(SGML, 'utf-16le'),
      'UTF-16BE with a byte-order mark': iconv.encode(`\ufeff${SGML}`, 'utf-16be'),
      'UTF-16BE without': iconv.encode(SGML, 'utf-16be'),
      'no line end after the last record': utf8(SGML.trimEnd()),
      'lower-case tags': utf8(SGML.replace(/<\/?\w+/g, (tag) => tag.toLowerCase())),
      'a leading DOCTYPE': utf8(`<!DOCTYPE PATDOC SYSTEM "patdoc.dtd" [\n<!-- ${'x'.repeat(5000)} -->\n]>\n${SGML}`),
      'comments and blank lines between documents': utf8(SGML.replaceAll('<PATDOC', '\n <!-- next -->\n\n<PATDOC')),
    }),
  )('gives the same documents: %s', async (_, bytes) => {
    const result = await converted(streamOf(bytes, [7, 500]));
    expect(result.documents()).toEqual((await converted(utf8(SGML))).documents());
    expect([result.codes, result.whole]).toEqual([[], true]);
  });

  it.each([
    ['a no-break space', '\xa0', 'utf8'],
    ['a no-break space', '\xa0', 'latin1'],
    ['a no-break space', '\xa0', 'utf16le'],
    ['a no-break space', '\xa0', 'cp850'],
    ['a no-break space', '\xa0', 'cp500'],
    ['a no-break space and a space', '\xa0 ', 'utf8'],
    ["EBCDIC's line end", '\x85', 'utf8'],
    ['a narrow no-break space', '\u202f', 'utf8'],
    ['an ideographic space', '\u3000', 'utf8'],
  ])('takes %s (%j in %s) for a space within a tag', async (_, space, encoding) => {
    const spaced = SGML.replace(/<[^>]*>/g, (tag) => tag.replaceAll(' ', space));
    const result = await converted(encoding === 'cp500' ? encodeIn('ebcdic', spaced) : iconv.encode(spaced, encoding));
    expect(result.records[0]).toMatchObject({ id: ID, office: 'EP', number: '9000001', kind: 'A1' });
    expect(result.documents()).toEqual((await converted(utf8(SGML))).documents());
    expect(result.codes).toEqual([]);
  });

  it.each(['utf8', 'latin1', 'cp850', 'cp437'])('keeps a letter beyond ASCII in a number, in %s', async (encoding) => {
    const { records } = await converted(iconv.encode(one('Größe', '12Ö3'), encoding));
    expect(records[0].number).toBe('12Ö3');
  });
});

describe('telling code pages apart', () => {
  it.each([
    ['Größe', 'cp850'],
    ['Straße mit Öl', 'cp850'],
    ['SØREN A/S, Århus', 'cp850'],
    ['à base de fer', 'cp850'],
    ['Größe', 'latin1'],
    ['Müller', 'latin1'],
    ['SOCIÉTÉ GÉNÉRALE', 'latin1'],
    ['“quoted” – l’eau', 'cp1252'],
  ])('reads "%s" in %s', async (title, encoding) => {
    expect((await converted(iconv.encode(one(title), encoding))).xml(ID)).toContain(title);
  });

  it('says so, and names the option, where two fit', async () => {
    const bytes = iconv.encode(one('Maß'), 'cp850');
    const [{ code, message, offset }] = (await converted(bytes)).records[0].diagnostics;
    expect([code, offset]).toEqual(['encoding-ambiguous', bytes.indexOf(0xe1)]);
    expect(message).toMatch(/cp850.*the encoding option/);
    const told = await converted(bytes, { encoding: 'IBM-850' });
    expect([told.xml(ID).includes('Maß'), told.codes]).toEqual([true, []]);
  });

  it('lets a later document settle an earlier one', async () => {
    const result = await converted(iconv.encode(one('Maß') + one('Tür für Öfen', '9000002'), 'cp850'));
    expect([result.xml(ID).includes('Maß'), result.codes, result.sound[0]]).toEqual([true, [], ID]);
  });

  it.each([
    ['shift-jis', '磁気テープの駆動装置'],
    ['shift-jis', 'Tape カセット'],
    ['windows-1251', 'Tape drive by Иван'],
    ['gbk', 'Tape drive by 磁带'],
    ['euc-kr', 'Tape drive by 자기'],
  ])('suspects %s in "%s", and reads it when told or declared', async (encoding, title) => {
    const bytes = iconv.encode(one(title), encoding);
    expect((await converted(bytes)).records[0].diagnostics[0].message).toContain(encoding);
    expect((await converted(bytes, { encoding: encoding.toUpperCase() })).xml(ID)).toContain(title);
    const declared = await converted(
      iconv.encode(`<?xml version="1.0" encoding="${encoding}"?>${one(title)}`, encoding),
    );
    expect([declared.xml(ID).includes(title), declared.codes]).toEqual([true, []]);
  });

  it.each(['cp850', 'cp1252'])('does not take neighbouring accents of %s for another script', async (encoding) => {
    expect((await converted(iconv.encode(one('Déchets régénérés für hääyö'), encoding))).codes).toEqual([]);
  });

  it('tells CP037 by its brackets', async () => {
    const bytes = encodeIn('ebcdic', one('Benzo[a]pyren')).map((byte) => ({ 74: 0xba, 90: 0xbb })[byte] ?? byte);
    const result = await converted(bytes);
    expect([result.xml(ID).includes('Benzo[a]pyren'), result.codes]).toEqual([true, []]);
  });

  it('never writes a replacement character silently', async () => {
    const bytes = Buffer.from(one('Gerät für Würfel'));
    bytes[bytes.indexOf('ä') + 1] = 0x3f;
    const [record] = (await converted(bytes)).records;
    expect(record).toMatchObject({
      status: 'damaged',
      diagnostics: [{ code: 'undecodable-bytes', offset: bytes.indexOf(0xc3) }],
    });
    expect((await converted(Buffer.from(one('Ger\ufffdt')))).codes).toEqual(['replacement-character']);
  });

  it('detects the encoding when the one asked for cannot be right, and refuses an unknown one', async () => {
    const result = await converted(encodeIn('ebcdic', one('Gerät')), { encoding: 'latin-1' });
    expect([result.xml(ID).includes('Gerät'), result.codes]).toEqual([true, ['encoding-ignored']]);
    await expect(converted(Buffer.from(SGML), { encoding: 'klingon' })).rejects.toMatchObject({
      code: 'invalid-option',
    });
  });
});

describe('EBCDIC code pages', () => {
  const inPage = (text, page) => {
    const chars = ENCODINGS[page].decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
    return Buffer.from([...text].map((char) => chars.indexOf(char)));
  };

  it.each([
    ['cp273', 'Größere Türen für Gepäckstücke à Besançon'],
    ['cp277', 'Dør på skærm für Ærø'],
    ['cp297', 'Procédé à crémaillère für Türen'],
    ['cp1047', 'Benzo[a]pyren'],
    ['cp500', 'Benzo[a]pyren {x | y} &#233; ida@example.org'],
  ])('reads %s in "%s", after a DOCTYPE and a comment', async (page, title) => {
    const text = `<!DOCTYPE PATDOC SYSTEM "x">\n${one(title)}\n<!-- next -->\n${one('Plain', '9000002')}`;
    const result = await converted(inPage(text, page));
    expect([result.documents(), result.whole]).toEqual([(await converted(Buffer.from(text))).documents(), true]);
  });

  it.each([
    ['cp500', 'cp273'],
    ['cp273', 'cp500'],
    ['cp850', 'windows-1252'],
    ['windows-1252', 'mac-roman'],
  ])('reads a file in %s that was joined to one in %s, or warns', async (first, second) => {
    const title = 'Größere Türen für Gepäckstücke, für Öfen und Gefäße, procédé à crémaillère';
    const week = Array.from({ length: 30 }, (_, index) => one(title, String(9_000_001 + index))).join('\n');
    const joined = [inPage(week, first), inPage(one(title, '9000031') + one('Gerät', '9000032'), second)];
    const { records, xml } = await converted(Buffer.concat(joined));
    expect(records.slice(0, 31).every(({ id }) => xml(id).includes(title))).toBe(true);
    expect(records.filter(({ diagnostics }) => diagnostics.length > 0).map(({ number }) => number)).toEqual([
      '9000031',
      '9000032',
    ]);
  });

  it('warns only of the documents that the remaining code pages would read differently, and obeys --encoding', async () => {
    const bytes = inPage(one('Søren') + one('Plain', '9000002'), 'cp277');
    const [first, second] = (await converted(bytes)).records;
    expect(first.diagnostics).toMatchObject([{ code: 'encoding-ambiguous', offset: bytes.indexOf(0x6a) }]);
    expect([first.diagnostics[0].message.includes('cp277'), second.diagnostics]).toEqual([true, []]);
    expect((await converted(bytes, { encoding: 'IBM-277' })).xml(ID)).toContain('Søren');
  });
});

describe('Japanese', () => {
  it('is read as EUC-JP where it has kana, and suspected where it could be Chinese or a lone sign', async () => {
    expect((await converted(iconv.encode(one('磁気テープの駆動装置'), 'eucjp'))).xml(ID)).toContain(
      '磁気テープの駆動装置',
    );
    for (const title of ['磁気装置', 'Drying at 20℃']) {
      expect((await converted(iconv.encode(one(title), 'eucjp'))).records[0].diagnostics[0].message).toContain(
        'euc-jp',
      );
    }
  });

  it.each([
    ['05012345', 'eucjp', []],
    ['H05-12345', 'shiftjis', []],
    ['S05012345', 'eucjp', ['identity-disagrees']],
    ['05012346', 'eucjp', ['identity-disagrees']],
  ])('with the number %s, in %s, is held against the era in its prefix', async (number, encoding, codes) => {
    const text = iconv.encode(`<PATDOC CY=JP DNUM="${number}" KIND=A><SDOAB><P>半導体装置</SDOAB></PATDOC>`, encoding);
    const document = { office: 'JP', number: '05012345', kind: 'A', text, items: { era: 4 } };
    const result = await converted(writeTape(st35Records(document, { charset: 'ascii' })));
    expect([result.xml('JPH0512345A').includes('半導体装置'), result.codes]).toEqual([true, codes]);
  });
});
