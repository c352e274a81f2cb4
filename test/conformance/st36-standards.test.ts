// The examples in the standards, read from the standards, and the tables in the code against the DTDs.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { entity } from '../../libs/codecs/sgml/entities.ts';
import { parseSgml } from '../../libs/codecs/sgml/parse.ts';
import { BIBLIO_FORMS } from '../../libs/model/result/options.ts';
import { ST32 } from '../../libs/model/text/st32.ts';
import { type Node, textOf } from '../../libs/model/text/tree.ts';
import { lacks, shared } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { dtdFaults, ebdExamples, elementsOf, lostWords, select, st36, valuesAt } from '../support/st36.ts';

const folder = scratchFolders();
const read = (path: string) => readFileSync(shared(path), 'utf8');
const between = (text: string, from: string, to: string) => text.slice(text.lastIndexOf(from), text.lastIndexOf(to));

const example = (number: number) => ebdExamples().find((found) => found.number === number).sgml;

describe.skipIf(lacks('shared', 'xmllint'))("EBD's examples", () => {
  it.each(BIBLIO_FORMS)('are all valid as %s, with every word and every change', (biblio) => {
    const examples = ebdExamples();
    expect(examples.length).toBeGreaterThan(130);
    const documents = examples.map(({ sgml }) => {
      const { xml } = st36(sgml, { biblio });
      const text = sgml.replace(/<BCHG>( DATE[^>]*>)/g, '<BCHG$1');
      expect(lostWords(text, xml), sgml).toEqual([]);
      const changes = biblio === 'ice' ? (xml.match(/BCHG:/g) ?? []) : select(xml, 'ep-chg');
      expect(changes, sgml).toHaveLength(sgml.match(/<BCHG/g)?.length ?? 0);
      return xml;
    });
    expect(dtdFaults(documents, folder())).toBe('');
  });

  it.each([
    [5, undefined, '1994-10-19'],
    [6, 'D', null],
    [7, undefined, null],
    [9, 'D', null],
    [10, undefined, '1995-11-15'],
    [11, 'D', null],
    [22, undefined, '1997-11-26'],
  ])('example %i has the exception %s and the date %s', (number, exception, publicationDate) => {
    const { facts } = st36(example(number));
    expect([facts.exception, facts.publicationDate]).toEqual([exception, publicationDate]);
  });

  it('example 63 points each change at the nearest element that may have an id', () => {
    const elements = elementsOf(st36(example(63)).xml);
    const named = (id) => elements.find(({ attributes }) => attributes.id === id).name;
    const changes = elements.filter(({ name }) => name === 'ep-chg').map(({ attributes }) => attributes);
    expect(changes.map(({ btag, status, idref }) => [btag, status, named(idref)])).toEqual([
      ['B780', 'r', 'ep-patent-document'],
      ['B781', 'r', 'B781'],
      ['B787', 'd', 'B787'],
    ]);
  });

  it('use no tag, here or in table 6.1, that the parser does not know', () => {
    const table = between(read('standards/ebd-en.txt'), '\n6.1 Table of tags', '\n6.2 Item description');
    const tags = [...new Set(table.match(/(?<=\t)[A-Z][A-Z\d]+(?=\t)/g))];
    expect(tags.length).toBeGreaterThan(140);
    const sources = [...tags.map((tag) => `<${tag}>`), ...ebdExamples().map(({ sgml }) => sgml)];
    expect(sources.filter((sgml) => st36(sgml).codes.includes('sgml-unknown-element'))).toEqual([]);
  });

  it("may change any tag, and point at it exactly if the EPO's DTD gives it an id", () => {
    const dtd = read('schemas/st36-epo/ep-patent-document-v1-5.dtd').replace(/<!--.*?-->/gs, '');
    const withId = [...dtd.matchAll(/<!ATTLIST\s+(B\w+)[^>]*\sid\s+ID/g)].map(([, tag]) => tag);
    const tags = ST32.rules.map(({ name }) => name).filter((name) => /^B\d/.test(name) && name !== 'B002EP');
    const documents = tags.map((tag) => st36(`<${tag}><BCHG DATE=19990101 STATUS=D><ECHG></${tag}>`).xml);
    expect(tags.filter((tag, i) => documents[i].includes(`<${tag} id=`))).toEqual(
      tags.filter((tag) => withId.includes(tag)),
    );
    expect(dtdFaults(documents, folder())).toBe('');
  });
});

