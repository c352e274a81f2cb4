// The samples are real publications turned back into SGML, so the EPO's own XML is the right answer.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { convert } from '../../libs/index.ts';
import { recordsOf } from '../../libs/model/result/format.ts';
import { lacks, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { dtdFaults, elementsOf, lostWords, select, type XmlElement } from '../support/st36.ts';

const skip = lacks('shared', 'xmllint');
const ids = skip ? [] : readdirSync(shared('real/epo-xml')).map((file) => file.replace('.xml', ''));
const folder = scratchFolders();
const FULL_TEXT = ['st35/EP1667425A1.aws', 'st35/full-text.aws'];

async function documentsOf(samples: string[], biblio: 'sdobi' | 'ice') {
  const out = folder();
  await convert(
    samples.map((name) => shared(`samples/${name}`)),
    out,
    { biblio },
  );
  const records = recordsOf(readFileSync(join(out, 'documents.ndjson'), 'utf8'));
  const xmlOf = ({ files }) => readFileSync(join(out, files.find(({ path }) => path.endsWith('.xml')).path), 'utf8');
  return new Map(records.map((record) => [record.id, { record, xml: xmlOf(record) }]));
}

/** The EPO's XML, less what the samples leave out of it and a `style` that a browser put in one file. */
const published = (id: string) =>
  readFileSync(shared(`real/epo-xml/${id}.xml`), 'utf8')
    .replace(/&(?!#?\w+;)/g, '&amp;')
    .replace(/<style [^>]*>|<!--.*?-->|<\?(?!xml).*?\?>/gs, '')
    .replace(/<(B510EP|B452EP|B848EP|ep-reference-list|table|math)\b[ >].*?<\/\1>/gs, '');

/** Some of the EPO's files were indented afterwards, so an element with only white space counts as empty. */
const bibliography = (elements: XmlElement[]) =>
  elements
    .filter(({ path, isLeaf }) => isLeaf && path.includes('/SDOBI/'))
    .map(({ path, text }) => [path, text.trim() && text]);

const outline = (elements: XmlElement[]) =>
  elements
    .filter(({ name, text }) => /^(p|heading|claim|li|dt|dd|sub|sup)$/.test(name) && text.trim())
    .map(({ name, text }) => [name, text.replace(/\s+/g, '')]);

const parts = (elements: XmlElement[]) =>
  elements
    .filter(({ path }) => path.split('/').length === 3)
    .map(({ name, attributes }) => [name, attributes.id, attributes.lang]);

const pictures = (elements: XmlElement[]) =>
  elements
    .filter(({ name }) => name === 'img' || name === 'doc-page')
    .map(({ attributes: { file, wi, he } }) => [file, wi, he]);

describe.skipIf(skip)("the EPO's publications", () => {
  let tapes, week, common;
  beforeAll(async () => {
    tapes = await documentsOf(FULL_TEXT, 'sdobi');
    week = await documentsOf(['ebd/week.aws'], 'sdobi');
    common = await documentsOf(FULL_TEXT, 'ice');
  });

  it('are all 27 valid in either form, and converted without a diagnostic', () => {
    expect(ids).toHaveLength(27);
    for (const documents of [tapes, week, common]) {
      const all = ids.map((id) => documents.get(id));
      expect(all.flatMap(({ record }) => record.diagnostics)).toEqual([]);
      expect(
        dtdFaults(
          all.map(({ xml }) => xml),
          folder(),
        ),
      ).toBe('');
    }
  });

  it.each(ids)('%s has the values, text and images that the EPO published', (id) => {
    const theirs = elementsOf(published(id));
    const ours = elementsOf(tapes.get(id).xml);
    expect(bibliography(ours)).toEqual(bibliography(theirs));
    expect(bibliography(elementsOf(week.get(id).xml))).toEqual(bibliography(theirs));
    expect(parts(ours)).toEqual(parts(theirs));
    expect(outline(ours)).toEqual(outline(theirs));
    expect(pictures(ours)).toEqual(pictures(theirs));
    for (const name of ['lang', 'country', 'doc-number', 'kind', 'date-publ', 'status']) {
      expect(ours[0]?.attributes[name], name).toBe(theirs[0]?.attributes[name]);
    }
    expect(tapes.get(id).record.publicationDate.replaceAll('-', '')).toBe(theirs[0]?.attributes['date-publ']);
  });

  it.each(ids)('%s loses no word as common elements', (id) => {
    const { xml } = common.get(id);
    expect(select(xml, 'bibliographic-data')).toHaveLength(1);
    expect(lostWords(tapes.get(id).xml, xml)).toEqual([]);
  });

  it('enters a change under the day of the publication that it changes', async () => {
    const { record, xml } = (await documentsOf(['ebd/EP0851243A2.sgm'], 'sdobi')).get('EP0851243A2');
    expect(record.publicationDate).toBe('1998-07-01');
    const { id } = select(xml, 'B241')[0].attributes;
    expect(select(xml, 'ep-chg').map(({ attributes }) => attributes)).toEqual([
      { idref: id, btag: 'B241', date: '19990824', status: 'n' },
    ]);
    expect(dtdFaults([xml], folder())).toBe('');
  });
});
