// An element of a bibliography in the words that a front page prints.
import { lineOf } from '../../../libs/model/publication/text.ts';
import { isElement, select, type XmlElement } from '../../../libs/model/xml/tree.ts';

/** An office's own references and codes, which would read as part of the name or number beside them. */
const UNPRINTED =
  /^(iid|irf|registered-number|role|B7[13][678]EP|bnum|gazette-reference|psta|parent-status|child-doc)$/;
/** The USPTO writes these where it has no country. */
const NO_VALUE = /^(|unknown|omitted)$/;

function valuesIn(element: XmlElement): string[] {
  if (UNPRINTED.test(element.name)) return [];
  const fields = element.children.filter(isElement);
  if (fields.length > 0 && element.name !== 'othercit') return fields.flatMap(valuesIn);
  const text = lineOf(element);
  if (NO_VALUE.test(text)) return [];
  return [element.name === 'date' ? text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').replace(/(-00)+$/, '') : text];
}

export const printed = (element: XmlElement): string => valuesIn(element).join(' ');

/** The name and then the address. Both dialects have them in that order. */
export const printedParty = (party: XmlElement): string =>
  valuesIn(select(party, 'addressbook')[0] ?? party).join(', ');