describe.skipIf(lacks('shared', 'xmllint'))("ST.35 Appendix 5's examples", () => {
  it.each(BIBLIO_FORMS)('are both valid as %s, with no text lost', (biblio) => {
    const examples = read('standards/st35-fr.txt').match(/<PATDOC FILE.*?(<\/PATDOC>|\n\.{6}\n)/gs);
    expect(examples).toHaveLength(2);
    const documents = examples.map((sgml) => st36(sgml, { biblio }).xml);
    expect(examples.flatMap((sgml, i) => lostWords(sgml, documents[i]))).toEqual([]);
    expect(dtdFaults(documents, folder())).toBe('');
    // PC continues its paragraph.
    expect(valuesAt(documents[1], 'abstract/p')).toHaveLength(1);
    expect(select(documents[1], 'p/chemistry/img')).toHaveLength(4);
  });
});

describe.skipIf(lacks('shared', 'osx'))('OpenSP', () => {
  it('supplies the same end tags and reads the same values in a week of EBD', () => {
    const files = [shared('schemas/ebd/prolog.sgm'), shared('samples/ebd/week-utf-8.sgm')];
    const env = { ...process.env, SP_CHARSET_FIXED: '1', SP_ENCODING: 'utf-8' };
    const xml = execFileSync('osx', ['-D', shared('schemas/ebd'), ...files], { env, encoding: 'utf8', stdio: 'pipe' });
    // This DTD leaves entities as their names in brackets.
    const resolved = xml
      .replace(/<BR\s*\/>|<BR\s*><\/BR\s*>/g, '\n')
      .replace(/\[(\w+) *\]/g, (whole, name) => (entity(name) ? `&#${entity(name).codePointAt(0)};` : whole));
    const theirs = elementsOf(resolved).filter(({ isLeaf }) => isLeaf);

    const leaves = (node: Node, path: string): string[][] =>
      node.rule.content === 'field' || node.children.length === 0
        ? [[path, textOf(node).trim()]]
        : node.children.flatMap((part) => leaves(part, `${path}/${part.rule.name}`));
    const documents = read('samples/ebd/week-utf-8.sgm').split(/(?=<PATDOC)/);
    const ours = documents.flatMap((sgml) => leaves(parseSgml(sgml, ST32, () => {}).root, '/EBD/PATDOC'));
    expect(ours.length).toBeGreaterThan(2000);
    expect(ours).toEqual(theirs.map(({ path, text }) => [path, text.trim()]));
  });

  it('has no ISO 8879 entity that we lack, and the same Greek letters', () => {
    const sets = '/usr/share/xml/entities/xml-iso-entities-8879.1986';
    const declared = readdirSync(sets)
      .filter((file) => file.endsWith('.ent'))
      .flatMap((file) =>
        [...readFileSync(`${sets}/${file}`, 'utf8').matchAll(/<!ENTITY\s+(\S+)\s+"&#x(\w+);"/g)].map(
          ([, name, code]) => ({ file, name, code }),
        ),
      );
    expect(declared.length).toBeGreaterThan(900);
    expect(declared.filter(({ name }) => entity(name) === null)).toEqual([]);
    const greek = declared.filter(({ file }) => /grk[12]/.test(file));
    expect(greek.map(({ name }) => entity(name))).toEqual(
      greek.map(({ code }) => String.fromCodePoint(Number(`0x${code}`))),
    );
  });
});
