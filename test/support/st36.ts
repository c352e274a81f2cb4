import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { UNSTATED } from '../../libs/model/document/stated.ts';
import { textReader } from '../../libs/readers/readers.ts';
import { treeToSt36 } from '../../libs/writers/st36/from-tree.ts';
import { shared } from './needs.ts';

type Given = Partial<Parameters<typeof treeToSt36>[0]>;

/** One document through the parser and the writer, with what they reported. */
export function st36(sgml: string, given: Given = {}) {
  const reports: { code: string; at: number; detail: string }[] = [];
  const report = (code, at, detail) => void reports.push({ code, at, detail });
  const input = {
    tree: textReader(sgml).parse(sgml, report),
    identity: { office: '', number: '', kind: '' },
    stated: UNSTATED,
    images: [],
    biblio: 'sdobi' as const,
    ...given,
  };
  const result = treeToSt36(input, report);
  return { ...result, xml: result.xml.toString(), reports, codes: reports.map(({ code }) => code) };
}

/** An invented EP document around some bibliographic tags and sub-documents. */
export const patdoc = (tags: string, body = '', attributes = 'KIND=A1 DATE=19990106 STATUS=N') =>
  `<PATDOC CY=EP DNUM=9000001 ${attributes}><SDOBI LA=E>${tags}</SDOBI>${body}</PATDOC>`;

export interface XmlElement {
  name: string;
  path: string;
  attributes: Record<string, string>;
  /** All the text within it. */
  text: string;
  isLeaf: boolean;
}

/** Every element in document order. Throws unless the XML is well-formed. */
export function elementsOf(xml: string): XmlElement[] {
  const all: XmlElement[] = [];
  const open: XmlElement[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const parent = open.at(-1);
    if (parent) parent.isLeaf = false;
    const element = {
      name,
      path: `${parent?.path ?? ''}/${name}`,
      attributes: { ...attributes },
      text: '',
      isLeaf: true,
    };
    all.push(element);
    open.push(element);
  });
  parser.on('text', (text) => {
    for (const element of open) element.text += text;
  });
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return all;
}

export const select = (xml: string, pathEnd: string) =>
  elementsOf(xml).filter(({ path }) => path.endsWith(`/${pathEnd}`));
export const valuesAt = (xml: string, pathEnd: string) => select(xml, pathEnd).map(({ text }) => text);

/** xmllint's complaints about these documents, by the EPO's DTD. File `n.xml` is the nth of them. */
export function dtdFaults(documents: string[], folder: string): string {
  const files = documents.map((xml, i) => {
    // With the DOCTYPE, xmllint would also look for the DTD beside each file.
    writeFileSync(join(folder, `${i}.xml`), xml.replace(/<!DOCTYPE[^>]*>/, ''));
    return `${i}.xml`;
  });
  const dtd = shared('schemas/st36-epo/ep-patent-document-v1-5.dtd');
  const run = spawnSync('xmllint', ['--nonet', '--noout', '--dtdvalid', dtd, ...files], {
    cwd: folder,
    encoding: 'utf8',
  });
  return run.status === 0 ? '' : run.stderr.slice(0, 4000) || 'xmllint failed';
}

/** The runs of letters and digits in the text of SGML or XML, in lower case. Entity references separate words. */
export const wordsOf = (markup: string): string[] =>
  markup
    .replace(/<!DOCTYPE[^>[]*(\[[^\]]*\])?\s*>/i, ' ')
    .replace(/<!--|-->|<[/?]?[A-Za-z][^<>]*>|&#?\w+;|[^\0-\x7f]/g, ' ')
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? [];

/** The words that occur less often in the XML than in the source. A one-letter language code becomes two letters. */
export function lostWords(source: string, xml: string): string[] {
  const languages = [...xml.matchAll(/ lang="(\w+)"/g)].map(([, lang]) => lang as string);
  const left = new Map<string, number>();
  for (const word of [...wordsOf(xml), ...languages]) left.set(word, (left.get(word) ?? 0) + 1);
  return wordsOf(source).filter((word) => (left.set(word, (left.get(word) ?? 0) - 1).get(word) as number) < 0);
}

/** The blocks of markup in sections 6 and 7, each with the number in its caption, if it has one. */
export function ebdExamples() {
  const text = readFileSync(shared('standards/ebd-en.txt'), 'utf8');
  const sections = text.slice(text.lastIndexOf('\n6 Variable items'), text.lastIndexOf('\n8 General structure'));
  // A page break splits some examples.
  const joined = sections.replace(/```\s*```\n/g, '');
  return [...joined.matchAll(/```\n(.*?)```(?=\s*(?:(?:Example|Figure) \**(\d+))?)/gs)]
    .map(([, sgml, number]) => ({ sgml, number: Number(number) }))
    .filter(({ sgml }) => !sgml.includes('<!ELEMENT'));
}
