import type { XmlElement } from '../../model/xml/tree.ts';
import type { Attributes } from './element.ts';
import { attributeOf } from './source.ts';

/** The attributes that keep their names in ST.96, each with the values that the schema takes. */
export type AttributeForms = Record<string, RegExp>;

export const ANY = /./;
export const oneOf = (...values: string[]): RegExp => new RegExp(`^(${values.join('|')})$`);
export const listOf = (...values: string[]): RegExp => new RegExp(`^((${values.join('|')})(\\s+|$))+$`);

export function copied(node: XmlElement, forms: AttributeForms, prefix = ''): Attributes {
  const attributes: Attributes = {};
  for (const [name, form] of Object.entries(forms)) {
    if (form.test(attributeOf(node, name))) attributes[prefix + name] = attributeOf(node, name);
  }
  return attributes;
}
