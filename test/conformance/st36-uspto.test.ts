// The USPTO's own ST.32 deliveries, read as one weekly file.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { convert } from '../../libs/index.ts';
import { recordsOf } from '../../libs/model/result/format.ts';
import { lacks, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { dtdFaults, lostWords, select, st36, valuesAt } from '../support/st36.ts';

const skip = lacks('shared', 'xmllint');
const files = skip ? [] : readdirSync(shared('real/uspto')).sort();
const source = (file: string) => readFileSync(shared(`real/uspto/${file}`), 'utf8');
const folder = scratchFolders();

describe.skipIf(skip)("the USPTO's grants", () => {
  let records;
  const xml = {};
  beforeAll(async () => {
    const [week, out] = [join(folder(), 'week.xml'), folder()];
    writeFileSync(week, files.map(source).join('\n'));
    await convert([week], out);
    records = recordsOf(readFileSync(join(out, 'documents.ndjson'), 'utf8'));
    for (const [i, { id }] of records.entries())
      xml[files[i]] = readFileSync(join(out, 'documents', id, `${id}.xml`), 'utf8');
  });

  it('are valid common elements, lacking only their image files', () => {
    expect(records.map(({ id, publicationDate }) => `${id} ${publicationDate}`)).toEqual([
      'US6336130B1 2002-01-01',
      'US6337117B1 2002-01-08',
      'US6442728B1 2002-08-27',
      'US6530116B2 2003-03-11',
      'USD0453058S1 2002-01-29',
      'USD0482841S1 2003-12-02',
    ]);
    for (const { diagnostics } of records) expect(diagnostics.map(({ code }) => code)).toEqual(['st36-image-absent']);
    expect(dtdFaults(Object.values(xml), folder())).toBe('');
  });

  it.each(files)('%s loses no word, and keeps its structure and images', (file) => {
    const sgml = source(file);
    expect(lostWords(sgml, xml[file].replace(/<!--.*?-->/g, ''))).toEqual([]);
    const count = (tags: string) => sgml.match(new RegExp(`<(${tags})[ >]`, 'g'))?.length ?? 0;
    const counterparts = {
      CLM: 'claim',
      CLREF: 'claim-ref',
      'B561|B562': 'citation',
      B721: 'inventor',
      B731: 'assignee',
      B310: 'priority-claim',
      entry: 'entry',
      math: 'maths/math',
      mo: 'mo',
      EMI: 'img',
    };
    for (const [tags, path] of Object.entries(counterparts))
      expect(select(xml[file], path), path).toHaveLength(count(tags));
    for (const [, name] of sgml.matchAll(/ FILE="([^"]+)"/g)) expect(xml[file]).toContain(name);
  });

  it('keep the padding of classes, the day 00 of citations, and related documents', () => {
    const design = xml['USD0453058.sgm'];
    expect(valuesAt(design, 'classification-locarno/main-classification')).toEqual(['0201']);
    expect(valuesAt(design, 'bibliographic-data/classification-national/further-classification')[0]).toBe(' D2700');
    expect(valuesAt(design, 'patcit/document-id/date')[0]).toBe('19380900');
    expect(valuesAt(design, 'continuation-in-part/relation/parent-doc/document-id/doc-number')).toEqual(['29/107998']);
  });

  it('use no element of either DTD that the parser does not know', () => {
    const dtds = ['024', '025xml'].map((version) =>
      readFileSync(shared(`schemas/st32-uspto/ST32-US-Grant-${version}.dtd`), 'latin1'),
    );
    const tags = [
      ...dtds
        .join('')
        .replace(/<!--.*?-->/gs, '')
        .matchAll(/<!ELEMENT\s+([\w-]+)/g),
    ].map(([, tag]) => tag);
    expect(tags.length).toBeGreaterThan(500);
    expect(tags.filter((tag) => st36(`<PDAT></PDAT><${tag}>`).codes.includes('sgml-unknown-element'))).toEqual([]);
  });
});
