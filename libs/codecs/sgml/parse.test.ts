import { describe, expect, it } from 'vitest';
import type { Node } from '../../model/text/tree.ts';
import { textReader } from '../../readers/readers.ts';
import { identify } from '../../readers/sgml/identify.ts';
import { MAX_DEPTH } from './tree-builder.ts';

const parseSgml = (sgml: string, report) => textReader(sgml).parse(sgml, report);

const outline = ({ rule, text, children }: Node): string =>
  rule.content === 'text' ? text : `${rule.name}[${text || children.map(outline).join('')}]`;

/** The first sub-document, and the codes that were reported. */
function parse(content: string, end = '</PATDOC>') {
  const codes: string[] = [];
  const { root } = parseSgml(`<PATDOC>${content}${end}`, (code) => codes.push(code));
  return [outline(root.children[0]), [...new Set(codes)]];
}

describe('nesting', () => {
  it.each([
    ['<SDOBI><B400><B430><DATE>1<BNUM>2<B500><B510><B511>x', 'SDOBI[B400[B430[DATE[1]BNUM[2]]]B500[B510[B511[x]]]]'],
    ['<SDOAB><P>a<OL><LI>b<UL><LI>c</UL><LI>d</OL>e<P>f', 'SDOAB[P[aOL[LI[bUL[LI[c]]]LI[d]]e]P[f]]'],
    ['<sdoab La=en><p>a<Sb>2</sB><!-- <P>gone --><?page 2>b', 'SDOAB[P[aSB[2]b]]'],
    ['<SDOAB><P><![CDATA[<P>&amp;]]>', 'SDOAB[P[<P>&amp;]]'],
    ['<SDOBI><B100><B150><B151EP>W1', 'SDOBI[B100[B150[B151[W1]]]]'],
  ])('supplies the end tags of %s', (sgml, tree) => expect(parse(sgml)).toEqual([tree, []]));

  it.each([
    ['<SDOBI><B542>x', 'SDOBI[B500[B540[B542[x]]]]'],
    ['<SDOBI><B700><B710><B711><SNM>a</IRF>b', 'SDOBI[B700[B710[B711[SNM[a]IRF[b]]]]]'],
    ['<SDOBI><B700><B740><B741>Doe<FNM>J.', 'SDOBI[B700[B740[B741[SNM[Doe]FNM[J.]]]]]'],
    ['<SDOBI><B700><B730><SNM>a<CITY>b', 'SDOBI[B700[B730[B731[SNM[a]ADR[CITY[b]]]]]]'],
    ['<SDOBI><B200><B220>19990100</B220>', 'SDOBI[B200[B220[DATE[19990100]]]]'],
    ['<SDOAB><P>a</B>b', 'SDOAB[P[ab]]'],
  ])('repairs %s, and says so', (sgml, tree) => expect(parse(sgml)).toEqual([tree, ['sgml-markup-repaired']]));

  it.each([
    ['<SDOAB><P>H<INF>2</INF>O', 'SDOAB[P[H2O]]'],
    ['<SDOAB><P>a<TD>b<TD>c', 'SDOAB[P[a b c]]'],
    ['<SDOBI><B100><B110>1<B119>2<B130>A1', 'SDOBI[B100[B110[1]B119[2]B130[A1]]]'],
  ])('keeps the text of the unknown element in %s', (sgml, tree) =>
    expect(parse(sgml)).toEqual([tree, ['sgml-unknown-element']]),
  );

  it('refuses to nest past the limit, and keeps the text', () => {
    expect(parse(`<SDOAB>${'<B>'.repeat(MAX_DEPTH - 1)}x`)[1]).toEqual([]);
    const [tree, codes] = parse(`<SDOAB>${'<B>'.repeat(100_000)}deep`);
    expect(codes).toEqual(['sgml-too-deep']);
    expect(tree).toMatch(new RegExp(`^SDOAB\\[(B\\[){${MAX_DEPTH - 1}} +deep`));
  });

  it.each([
    ['<SDOBI><B100><B110>90', 'sgml-cut-short'],
    ['<SDOBI></SDOBI><SDO', 'sgml-cut-short'],
    ['', 'sgml-cut-short'],
    ['<SDOBI></SDOBI>\n', 'sgml-markup-repaired'],
  ])('takes %j without </PATDOC> for %s', (sgml, code) => expect(parse(sgml, '')[1]).toContain(code));
});

