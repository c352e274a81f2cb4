import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sgmlSoup } from '../../../test/support/sgml-soup.ts';
import { elementsOf, patdoc, select, st36, valuesAt } from '../../../test/support/st36.ts';
import { UNSTATED } from '../../model/document/stated.ts';
import { BIBLIO_FORMS } from '../../model/result/options.ts';
import { facsimileToSt36 } from './facsimile.ts';

const BIBLIOGRAPHY = `<B200><B210>98000001.1
<B220><DATE>19980100
<B260>En
<B300><B310>12345<B320><DATE>19890203<B330><CTRY>DD
<B500><B510><B511> 6G 01V   1/38   A
<B512>A61K 31/40
<B540><B541>DE<B542>Erfundene
Vorrichtung<B541>EN<B542>Invented &amp; improved device
<B700><B710><B711><ONM>Example Works<ADR><STR>Unit 1
<BR>Sample Road<CTRY>SU</ADR>
<B720><B721><SNM>Example<FNM>Erika
<B800><B840><CTRY>DE FR
`;
const BODY = `<SDOAB LA=EN><P>An invented
abstract.</SDOAB>
<SDOCL LA=DE><OL><LI>Eins<LI>Zwei</OL></SDOCL>`;
const SAMPLE = patdoc(BIBLIOGRAPHY, BODY);

const bodyOf = (body: string) =>
  st36(patdoc('', body))
    .xml.split('</SDOBI>')[1]
    .replace(/\n| (id|lang)="[^"]*"/g, '');

describe('SDOBI', () => {
  it('keeps day 00, countries that no longer exist and the padding of class symbols', () => {
    const { xml, codes } = st36(SAMPLE);
    expect(codes).toEqual([]);
    expect(valuesAt(xml, 'B220/date')).toEqual(['19980100']);
    expect(valuesAt(xml, 'ctry')).toEqual(['DD', 'SU', 'DE', 'FR']);
    expect(valuesAt(xml, 'B511')).toEqual([' 6G 01V   1/38   A']);
    expect(valuesAt(xml, 'B541')).toEqual(['de', 'en']);
    expect(valuesAt(xml, 'str')).toEqual(['Unit 1\nSample Road']);
  });

  it('puts children in order, leaves what is required empty, and sets aside what is left over', () => {
    const { xml, codes } = st36(patdoc('<B200><B260>Fr<B220><DATE>19980101<DATE>1--2</B200><B200><B250>It'));
    expect(xml).toContain(
      '<B200><B210></B210><B220><date>19980101</date><!-- B220/DATE: 1- -2 --></B220><B250>it</B250><B260>fr</B260></B200>',
    );
    expect(codes).toEqual(['st36-text-set-aside']);
  });

  it("keeps B002EP's own text in a comment, and lists nested changes flat", () => {
    const change = '<BCHG DATE=19990102 STATUS=R>';
    const { xml } = st36(patdoc(`<B000><EPTAGS><B002EP>1620000<B500><B540>${change}<B542>${change}New<ECHG><ECHG>`));
    expect(xml).toContain('<!-- B002EP: 1620000 -->');
    expect(select(xml, 'ep-chg-info/ep-chg').map(({ attributes }) => attributes.idref)).toEqual([
      'ep-chg0001',
      'ep-chg0002',
    ]);
    expect(xml).toContain('<B540 id="ep-chg0001"><B542 id="ep-chg0002">New</B542>');
  });

  it('takes from the prefix only what the text lacks', () => {
    const { xml } = st36('<PATDOC KIND=B1></PATDOC>', { identity: { office: 'EP', number: '9000002', kind: 'A1' } });
    expect(xml).toContain('<B100><B110>9000002</B110><B130>B1</B130><B140><date></date></B140><B190>EP</B190></B100>');
  });
});

