import type { Node } from '../../model/text/tree.ts';
import { attr } from './xml.ts';

/** The attributes that the DTD gives an element, each with the form of its value. */
export type AttributeForms = Record<string, RegExp>;

export const ANY = /^/;
export const NAME = /^[\w.-]+$/;
export const oneOf = (values: string): RegExp => new RegExp(`^(${values.replaceAll(' ', '|')})$`, 'i');

/** Copies the attributes that the DTD allows. Names and tokens take any case in SGML, and are written in lower case. */
export function copyAttributes(node: Node, forms: AttributeForms): string {
  let xml = '';
  for (const [upper, value] of node.attributes) {
    const name = upper.toLowerCase();
    const form = Object.hasOwn(forms, name) ? forms[name] : undefined;
    // SGML lets no two attributes share a value, so the Red Book has `fwnormal` and `fsnormal`.
    const token = form === ANY || form === NAME ? value : value.toLowerCase().replace(/^f[sw](?=normal)/, '');
    if (form?.test(token)) xml += attr(name, form === NAME ? token.toLowerCase() : token);
  }
  return xml;
}