describe('text', () => {
  it.each([
    ['&ldquo;a&rdquo;&nbsp;&#xf8;&#248;&agr;&PHgr;&b.alpha;&#x1D538;', '“a”\u00a0øøαΦα𝔸', []],
    ['caf&eacute au lait', 'café au lait', []],
    ['&amp;lt;', '&lt;', []],
    ['a &nosuch; &constructor; &#0; &#xD800;', 'a &nosuch; &constructor; &#0; &#xD800;', ['sgml-unknown-entity']],
    ['A & B, AT&T, ?a&part=2', 'A & B, AT&T, ?a&part=2', ['sgml-bare-delimiter']],
    ['1 < 2, a<b and c>d, <SEQ ID NO:1>', '1 < 2, a<b and c>d, <SEQ ID NO:1>', ['sgml-bare-delimiter']],
    ['a<b/2 and c/3, 1<>2, x<>y.', 'a<b/2 and c/3, 1<>2, x<>y.', ['sgml-bare-delimiter']],
    ['a<!-- gone -- >b<!-- gone -- -- too -->c', 'abc', []],
    ['d<?m, <!so> and <![x]>', 'd<?m, <!so> and <![x]>', ['sgml-bare-delimiter']],
    ['<![ cdata [<a&amp;]]><![TEMP RCDATA[<a&amp;]]><![ CDATA IGNORE [gone]]>', '<a&amp;<a&', []],
    ['a<![ INCLUDE [b&amp;]]>c]]><![[]]>', 'ab&c]]>', []],
    ['a<![CDATA[ never closed', 'a<![CDATA[ never closed', ['sgml-bare-delimiter']],
    ['a&#RE;b&#rs;c&#SPACE;d&#TAB;e', 'a\nbc d\te', []],
    ['a<!-- never closed', 'a<!-- never closed', ['sgml-bare-delimiter']],
    ['a\x01b\fc\ud800d\uffff', 'ab cd', ['sgml-forbidden-character']],
    ['a\0\0\0\0\0\0b', 'a b', ['sgml-forbidden-character']],
    ['a\r\nb\rc\x85d', 'a\nb\nc\nd', []],
  ])('reads %j', (source, text, codes) => expect(parse(`<SDOAB>${source}`)).toEqual([`SDOAB[${text}]`, codes]));

  it.each([
    ['B542', '\n  Wrapped over\n  two lines\n  ', 'Wrapped over two lines'],
    ['B542', 'One\n<BR>Two <BR> three', 'One\nTwo \n three'],
    ['B542', 'H<SB>2</SB>O in\n<I>vitro</I>', 'H₂O in vitro'],
    ['B511', '\n 6G 01V   1/38   A\n', ' 6G 01V   1/38   A'],
    ['B001EP', 'ATBE\n..DE', 'ATBE..DE'],
  ])('gives %s the value of %j', (tag, source, value) =>
    expect(parse(`<${tag}>${source}`)[0]).toContain(`${tag}[${value}]`),
  );

  it('neither expands nor fetches a declared entity', () => {
    const subset = '<!-- it\'s ]> --><!ENTITY a "]><P>expanded"><!ENTITY b SYSTEM "secret.txt">';
    const sgml = `\ufeff<?xml version="1.0"?>\n<!doctype PATDOC [${subset}]>\n<PATDOC><SDOAB>&a;&b;</PATDOC>\r\n\x1a`;
    const reports = [];
    const { root } = parseSgml(sgml, (code, at) => reports.push([code, sgml.slice(at, at + 3)]));
    expect(outline(root)).toBe('PATDOC[SDOAB[&a;&b;]SDOBI[]]');
    expect(reports).toEqual([
      ['sgml-unknown-entity', '&a;'],
      ['sgml-unknown-entity', '&b;'],
    ]);
  });
});

describe('identify', () => {
  it.each([
    ['<PATDOC FILE="99000001.1" CY=EP DNUM=09000001\x85KIND=A1 DATE=19990106>', ['EP', '9000001', 'A1']],
    ['<patdoc cy=\'wo\' dnum = "09900001" kind=a2 date=19990100>', ['WO', '9900001', 'A2']],
    ['<PATDOC><B110>\n123\n<B130>B<B140><DATE>19990106<B190>DD', ['DD', '123', 'B']],
    [
      '<PATDOC DTD="2.5"><B110><DNUM><PDAT>D0900001</PDAT></DNUM></B110><B130><PDAT>S1</PDAT></B130><B190><PDAT>US<',
      ['US', 'D0900001', 'S1'],
    ],
    ['<PATDOC><BCHG DATE=19990106>', ['', '', '']],
  ])('reads %j', (head, parts) => expect(Object.values(identify(head))).toEqual(parts));
});
