import { showRevisions } from '../../codecs/sgml/revisions.ts';
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { child, createNode, type Node, type SgmlDocument } from '../../model/text/tree.ts';
import { linkClaims } from '../red-book/claim-references.ts';
import { USPTO } from '../red-book/dialect.ts';
import { separateRemarks } from '../red-book/names.ts';
import { add } from '../red-book/tree.ts';
import { Bibliography, isFrontPageGroup } from './bibliography.ts';
import { type Claim, type Expected, findClaims } from './claims.ts';
import { Codes } from './codes.ts';
import { type Field, fieldsOf, type Group, isTable, LINE_LENGTH, valueIn } from './fields.ts';
import { fitsCheckCharacter, isReissue, isUtilityPatent } from './number.ts';
import { findSplice } from './splice.ts';
import { isClaimsGroup, isTextGroup, Text } from './text.ts';

/** A name of four letters starts a group. Any text on its line is the group's first field. */
function groupsOf(fields: Field[], report: Report): Group[] {
  const groups: Group[] = [];
  if (fields[0]?.name !== 'PATN') {
    report('green-book-bad-line', 0, 'The patent does not start with PATN.');
    groups.push({ name: 'PATN', at: 0, fields: [] });
  }
  for (const field of fields) {
    const { name, value, at } = field;
    const isKnown = isTextGroup(name) || isFrontPageGroup(name);
    const startsGroup = isKnown || (name.length === 4 && value === '' && !isTable(name) && at > 0);
    if (startsGroup) groups.push({ name, at, fields: [] });
    if (!startsGroup || value) groups.at(-1)?.fields.push(isTextGroup(name) ? { ...field, name: 'PAL' } : field);
  }
  return groups;
}

/** Some real patents have another's abstract straight after their own, and then go on with their own text. */
function withoutSecondAbstract(groups: Group[], report: Report): Group[] {
  return groups.filter(({ name, at }, i) => {
    const isSecond = name === 'ABST' && groups[i - 1]?.name === 'ABST';
    if (isSecond) report('green-book-spliced', at, 'A second abstract follows the first, and was left out.');
    return !isSecond;
  });
}

const groupsBefore = (groups: Group[], end: number): Group[] =>
  groups.filter(({ at }) => at < end).map((group) => ({ ...group, fields: group.fields.filter(({ at }) => at < end) }));

/** One patent, as the tree that the Red Book would give. */
export function parseGreenBook(source: string, report: Report): SgmlDocument {
  const all = withoutSecondAbstract(groupsOf(fieldsOf(source, report), report), report);
  const front = all[0]?.fields ?? [];
  const wku = valueIn(front, 'WKU');
  if (!fitsCheckCharacter(wku))
    report('green-book-disagrees', 0, `The number ${wku} does not fit its check character.`);
  const expected: Expected = { count: Number(valueIn(front, 'NCL')) || 0, isReissue: isReissue(wku) };
  const splice = findSplice(all, expected, source);
  if (splice) report('green-book-spliced', splice.at, `${splice.sign}. The text from here on was left out.`);
  const groups = splice ? groupsBefore(all, splice.at) : all;

  const root = createNode(USPTO.rule('PATDOC'), 0, null);
  const codes = new Codes();
  const bibliography = new Bibliography(add(root, 'SDOBI', 0), codes, report);
  const text = new Text(root, codes, report);
  let claims: Claim[] = [];
  for (const group of groups) {
    const { name, at, fields } = group;
    const isKnown = isTextGroup(name) || isFrontPageGroup(name);
    const isPastFrontPage = child(root, 'SDODE') !== undefined || child(root, 'SDOCL') !== undefined;
    if (!isKnown) report('green-book-unknown-field', at, `The group ${name} is unknown.`);
    if (isClaimsGroup(name)) {
      const found = findClaims(fields, expected);
      text.readClaims(group, found);
      claims = claims.concat(found.claims);
    } else if (isTextGroup(name) || (!isKnown && isPastFrontPage)) text.readParagraphs(group);
    else bibliography.read(group);
  }

  if (!splice) {
    const last = groups.at(-1) as Group;
    const lacksClaims = claims.every(({ number }) => number < expected.count) && expected.count > 0;
    if (isCutShort(root, last, lacksClaims, wku, source)) {
      report('sgml-cut-short', source.length, `The patent stops within ${last.name}.`);
    } else if (isMiscounted(claims, expected)) {
      const detail = `The patent states ${expected.count} claims, and has ${claims.length}.`;
      report('green-book-disagrees', source.length, detail);
    }
  }
  if (codes.isRevised) showRevisions(root, report);
  separateRemarks(root);
  linkClaims(root);
  return { grammar: USPTO, root, changes: [], images: [] };
}

/** A reissue also prints the claims that it cancels, which it does not count. */
function isMiscounted({ length }: Claim[], { count, isReissue }: Expected): boolean {
  return length > 0 && count > 0 && (isReissue ? length < count : length !== count);
}

/** A patent has no end mark, so only what it says of itself shows that it is whole. Some files have front pages only. */
function isCutShort(root: Node, last: Group, lacksClaims: boolean, wku: string, source: string): boolean {
  const field = last.fields.at(-1);
  const endsSentence = field !== undefined && (isTable(field.name) || /[.#][\s"')\]]*$/.test(field.value.slice(-9)));
  if (child(root, 'SDOCL')) {
    const stopsInClaim = !endsSentence || field?.name === 'NUM';
    const stopsInLine = !/[\0\n\r\x1a\x85] *$/.test(source.slice(-LINE_LENGTH));
    // Any one of the three signs also occurs in whole patents.
    return isClaimsGroup(last.name) && [lacksClaims, stopsInClaim, stopsInLine].filter(Boolean).length > 1;
  }
  if (child(root, 'SDODE')) return lacksClaims;
  // Only a utility patent always has an abstract after its front page.
  return isTextGroup(last.name) ? !endsSentence : isUtilityPatent(wku);
}
