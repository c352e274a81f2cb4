// The right form of each kind of markup, where another would change what the text means.
import { describe, expect, it } from 'vitest';
import { patdoc, select, st36, valuesAt } from '../../../test/support/st36.ts';

/** Without ids and the white space between tags. */
const tight = (xml: string) => xml.replace(/ (id|lang)="[^"]*"|\n|<!--.*?-->/g, '').replace(/> +</g, '><');
const text = (sgml: string) => tight(st36(patdoc('', `<SDODE><P>${sgml}</SDODE>`)).xml);
const redBook = (sgml: string, options = {}) => st36(`<PATDOC><PDAT></PDAT>${sgml}</PATDOC>`, options);

describe('where ST.36 has no markup', () => {
  it.each([
    ['10<SP>3</SP> of CO<SB>2</SB>', '10³ of CO₂'],
    ['N<SB>1 </SB>rows, x<SP>n-1</SP>, y<SB>q</SB>', 'N₁ rows, xⁿ⁻¹, y_(q)'],
    ['e<SP>x<SP>2</SP></SP>', 'e^(x²)'],
    ['Cl<SP POS=PRE>35</SP>', '³⁵Cl'],
    ['NaCl<SP POS=PRE>35</SP>, <B>C</B><SP POS=PRE>14</SP>', 'Na³⁵Cl, ¹⁴C'],
    ['<F>n+<SUP POS=PRE>2</SUP>H, <SQUARE>ab</SQUARE></F>', 'n+²H,(ab)²'],
    ['1<CHF>1<CHFBR>2</CHF> inch', '1 1/2 inch'],
    ['<F>2<FRAC>a+b<OVER>c</FRAC><SQRT>x</SQRT></F>', '2((a+b)/c)√x'],
    ['<F><FRAC>1<OVER>2a</FRAC></F> and <F><SQRT>2g</SQRT></F>', '1/(2a) and √(2g)'],
    ['<F>x<ROOT>3<OF>y</ROOT></F>', 'x(³√y)'],
    ['<F>2<ROMAN><FRAC>a<OVER>b</FRAC></ROMAN>c</F>', '2(a/b)c'],
    ['<F><SQUARE>a+b</SQUARE></F>', '(a+b)²'],
    ['(1<O>1</O>0) and <FLA>A<FLAC>&circ;</FLA>', '(11\u03050) and A\u0302'],
    ['Qu<EMI ID=1.1 TI=FF>ll', 'Qu[image imgb0001.tif]ll'],
    ['Gate<FOO FN=1>note</FOO> latch', 'Gate latch [note]'],
    ['<CHG STATUS=D>5</CHG><CHG STATUS=A>2</CHG> mm', '[5]2 mm'],
  ])('%s is %s, in the XML and the index', (title, plain) => {
    const { xml, facts } = st36(patdoc(`<B500><B540><B542>${title}</B540>`));
    expect([valuesAt(xml, 'B542')[0], facts.titles[0].text]).toEqual([plain, plain]);
    expect(xml).not.toContain('<figure');
  });
});