describe('facts', () => {
  it('are those of the bibliography, with no day made up', () => {
    expect(st36(SAMPLE).facts).toEqual({
      publicationDate: '1999-01-06',
      recordDate: '1999-01-06',
      recordStatus: 'N',
      application: { office: 'EP', number: '98000001.1', date: null },
      priorities: [{ office: 'DD', number: '12345', date: '1989-02-03' }],
      searchable: { abstract: ['en'], description: [], claims: ['de'] },
      titles: [
        { lang: 'de', text: 'Erfundene Vorrichtung' },
        { lang: 'en', text: 'Invented & improved device' },
      ],
      ipc: ['G01V 1/38', 'A61K 31/40'],
      applicants: ['Example Works'],
      inventors: ['Example, Erika'],
      language: 'en',
      designatedStates: 'DE FR',
    });
  });

  it('name the representatives, national classes and states', () => {
    const classes = '<B500><B520><B521>257 40<B522>438 99<B527>US</B520></B500>';
    const agent = '<B700><B740><B741><SNM>Muster<FNM>Max</B741></B740></B700>';
    const states = '<B800><B810><CTRY>JP<CTRY>US</B810><B840><CTRY>AT</B840></B800>';
    expect(st36(patdoc(classes + agent + states)).facts).toMatchObject({
      representatives: ['Muster, Max'],
      nationalClasses: ['257 40', '438 99'],
      designatedStates: 'JP US AT',
    });
  });

  const DATES = '<B430><DATE>19900101<B450><DATE>19920101<B477><DATE>19940101<B480><DATE>19950101<B880><DATE>19910101';
  it.each([
    ['KIND=A2 STATUS=R', DATES, '1990-01-01', undefined],
    ['KIND=A3 STATUS=R', DATES, '1991-01-01', undefined],
    ['KIND=B1 STATUS=R', DATES, '1992-01-01', undefined],
    ['KIND=B2 STATUS=R', DATES, '1994-01-01', undefined],
    ['KIND=B9 STATUS=C', DATES, '1995-01-01', undefined],
    ['KIND=B1 STATUS=R', '', null, undefined],
    ['KIND=A1 STATUS=D', DATES, '1990-01-01', 'D'],
    ['KIND=B1 STATUS=R', '<B450><BCHG STATUS=D><ECHG>', null, 'D'],
    ['KIND=A2 STATUS=R', '<B430><DATE>19900101<B880><BCHG STATUS=D><ECHG>', '1990-01-01', undefined],
    ['KIND=A1 STATUS=N', '<B003EP>*', '1999-01-06', 'E'],
    ['KIND=B1 STATUS=N', '<B003EP>*', '1999-01-06', undefined],
    ['CY=WO KIND=A1 STATUS=N', '<B006EP>9121<B871><DATE>19970101', '1997-01-01', undefined],
  ])('of %s with %s are %s and %s', (attributes, tags, publicationDate, exception) => {
    const { facts } = st36(patdoc(tags, '', `DATE=19990106 ${attributes}`));
    expect([facts.publicationDate, facts.exception, facts.recordDate]).toEqual([
      publicationDate,
      exception,
      '1999-01-06',
    ]);
  });

  it.each([
    ['A2', '', 'A3'],
    ['A2', '<B003EP>*', undefined],
    ['B1', '', undefined],
  ])('of an %s update with "%s" that deletes B880 delete kind %s', (kind, tags, deleted) => {
    const { facts } = st36(patdoc(`${tags}<B880><BCHG STATUS=D><ECHG>`, '', `KIND=${kind} STATUS=R`));
    expect(facts.deletesKind).toBe(deleted);
  });

  it('keep a priority that has no number', () => {
    const { facts } = st36(patdoc('<B300><B310><B320><DATE>19930202<B330><CTRY>FR<B310></B300>'));
    expect(facts.priorities).toEqual([{ office: 'FR', number: '', date: '1993-02-02' }]);
  });

  it("take FILE for the application's number only at the EPO", () => {
    const numberIn = (attributes: string) => st36(`<PATDOC ${attributes} DNUM=1></PATDOC>`).facts.application?.number;
    expect(numberIn('CY=EP FILE="98000001.1"')).toBe('98000001.1');
    expect(numberIn('CY=EP FILE="week07.sgm"')).toBeUndefined();
    expect(numberIn('CY=DE FILE=00000042')).toBeUndefined();
  });
});

