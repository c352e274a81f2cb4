import { namesIn } from '../../../model/text/grammar.ts';
import { attribute, child, createNode, hasText, type Node, type SgmlDocument } from '../../../model/text/tree.ts';
import { type Aside, allText, lineOf } from '../asides.ts';
import { changedTag } from '../changes.ts';
import type { Publication } from '../publication.ts';
import { optionalAttr, textElement } from '../xml.ts';
import { meaningOf } from './codes.ts';
import { MAPPING } from './mapping.ts';
import { FieldReader } from './reader.ts';

const ROWS = MAPPING.map(([tags, path, count, write]) => {
  const steps = path.split('/');
  return { tags: namesIn(tags), wrappers: steps.slice(0, -1), name: steps.at(-1) as string, count, write };
});

/** ST.36's `bibliographic-data`. What has no common element is kept in its closing `text` elements. */
export function writeCommonElements(document: SgmlDocument, publication: Publication, asides: Aside[]): string {
  const sdobi = child(document.root, 'SDOBI') as Node;
  const reader = new FieldReader(sdobi, publication);
  const nothing = createNode(document.grammar.rule('#UNKNOWN'), 0, null);
  const open: string[] = [];
  let xml = '';
  const enter = (wrappers: string[]): void => {
    while (open.some((name, depth) => name !== wrappers[depth])) xml += `</${open.pop()}>\n`;
    for (const name of wrappers.slice(open.length)) {
      xml += `<${name}>\n`;
      open.push(name);
    }
  };

  for (const { tags, wrappers, name, count, write } of ROWS) {
    const nodes = tags.length === 1 ? reader.all(tags[0] as string) : tags.flatMap((tag) => reader.all(tag));
    const written: string[] = [];
    for (const node of count === '1' || count === '?' ? nodes.slice(0, 1) : nodes) {
      const item = write(reader, node, name, written.length + 1);
      if (item) written.push(item);
    }
    if (written.length === 0 && (count === '1' || count === '+')) written.push(write(reader, nothing, name, 1));
    if (written.length === 0) continue;
    enter(wrappers);
    xml += `${written.join('\n')}\n`;
  }
  enter([]);

  const notes = [...notesOn(document, publication), ...[...asides, ...restOf(reader, sdobi)].map(lineOf)];
  const closing = notes.map((note) => `${textElement('text', note)}\n`).join('');
  const attributes = optionalAttr('lang', publication.lang) + optionalAttr('country', publication.office);
  return `<bibliographic-data${attributes}>\n${xml}${closing}</bibliographic-data>\n`;
}

function* notesOn({ root, changes }: SgmlDocument, publication: Publication): Generator<string> {
  if (attribute(root, 'STATUS') && !publication.status) yield `PATDOC/@STATUS: ${attribute(root, 'STATUS')}`;
  for (const change of changes) {
    const stated = [...change.attributes].map(([name, value]) => `${name}=${value.toUpperCase()}`);
    yield `${changedTag(change)}/BCHG: ${stated.join(' ')}${change.original ? `: ${change.original}` : ''}`;
  }
}

/** Each value that was not taken, after its path from the nearest B tag: `B711[2]/IRF: P/N31E`. */
export function restOf(reader: FieldReader, group: Node, path = '', rest: Aside[] = []): Aside[] {
  const totals = new Map<string, number>();
  for (const { rule } of group.children) totals.set(rule.name, (totals.get(rule.name) ?? 0) + 1);
  const seen = new Map<string, number>();
  for (const node of group.children) {
    const { name, content } = node.rule;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    if (reader.taken.has(node)) continue;
    const step = totals.get(name) === 1 ? name : `${name}[${seen.get(name)}]`;
    // A B tag is unique, so its path starts with it, unless it is within one of several parties.
    const startsAfresh = path === '' || (/^B\d/.test(name) && !path.includes('['));
    const own = name[0] === '#' ? path || 'SDOBI' : startsAfresh ? step : `${path}/${step}`;
    if (content === 'empty') {
      if (/^(B\d|CITED)/.test(name)) rest.push({ path: own, text: '', at: node.at });
    } else if (node.text === '' && (content === 'group' || name === '#ASIDE')) restOf(reader, node, own, rest);
    else if (hasText(node)) {
      const meaning = meaningOf(node);
      rest.push({ path: own, text: allText(node).trimEnd() + (meaning && ` (${meaning})`), at: node.at });
    }
  }
  return rest;
}