describe('formulae', () => {
  it.each([
    ['10<SUP>3</SUP>', '<msup><mn>10</mn><mn>3</mn></msup>'],
    ['T<SUP>1</SUP><SUB>2</SUB>', '<msubsup><mi>T</mi><mn>2</mn><mn>1</mn></msubsup>'],
    ['N<SUP POS=PRE>x</SUP>', '<mmultiscripts><mi>N</mi><mprescripts/><none/><mi>x</mi></mmultiscripts>'],
    ['<FRAC>1<OVER>2</FRAC>', '<mfrac><mn>1</mn><mn>2</mn></mfrac>'],
    ['<ROOT>4<OF>a</ROOT>', '<mroot><mi>a</mi><mn>4</mn></mroot>'],
    ['<POWER>4<OF>a</POWER>', '<msup><mi>a</mi><mn>4</mn></msup>'],
    ['<SUM><FROM>i<TO>n<OF>a</SUM>', '<munderover><mo>∑</mo><mi>i</mi><mi>n</mi></munderover>'],
    ['<PLEX>U<FROM>i<OF>a</PLEX>', '<munder><mi>U</mi><mi>i</mi></munder>'],
    ['<FENCE BAR DOUBLE>a</FENCE>', '<mo fence="true">‖</mo><mi>a</mi><mo fence="true">‖</mo>'],
    ['<FENCE OPEN="(" CLOSE="]">a</FENCE>', '<mo fence="true">]</mo>'],
    ['<VEC>V</VEC>', '<mover accent="true"><mi>V</mi><mo>→</mo></mover>'],
    ['<TENSOR SUFFIX="i j">A</TENSOR>', '<mi>A</mi><none/><mi>i</mi><mi>j</mi><none/>'],
    [
      '<MATRIX><COL>1<ABOVE>2</COL><COL>0<ABOVE>3</COL></MATRIX>',
      '<mtr><mtd><mn>1</mn></mtd><mtd><mn>0</mn></mtd></mtr>',
    ],
  ])('%s is MathML', (sgml, xml) => expect(text(`<DF>${sgml}</DF>`)).toContain(xml));

  it('keep their numbers, which references print', () => {
    const xml = text('See <DFREF REFID=e>: <DF ID=E NUM="(7)">a</DF>');
    expect(xml).toContain('See <crossref idref="math0001">(7)</crossref>:');
    expect(xml).toMatch(/<maths num="\(7\)">.*<mtext>\(7\)<\/mtext>/);
  });

  it('in content MathML are written as functions', () => {
    const { xml } = redBook('<SDODE><PARA><math><apply><power><ci>x</ci><cn>2</cn></apply></math></PARA></SDODE>');
    expect(tight(xml)).toContain(
      '<mtext> power </mtext><mfenced><mrow><mi>x</mi></mrow><mrow><mn>2</mn></mrow></mfenced>',
    );
  });
});

describe('tables', () => {
  const TAB = `<TAB CO=3 ID="Table 1" RS="PS FS" CS="A S"><ROW><TTI>Yields<ROW><TCH>Run<TCH CB=2 CE=3>Result
    <ROW><TSB RB=3 RE=4>A<CEL AL=D>1.5<FOR FNREF=01.1>*</FOR><CEL>2<ROW><CEL>3<CEL>4<FOO FN=1.1>* dry</FOO></TAB>`;

  it('keep their title, spans, lines and notes', () => {
    const { xml, codes } = st36(patdoc('', `<SDODE><P>${TAB}</SDODE>`));
    expect([codes, valuesAt(xml, 'table/title')]).toEqual([[], ['Table 1 Yields']]);
    expect(select(xml, 'table')[0].attributes.frame).toBe('all');
    const cells = select(xml, 'entry').map(({ path, text, attributes: { colname, namest, nameend, morerows } }) =>
      [path.split('/').at(-3), text, colname, namest, nameend, morerows].filter(Boolean).join(' '),
    );
    expect(cells).toEqual([
      'thead Run col1',
      'thead Result col2 col3',
      'tbody A col1 1',
      'tbody 1.5* col2',
      'tbody 2 col3',
      'tbody 3 col2',
      'tbody 4 col3',
      'tbody * dry',
    ]);
  });

  it('follow the paragraph of a list, whose items may hold none', () => {
    expect(text(`<UL><LI>a${TAB}</UL>`)).toMatch(/<li>a<crossref idref="tabl0001">.*<p num=""><tables/);
  });

  it("resolve CALS's spanspec, and put its foot last", () => {
    const { xml } =
      redBook(`<SDODE><PARA><table><PTEXT>Title</PTEXT><tgroup cols=2><spanspec spanname=s namest=a nameend=b>
      <tfoot><row><entry>foot<tbody><row><entry spanname=s>body</table></PARA></SDODE>`);
    expect([valuesAt(xml, 'title'), valuesAt(xml, 'tbody/row/entry')]).toEqual([['Title'], ['body', 'foot']]);
    expect(select(xml, 'entry')[0].attributes).toEqual({ namest: 'a', nameend: 'b' });
  });
});