describe('full text', () => {
  it.each([
    ['<SDODE><H>Head<P>a<SB>b<SP>c</SP></SB>', '<heading>Head</heading><p num="0001">a<sub>b<sup2>c</sup2></sub></p>'],
    ['<SDODE><P><B>a<BR>b</B>', '<p num="0001"><b>a</b><br/><b>b</b></p>'],
    ['<SDODE><P>a<PC>b<H>Last', '<p num="0001">a b</p><heading>Last</heading><p num=""/>'],
    ['<SDODE><DL><DT>a<DT>b<DD>c</DL>', '<dl><dt>a</dt><dd/><dt>b</dt><dd>c</dd></dl>'],
    [
      '<SDOCL><OL><LI>a<UL><LI>b</UL></OL>',
      '<claim num="0001"><claim-text>a<claim-text>b</claim-text></claim-text></claim>',
    ],
    ['<SDOCL><P>a<P>b', '<claim num="0002"><claim-text>b</claim-text></claim>'],
    ['<SDOCL><P N=11>a', '<claim num="0011"><claim-text>a</claim-text></claim>'],
    ['<SDODR>Legend</SDODR>', '<!-- SDODR: Legend -->'],
  ])('writes %s', (sgml, xml) => expect(bodyOf(sgml)).toContain(xml));

  it('takes text without markup for a description', () => {
    const { xml, codes, facts } = st36('First\nparagraph.\r\n\r\nSecond.\r\n');
    expect(valuesAt(xml, 'description/p')).toEqual(['First\nparagraph.', 'Second.']);
    expect([codes, facts.searchable.description]).toEqual([[], ['']]);
  });
});

