// The USPTO keys more than the name into a person's name: "Doe, Jr., deceased", or "Doe, executrix" and "by Jane".
import { child, createNode, type Node } from '../../model/text/tree.ts';
import { add, ruleOf } from './tree.ts';

/** Inventors, assignees, agents and examiners. */
const PARTY = /^B7(21|31|41|46|47)$/;
const SUFFIX = /^(?:[JS]r|I{1,3}|IV|VI{0,3}|\d(?:st|nd|rd|th)|Esq|Ph\.? ?D|M\.D)\.?$/i;
/** A comma, or the blank before a remark that is often keyed without one. */
const SEPARATOR = /\s*,\s*|\s+(?=(?:deceased|(?:co-?)?execut(?:or|rix)|administrat(?:or|rix)|n[eé]e)(?:[\s,]|$))/;
/** After these, a comma is part of the name: "Doe, Roe & Co.", "Berg, van der". */
const FIRM = /&|\b(?:Inc|Ltd|LLC|LLP|Co|Corp|P\.[AC])\b/;
const PARTICLES = /,\s*(?:(?:v[ao]n|de[nr]?|d[aiu]|l[ae]|te[nr]?)\s*)+$/i;

/** Leaves only names in SNM and FNM. A suffix moves to SFX, and any other words to DTXT. */
export function separateRemarks(root: Node): void {
  const visit = (node: Node): void => {
    if (PARTY.test(node.rule.name)) separate(node);
    else node.children.forEach(visit);
  };
  child(child(root, 'SDOBI'), 'B700')?.children.forEach(visit);
}

function separate(party: Node): void {
  const [surname, given] = [child(party, 'SNM'), child(party, 'FNM')];
  if (!surname || !given || FIRM.test(`${surname.text} ${given.text}`)) return;
  const rest = [...takeRemarks(surname), ...takeRemarks(given)];
  const suffixes = child(party, 'SFX') ? [] : rest.filter((words) => SUFFIX.test(words));
  let remarks = rest.filter((words) => !suffixes.includes(words)).join(', ');
  // Someone who acts for an inventor is printed as "by Jane Doe, executrix".
  if (isPlain(given) && given.text.startsWith('by ')) {
    setText(given, given.text.slice('by '.length));
    remarks = `by ${remarks}`.trim();
  }
  if (suffixes.length > 0) add(party, 'SFX', surname.at, suffixes.join(', '));
  if (remarks) party.children = [createNode(ruleOf('DTXT'), surname.at, party, remarks), ...party.children];
}

/** Cuts a name at its first separator, and returns the pieces after it. */
function takeRemarks(field: Node): string[] {
  const [name, ...rest] = field.text.trim().split(SEPARATOR);
  const remarks = rest.filter(Boolean);
  if (!name || remarks.length === 0 || !isPlain(field) || PARTICLES.test(field.text)) return [];
  setText(field, name);
  return remarks;
}

const isPlain = (field: Node): boolean => field.children.every(({ rule }) => rule.content === 'text');

function setText(field: Node, text: string): void {
  field.text = text;
  field.children = [];
}