describe('running text', () => {
  it.each([
    ['was 5<FOO FN=1>10 runs</FOO>6 mm', 'was 5 <crossref idref="note0001"></crossref>6 mm</p><p num="">10 runs</p>'],
    ['<U STYLE=DOTS>a</U><O TYPE=VEC>b</O>', '<u style="dots">a</u><o ostyle="rightarrow">b</o>'],
    ['<O TYPE=NONE>a</O>', '<p num="0001">a</p>'],
    ['x<SP>a<SP>b<SP>2</SP></SP></SP>', 'x<sup>a<sup2>b²</sup2></sup>'],
    ['<UL ST="&bull;"><LI>a</UL><UL ST="+"><LI>b</UL>', '"bullet"><li>a</li></ul><ul list-style="none"><li>+ b</li>'],
    ['<LTL>a  <b &c\n d</LTL>', 'listing-type="other">a  &lt;b &amp;c d</pre>'],
    ['<CHE NUM=(I)>H<SB>2</SB></CHE>', '<formula-text>H<sub>2</sub></formula-text></chemistry> (I)'],
    ['<CIT>see <CTRY>US<DNUM>123<KIND>A</CIT>', '<patcit dnum="US123A"><text>see US 123 A</text></patcit>'],
    ['<CHG STATUS=O>5</CHG><CHG STATUS=A>2</CHG>', '[5]<i>2</i>'],
    ['<B>a</> <I/b/ <U DOUBLE>c</U<B>d</B>', '<b>a</b><i>b</i><u style="double">c</u><b>d</b>'],
    ['<CHG STATUS=D>a<P>b</CHG> c', '[a]</p><p num="0002">[b] c'],
    ['a<DP N=2>b, 1 <> 2', 'ab, 1 &lt;&gt; 2'],
  ])('writes %s', (sgml, xml) => expect(text(sgml)).toContain(xml));

  it('shows a reused image again', () => {
    const { xml } = st36(patdoc('', '<SDODE><P><EMR ID="09.01"><EMI ID="9.1" TI=FF></SDODE>'));
    expect(select(xml, 'img').map(({ attributes }) => attributes.file)).toEqual(['imgb0001.tif', 'imgb0001.tif']);
  });

  it('brackets each claim of a deleted run, and nests steps by their level', () => {
    const steps = '<CLMSTEP LVL=2>b</CLMSTEP><CLMSTEP LVL=3>c</CLMSTEP><CLMSTEP LVL=2>d</CLMSTEP>';
    const { xml } = redBook(`<SDOCL><CLM><PARA><DEL-S>1. x</PARA></CLM><CLM><PARA>2. y<DEL-E></PARA></CLM>
      <CLM><PARA>a</PARA>${steps}</CLM></SDOCL>`);
    expect(valuesAt(xml, 'claim/claim-text').slice(0, 2)).toEqual(['[1. x]', '[2. y]']);
    expect(valuesAt(xml, 'claim-text/claim-text/claim-text')).toEqual(['c']);
  });

  it('puts a heading among the claims with the claim after it', () => {
    const { xml } = st36(patdoc('', '<SDOCL><OL><LI>a</OL><H>For AT</H><OL><LI>b</OL></SDOCL>'));
    expect(valuesAt(xml, 'claim').map((claim) => claim.trim())).toEqual(['a', 'For AT\nb']);
  });

  it('names the fields of a sequence listing, and keeps the layout of its sequences', () => {
    const { xml } = redBook('<SDODE><PARA><S-2 SEQ-NO=4><S-2-I-A>9</S-2-I-A><S-2-XI>acg  tta</S-2-XI></PARA></SDODE>');
    expect(valuesAt(xml, 'p')[0]).toMatch(/SEQ ID NO: 4\s+Length: 9/);
    expect(valuesAt(xml, 'pre')).toEqual(['acg  tta']);
  });

  it('gives a search report its citations, with their categories', () => {
    const report = '<SDOSR><B560><B561><DNUM>1<CTRY>US<REL>page 2</B561><B563>X<B564>1-3<B565><DATE>19920331</SDOSR>';
    const { xml, codes } = st36(patdoc('', report));
    const values = ['patcit/document-id', 'passage', 'category', 'rel-claims', 'date-search-completed'];
    expect([codes, values.flatMap((path) => valuesAt(xml, path))]).toEqual([
      [],
      ['US1', 'page 2', 'X', '1-3', '19920331'],
    ]);
  });
});

