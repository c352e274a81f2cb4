import { showRevisions } from '../../codecs/sgml/revisions.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { child, createNode, type Node, type SgmlDocument } from '../../model/text/tree.ts';
import { linkClaims } from '../red-book/claim-references.ts';
import { USPTO } from '../red-book/dialect.ts';
import { add } from '../red-book/tree.ts';
import { Bibliography, isBibliographic, valueIn } from './bibliography.ts';
import { Codes } from './codes.ts';
import { type Field, fieldsOf, isTable } from './fields.ts';
import { fitsCheck, patentIn } from './number.ts';
import { isClaims, isText, Text } from './text.ts';

const LINE = 80;

interface Group {
  head: Field;
  fields: Field[];
}

/** A name of four letters starts a group. Any text on its line is the group's first field. */
function groupsOf(fields: Field[], report: Report): Group[] {
  const groups: Group[] = [];
  if (fields[0]?.name !== 'PATN') {
    report('green-book-bad-line', 0, 'The patent does not start with PATN.');
    groups.push({ head: { name: 'PATN', at: 0, value: '' }, fields: [] });
  }
  for (const field of fields) {
    const { name, value, at } = field;
    const isKnown = isText(name) || isBibliographic(name);
    const startsGroup = isKnown || (name.length === 4 && value === '' && !isTable(name) && at > 0);
    if (startsGroup) groups.push({ head: field, fields: [] });
    if (!startsGroup || value) groups.at(-1)?.fields.push(isText(name) ? { ...field, name: 'PAL' } : field);
  }
  return groups;
}

/** One patent, as the tree that the Red Book would give. */
export function parseGreenBook(source: string, report: Report): SgmlDocument {
  const root = createNode(USPTO.rule('PATDOC'), 0, null);
  const codes = new Codes();
  const bibliography = new Bibliography(add(root, 'SDOBI', 0), codes, report);
  const text = new Text(root, codes, report);
  const groups = groupsOf(fieldsOf(source, report), report);
  for (const { head, fields } of groups) {
    const { name, at } = head;
    const isPastFrontPage = child(root, 'SDODE') !== undefined || child(root, 'SDOCL') !== undefined;
    const isKnown = isText(name) || isBibliographic(name);
    if (!isKnown) report('green-book-unknown-field', at, `The group ${name} is unknown.`);
    if (isPastFrontPage && (name === 'INVT' || name === 'CLAS')) {
      report('green-book-bad-line', at, `${name} follows the text, so the start of another patent may be lost.`);
    }
    if (isText(name) || (!isKnown && isPastFrontPage)) text.read(head, fields);
    else bibliography.read(head, fields);
  }
  check(groups, root, text.claims, source, report);
  const claims = child(root, 'SDOCL');
  if (claims) linkClaims(claims);
  if (codes.isRevised) showRevisions(root, report);
  return { grammar: USPTO, root, changes: [], images: [] };
}

/** A patent has no end mark, so only what it says of itself shows that it is whole. Some files have front pages only. */
function check(groups: Group[], root: Node, claims: number, source: string, report: Report): void {
  const end = source.length;
  const front = groups[0]?.fields ?? [];
  const wku = valueIn(front, 'WKU');
  if (!fitsCheck(wku)) report('green-book-disagrees', 0, `The number ${wku} does not fit its check character.`);

  const stated = Number(valueIn(front, 'NCL'));
  const { head, fields } = groups.at(-1) as Group;
  const last = fields.at(-1);
  const endsSentence = last !== undefined && (isTable(last.name) || /[.#][\s"')\]]*$/.test(last.value.slice(-9)));
  const lacksClaims = stated > claims;
  const endsLine = /[\0\n\r\x1a\x85] *$/.test(source.slice(-LINE));
  const inClaim = !endsSentence || last?.name === 'NUM';
  let isCut: boolean;
  // Any one of the three signs also occurs in whole patents.
  if (child(root, 'SDOCL')) isCut = isClaims(head.name) && [lacksClaims, inClaim, !endsLine].filter(Boolean).length > 1;
  else if (child(root, 'SDODE')) isCut = lacksClaims;
  else isCut = isText(head.name) ? !endsSentence : patentIn(wku).kind === 'A';
  if (isCut) report('sgml-cut-short', end, `The patent stops within ${head.name}.`);
  else if (claims > 0 && lacksClaims) {
    report('green-book-disagrees', end, `The patent states ${stated} claims, and has ${claims}.`);
  }
}
