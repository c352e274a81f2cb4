import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { ST32 } from '../../model/text/st32.ts';
import { append, attribute, type Change, child, createNode, type Node } from '../../model/text/tree.ts';
import { type Aside, asideOf, commentOn } from './asides.ts';
import { listChanges } from './changes.ts';
import { ASIDE, conform } from './conform.ts';
import { language } from './language.ts';
import { type Publication, rootId } from './publication.ts';
import { escapeText, optionalAttr, textElement } from './xml.ts';

const code = (text: string): string => escapeText(text.trim());
const languageCode = (text: string): string => escapeText(language(text));
const inText = (text: string): string => textElement('text', text);

/** The fields whose value is not copied as it stands. */
const VALUES: Record<string, (text: string) => string> = {
  DATE: code,
  CTRY: code,
  B051EP: languageCode,
  B1541: languageCode,
  B1551: languageCode,
  B250: languageCode,
  B251EP: languageCode,
  B260: languageCode,
  B541: languageCode,
  B862: languageCode,
  B009EP: (text) => text.split('\n').map(inText).join(''),
  B561: inText,
  B562: inText,
  B725EP: inText,
  DNUM: (text) => text && inText(text),
};

/** The node at a path of tags, made if it is not there. */
function findOrAdd(from: Node, ...path: string[]): Node {
  return path.reduce(
    (parent, name) => child(parent, name) ?? append(parent, createNode(ST32.rule(name), 0, parent)),
    from,
  );
}

/** Makes a bibliography ready for `writeSdobi`. B100's required tags, if absent, are filled from the root and the prefix. */
export function completeSdobi(sdobi: Node, changes: Change[], publication: Publication, report: Report): void {
  const headings = sdobi.children.filter(({ rule }) => rule.name === 'B100');
  const supply = (text: string, tag: string, ...within: string[]): void => {
    if (!headings.some((b100) => child(b100, tag))) findOrAdd(sdobi, 'B100', tag, ...within).text = text;
  };
  supply(publication.number, 'B110');
  supply(publication.kind, 'B130');
  supply(publication.recordDate, 'B140', 'DATE');
  supply(publication.office, 'B190');
  if (changes.length > 0) {
    const eptags = sdobi.children.flatMap((b000) => b000.children).filter(({ rule }) => rule.name === 'EPTAGS');
    if (!eptags.some((tags) => child(tags, 'B002EP'))) findOrAdd(sdobi, 'B000', 'EPTAGS', 'B002EP');
  }
  conform(sdobi, report);
}

const NO_CHANGES = { xml: '', ids: new Map<Node, string>() };
type Changes = typeof NO_CHANGES;

export function writeSdobi(sdobi: Node, changes: Change[], publication: Publication, asides: Aside[]): string {
  const listed = changes.length > 0 ? listChanges(changes, sdobi, rootId(publication)) : NO_CHANGES;
  const lang = optionalAttr('lang', language(attribute(sdobi, 'LA')) || publication.lang);
  return `<SDOBI${lang}>${writeChildren(sdobi, listed, asides)}</SDOBI>\n`;
}

function writeChildren(group: Node, changes: Changes, asides: Aside[]): string {
  let xml = '';
  for (const node of group.children) {
    const { rule } = node;
    if (rule === ASIDE) {
      const aside = asideOf(node.children[0] as Node, group);
      asides.push(aside);
      xml += commentOn(aside);
    } else if (rule.name === 'B002EP') {
      if (changes.xml) xml += `<B002EP>${changes.xml}</B002EP>`;
    } else {
      // B tags stay upper case, and their children become lower case.
      const tag = /^B\d/.test(rule.name) ? rule.name : rule.name.toLowerCase();
      const value = VALUES[rule.name] ?? escapeText;
      const content =
        rule.content === 'group' && node.text === '' ? writeChildren(node, changes, asides) : value(node.text);
      xml += `<${tag}${optionalAttr('id', changes.ids.get(node) ?? '')}>${content}</${tag}>`;
    }
  }
  return xml;
}