describe("EBD's codes", () => {
  const [OLD, NEW] = ['<BCHG DATE=19960703 STATUS=O>', '<BCHG DATE=19961201 STATUS=R>'];
  const common = (tags: string) => st36(patdoc(tags), { biblio: 'ice' }).xml;

  it.each([
    ['in one field', `<B711><SNM>${OLD}Old<ECHG>${NEW}New<ECHG>`],
    ['after its replacement', `<B711><SNM>${NEW}New<ECHG>${OLD}Old<ECHG>`],
    ['in one group', `<B711>${OLD}<SNM>Old<ECHG>${NEW}<SNM>New<ECHG>`],
    ['in a group of its own', `<B711>${OLD}<SNM>Old<ECHG></B711><B711>${NEW}<SNM>New<ECHG>`],
    ['around a group', `<B710>${OLD}<B711><SNM>Old<ECHG>${NEW}<B711><SNM>New<ECHG>`],
  ])('original data %s is replaced by the new data', (_, tags) => {
    const { xml, facts } = st36(patdoc(tags));
    expect([facts.applicants, valuesAt(xml, 'B711')]).toEqual([['New'], ['New']]);
    expect(facts.setAside.map(({ text }) => text)).toEqual(['Old']);
    expect(valuesAt(common(tags), 'applicant/addressbook/name')).toEqual(['New']);
    expect(common(tags)).toContain('STATUS=O: Old</text>');
  });

  it('deleted data is replaced by its amendment', () => {
    expect(st36(patdoc('<B711><SNM><BCHG STATUS=D>Old<ECHG><BCHG STATUS=A>New<ECHG>')).facts.applicants).toEqual([
      'New',
    ]);
  });

  it('original data that nothing replaces is the value', () => {
    expect(st36(patdoc(`<B711><SNM>${OLD}Old<ECHG>`)).facts.applicants).toEqual(['Old']);
  });

  it("a change's bulletin, and B788 beside B787, are in the index with a diagnostic", () => {
    const { facts, codes } = st36(
      patdoc('<B780><B787><DATE>19940101<B788><BCHG STATUS=N BNUM=199502><DATE>19950101<ECHG>'),
    );
    expect(facts.setAside).toEqual([
      { path: 'B780/B788', text: '19950101' },
      { path: 'B788/BCHG/@BNUM', text: '199502' },
    ]);
    expect(codes.filter((code) => code === 'st36-text-set-aside')).toHaveLength(2);
  });

  it('a deleted B787 is replaced by B788', () => {
    const { xml } = st36(patdoc('<B780><B787><BCHG STATUS=D><ECHG></B787><B788><DATE>19950101'));
    expect(valuesAt(xml, 'B788/date')).toEqual(['19950101']);
  });

  it.each([
    ['2', []],
    ['3', ['19961120']],
  ])('B004EP=%s re-establishes rights on %j', (code, dates) => {
    expect(valuesAt(common(`<B004EP>${code}<B238><DATE>19961120`), 'date-rights-reestablished')).toEqual(dates);
  });

  it.each([
    ['1', [], ['19940101']],
    ['4', ['opposition withdrawn'], []],
    ['5', ['intervention'], []],
  ])('an opposition of kind %s is %j, filed on %j', (kind, remarks, dates) => {
    const xml = common(`<B781><DATE>19940101<KIND>${kind}<SNM>A`);
    expect([valuesAt(xml, 'dtext'), valuesAt(xml, 'date-opposition-filed')]).toEqual([remarks, dates]);
  });

  it('a reissued design has a Locarno class', () => {
    const { xml } = redBook('<SDOBI><B100><B110><DNUM>RE099001</DNUM><B190>US</B100><B510><B511>0201</SDOBI>');
    expect(valuesAt(xml, 'classification-locarno/main-classification')).toEqual(['0201']);
  });
});