describe('images', () => {
  const TAGS = `<SDOAB><P><EMI ID="0.1" TI=AD HE=5 WI=6></SDOAB><SDODE><P><EMI ID="3.2" TI=CF></SDODE>
    <SDODR><EMI ID="16.1" TI=DR><EMI ID="17.1" TI=DR></SDODR><SDOSR><EMI ID="19.1" TI=SR></SDOSR>`;
  const NAMES = ['imgaf001.tif', 'imgb0001.tif', 'imgf0001.tif', 'imgf0002.tif', 'srep0001.tif'];
  const component = (id, more = {}) => ({
    type: 'EMI',
    id: String(id).padStart(8, '0'),
    extension: 'tif',
    frame: null,
    ...more,
  });

  it.each([
    ['page and frame', [1, 30002, 160001, 170001, 190001], NAMES, []],
    ['page and frame, in another order', [190001, 170001, 160001, 30002, 1], NAMES.toReversed(), []],
    ['counting up', [1, 2, 3, 4, 5], NAMES, []],
    ['counting on from the text', [2, 3, 4, 5, 6], NAMES, []],
    ['page and frame, one lost', [1, 30002, 170001, 190001], NAMES.toSpliced(2, 1), ['st36-image-absent']],
    ['counting up, one lost', [1, 2, 4, 5], NAMES.toSpliced(2, 1), ['st36-image-absent']],
  ])('are matched to their tags by %s', (_, ids, names, codes) => {
    const result = st36(patdoc('', TAGS), { images: ids.map((id) => component(id)) });
    expect([result.imageFiles, result.codes]).toEqual([names, codes]);
    expect(
      elementsOf(result.xml).flatMap(({ attributes }) => (attributes.wi === undefined ? [] : [attributes.file])),
    ).toEqual(NAMES);
  });

  it.each([
    [1, undefined],
    [2, 'landscape'],
    [3, undefined],
    [4, 'landscape'],
  ])('gives an image of rotation %i the orientation %s, wherever it stands', (rotation, orientation) => {
    const images = [1, 30002, 160001, 170001, 190001].map((id) => component(id, { frame: { rotation, sections: [] } }));
    const { xml } = st36(patdoc('', TAGS), { images });
    const written = [...select(xml, 'img'), ...select(xml, 'doc-page')];
    expect(written.map(({ attributes }) => attributes.orientation)).toEqual(Array(5).fill(orientation));
  });

  it('that no tag refers to are named by their sections, and listed', () => {
    const frame = { width: 600, height: 300, dpi: 300, widthMm: null, heightMm: 26, sections: ['search-report'] };
    const images = [component(1, { frame }), component(1, { type: 'GAI', extension: '../bin' })];
    const { xml, imageFiles, codes } = st36(patdoc(''), { images });
    expect([imageFiles, codes]).toEqual([['srep0001.tif', 'imgb0001.bin'], ['st36-image-unreferenced']]);
    expect(xml).toContain('<doc-page id="srep0001" file="srep0001.tif" wi="51" he="26" type="tif"/>');
    expect(xml).toContain('file="imgb0001.bin" wi="" he="" img-content="undefined" img-format="st35"');
  });

  it('without a text make a list of pages', () => {
    const frame: any = { page: 3, rotation: 2, widthMm: 210, heightMm: 297 };
    const identity = { office: 'JP', number: 'H0100001', kind: 'A' };
    const pages = [{ file: 'page0003.tif', frame }];
    const [root, page] = elementsOf(
      facsimileToSt36({ identity, stated: { ...UNSTATED, status: 'N' }, pages, biblio: 'sdobi' }),
    );
    expect(root.attributes).toMatchObject({ country: 'JP', 'doc-number': 'H0100001', kind: 'A', status: 'n' });
    expect(root.attributes).not.toHaveProperty('date-publ');
    expect(page.attributes).toMatchObject({
      file: 'page0003.tif',
      wi: '210',
      he: '297',
      pp: '3',
      orientation: 'landscape',
    });
  });
});

describe.each(BIBLIO_FORMS)('as %s', (biblio) => {
  it.each([
    ['CRLF', (sgml) => sgml.replaceAll('\n', '\r\n')],
    ['CR', (sgml) => sgml.replaceAll('\n', '\r')],
    ['spaces at the ends of lines', (sgml) => sgml.replaceAll('\n', '   \n')],
    ['NEL', (sgml) => sgml.replaceAll('\n', '\x85')],
    ['lower-case markup', (sgml) => sgml.replace(/<[^>]*>/g, (tag) => tag.toLowerCase())],
    ['a DOCTYPE', (sgml) => `<!DOCTYPE PATDOC PUBLIC "-//Example//DTD Patent//EN">\n${sgml}\n`],
  ])('%s changes nothing', (_, vary) => expect(st36(vary(SAMPLE), { biblio })).toEqual(st36(SAMPLE, { biblio })));

  it('any tags in any order give well-formed XML with every word', () => {
    const property = fc.property(sgmlSoup, ({ sgml, words }) => {
      const { xml } = st36(sgml, { biblio });
      return elementsOf(xml).length > 0 && words.every((word) => xml.includes(word));
    });
    fc.assert(property, { seed: 36, numRuns: 50 });
  });

  it('a fault that repeats is reported each time, so that it can be counted', () => {
    const { codes } = st36(patdoc('', `<SDOAB>${'&x; <Q>a</Q> '.repeat(40)}</Z>`), { biblio });
    expect(codes.filter((code) => code === 'sgml-unknown-entity')).toHaveLength(40);
    expect(codes.filter((code) => code === 'sgml-unknown-element')).toHaveLength(41);
  });
});
