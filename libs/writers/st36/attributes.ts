import type { Node } from '../../model/text/tree.ts';
import { attr } from './xml.ts';

/** The attributes that the DTD gives an element, each with the form of its value. */
export type AttributeForms = Record<string, RegExp>;

export const ANY = /^/;
export const oneOf = (values: string): RegExp => new RegExp(`^(${values.replaceAll(' ', '|')})$`, 'i');

/** Copies the attributes that the DTD allows. Names and tokens take any case in SGML, and are written in lower case. */
export function copyAttributes(node: Node, forms: AttributeForms): string {
  let xml = '';
  for (const [upper, value] of node.attributes) {
    const name = upper.toLowerCase();
    const form = Object.hasOwn(forms, name) ? forms[name] : undefined;
    if (form?.test(value)) xml += attr(name, form === ANY ? value : value.toLowerCase());
  }
  return xml;
}