describe('claims', () => {
  it.each([
    ['<OL><LI>11. A die.<LI>A cup.</OL>', ['0011 11. A die.', '0012 A cup.']],
    ['<P>We claim:<OL><LI>A die.<LI>A cup.</OL>', ['0001 We claim: A die.', '0002 A cup.']],
    ['<P>A die with<OL><LI>faces, and<LI>pips.</OL>', ['0001 A die with faces, and pips.']],
    ['<P>We claim:<P>1. A die<P>of bone.<P>2. A cup.', ['0001 We claim: 1. A die of bone.', '0002 2. A cup.']],
    [
      '<P>1. A die with</P><SL><LI>faces<LI>pips</SL><P><B>2</B>. A cup.',
      ['0001 1. A die with faces pips', '0002 2. A cup.'],
    ],
    ['<P>1. A die.<H>For AT</H><P>1. A cup.', ['0001 1. A die.', '0001 For AT 1. A cup.']],
    ['<P>We claim:<OL><LI>A die.<LI>A cup.</OL><P>3. Note.', ['0001 We claim: A die.', '0002 A cup. 3. Note.']],
    ['<P>2.5 g of salt.<P>3.-Amino acid.', ['0001 2.5 g of salt.', '0002 3.-Amino acid.']],
  ])('%s have the numbers that they print', (sgml, claims) => {
    const found = select(st36(patdoc('', `<SDOCL>${sgml}</SDOCL>`)).xml, 'claim');
    expect(found.map(({ attributes, text }) => `${attributes.num}${text}`.replace(/\s+/g, ' ').trim())).toEqual(claims);
  });
});

describe('nothing is made up or hidden', () => {
  it('gives a paragraph no number among those that have their own', () => {
    const { xml } = st36(patdoc('', '<SDODE><P N=1>a<P>b<P N=2>c</SDODE>'));
    expect(select(xml, 'p').map(({ attributes }) => attributes.num)).toEqual(['1', '0000', '2']);
  });

  it("names absent images apart where FILE is the document's number", () => {
    const { xml } = st36(patdoc('', '<SDODR><EMI FILE=99000001 ID=1.1><EMI FILE=99000001.4 ID=2.1></SDODR>'));
    expect(select(xml, 'img').map(({ attributes }) => attributes.file)).toEqual(['imgf0001.tif', 'imgf0002.tif']);
  });

  it('keeps two formulae in a row apart', () => {
    expect(redBook('<SDODE><PARA>(<F>x=1</F><F>2y=3</F>)</PARA></SDODE>').xml).toContain('x=1 2y=3)');
  });

  it("sets aside a revision's date and, with a warning, a placeholder", () => {
    const { facts, codes } = st36(
      patdoc('', '<SDODE><P><CHG DATE=19950321 STATUS=A>of bone</CHG><BIOSEQ N=3></SDODE>'),
    );
    expect(facts.setAside).toEqual([
      { path: 'CHG', text: 'DATE=19950321 STATUS=A: of bone' },
      { path: 'BIOSEQ', text: '3' },
    ]);
    expect(codes).toEqual(['st36-text-set-aside']);
  });

  it("has the USPTO's dates and files in closing text", () => {
    const { xml, codes } = redBook(`<SDODE><PARA><DEL-S ID=a DATE=20020101>old<DEL-E ID=a>
      <CHEM-US><CHEMCDX FILE=a.CDX><CHEMMOL FILE=a.MOL><EMI FILE=a.TIF></CHEM-US></PARA></SDODE>`);
    expect(valuesAt(xml, 'bibliographic-data/text')).toEqual(['DEL-S: DATE=20020101: old', 'CHEMMOL: a.MOL']);
    expect([select(xml, 'chem')[0].attributes.file, codes]).toEqual(['a.CDX', ['st36-image-absent']]);
  });
});
