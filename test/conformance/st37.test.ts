import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Definition } from '../../libs/writers/st37/definition.ts';
import type { Entry } from '../../libs/writers/st37/entry.ts';
import { entriesIn, written } from '../support/authority.ts';
import { lacks, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';

const scratch = scratchFolders();

const bare: Entry = { office: 'EP', number: '0000001', kind: '', date: null };
const full: Entry = {
  office: 'EP',
  number: '0000002',
  kind: 'A1',
  date: '1978-12-20',
  exception: 'R',
  application: { office: 'EP', number: '78200013.7', date: '1978-06-01' },
  priorities: [
    { office: 'DD', number: 'WP <1> & 2', date: '1977-06-02' },
    { office: 'US', number: '', date: '1977-06-03' },
    { office: '', number: '3', date: null },
  ],
  searchable: { abstract: ['en', 'de'], description: [], claims: [''] },
};
const notes: Partial<Definition> = {
  update: 'differential',
  split: 'year',
  comments: new Set(['Invented & <odd>']),
  kinds: new Map([['A1', 'An application']]),
};
const CASES: [string, Entry[], Partial<Definition>][] = [
  ['only what is required', [bare], {}],
  ['every element', [bare, full], notes],
  [
    'filings that lack parts',
    [{ ...full, application: { office: '', number: '1', date: null }, priorities: full.priorities?.slice(2) }],
    {},
  ],
];

const standard = () => readFileSync(shared('standards/st37-fr.txt'), 'utf8');

/** Annex III as printed, less its scanning errors, over ST.96 6.0 in place of the 8.0 that it names. */
function annexIII() {
  const text = standard();
  const st96 = (name: string) => pathToFileURL(shared(`schemas/st96/${name}_V6_0.xsd`)).href;
  return text
    .slice(text.indexOf('<xsd:schema '), text.indexOf('</xsd:schema>') + '</xsd:schema>'.length)
    .replaceAll('```', '')
    .replace(/<xsd:annotation>[\s\S]*?<\/xsd:annotation>/g, '')
    .replace(/^>$/m, '')
    .replace(/"(?:afx|patafp):/g, '"afp:')
    .replace(/<\/xsd:restriction>\s*<\/xsd:simpleType>\s*<\/xsd:enumeration>/, '')
    .replace('PatentPublication_V8_0.xsd', st96('Patent'))
    .replace('PatentPublication_V8_0_Common.xsd', st96('Common'));
}

function xmllint(xml: string, ...options: string[]) {
  const { status, stderr } = spawnSync('xmllint', ['--nonet', '--noout', ...options, '-'], { input: xml });
  return status === 0 ? 'valid' : stderr.toString();
}

describe.skipIf(lacks('shared', 'xmllint'))('ST.37', () => {
  let schema = '';
  beforeAll(() => {
    schema = join(scratch(), 'annex-iii.xsd');
    writeFileSync(schema, annexIII());
  });
  const byDtd = (xml: string) => xmllint(xml, '--valid', '--path', shared('schemas/st37'));
  const bySchema = (xml: string) => xmllint(xml, '--schema', schema);

  test.each(CASES)("the DTD form with %s is valid against WIPO's DTD", (_, entries, more) => {
    expect(byDtd(written(entries, 'dtd', more))).toBe('valid');
  });

  test.each(CASES)('the XSD form with %s is valid against Annex III', (_, entries, more) => {
    expect(bySchema(written(entries, 'xsd', more))).toBe('valid');
  });

  test('both validators do refuse a wrong file', () => {
    expect(byDtd(written([full], 'dtd').replace('<country>EP</country>', ''))).toContain('validity error');
    expect(bySchema(written([full], 'xsd').replaceAll('>X<', '>R<'))).toContain('validity error');
  });

  test("Annex II's examples are read as they are printed", async () => {
    const [minimal = '', optional = ''] = standard().match(/^\.\.\.\n(?:.*<CRLF>\n)+/gm) ?? [];
    expect(await entriesIn(minimal)).toHaveLength(5);
    expect((await entriesIn(minimal))[1]).toEqual({ office: 'UA', number: '1', kind: 'U', date: '1995-06-30' });
    const entries = await entriesIn(optional);
    expect(entries.map(({ date, exception, searchable }) => [date, exception, searchable?.abstract])).toEqual([
      ['2011-09-07', 'W', []],
      ['2011-09-07', 'M', ['en']],
      ['2013-01-02', 'P', []],
      ['2015-12-02', undefined, ['en', 'fr', 'de']],
    ]);
  });
});
