import { expect, test } from 'vitest';
import { first, textContent } from '../../model/xml/tree.ts';
import { decodeXml } from './decode.ts';
import { parseXml, type XmlFault } from './parse.ts';

function read(xml: string) {
  const faults: XmlFault[] = [];
  const root = parseXml(xml, (fault) => faults.push(fault));
  return { root, text: textContent(root), faults: faults.map(({ kind, at }) => [kind, at]) };
}

test('an element knows where it was written', () => {
  const xml = '<?xml version="1.0"?>\r\n<a>𝛼 & <b c="1>0">x<!-- y --></b><d/><?e f?></a>';
  const { root } = read(xml);
  const written = root?.children.map((node) => (typeof node === 'string' ? node : xml.slice(node.start, node.end)));
  expect(written).toEqual(['𝛼 & ', '<b c="1>0">x<!-- y --></b>', '<d/>', '<?e f?>']);
});

test("the offices' named entities need no DTD", () => {
  expect(read('<a>&lsqb;&agr;&deg;&af;&lt;&#x3b2;<![CDATA[&amp; & ]]></a>')).toMatchObject({
    text: '[α°\u2061<β&amp; & ',
    faults: [],
  });
});

test('a bare ampersand and an unknown entity stay as written', () => {
  const { root, text, faults } = read('<a><b c="R&D"/>Lake & Co; &nosuch;</a>');
  expect([first(root, 'b')?.attributes.c, text]).toEqual(['R&D', 'Lake & Co; &nosuch;']);
  expect(faults).toEqual([
    ['bare-ampersand', 10],
    ['bare-ampersand', 20],
    ['unknown-entity', 26],
  ]);
});

test('a declared entity is neither expanded nor fetched', () => {
  const xml = '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY x SYSTEM "x.txt"><!ENTITY y "why">]><a>&x;&y;</a>';
  expect(read(xml).text).toBe('&x;&y;');
});

test.each(['<a>so far<b></a>', '<a>so far<b>', '<a>so far<\0', `<a>so far${'<b>'.repeat(100_000)}`])(
  'malformed XML is read as far as it goes (%#)',
  (xml) => expect(read(xml)).toMatchObject({ text: 'so far', faults: [['malformed', expect.any(Number)]] }),
);

test.each([
  Buffer.from('\ufeff<a>ü</a>'),
  Buffer.from('\ufeff<a>ü</a>', 'utf16le'),
  Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>ü</a>', 'latin1'),
])('a file is decoded as it says (%#)', (bytes) => {
  expect(read(decodeXml(bytes))).toMatchObject({ text: 'ü', faults: [] });
});
