import { child, childrenNamed, hasText, type Node, textOf } from '../../../model/text/tree.ts';
import { language } from '../language.ts';
import { element, optionalAttr, textElement } from '../xml.ts';
import { codeIn } from './codes.ts';
import { every } from './parties.ts';
import { documentIdElement, type FieldReader, type Write } from './reader.ts';
import { gazette } from './references.ts';

export const value: Write = (reader, node, name) => reader.optional(name, node);

export const languageCode: Write = (reader, node, name) => textElement(name, language(reader.text(node)));

export const dated: Write = (reader, node, name) => {
  const date = reader.optional('date', node, 'DATE');
  return date && element(name, date);
};

export const present: Write = (reader, node, name) => element(name, reader.text(node));

export const bulletin: Write = (reader, node) => (hasText(node) ? gazette(reader, node) : '');

export const announced: Write = (reader, node, name) =>
  hasText(node) ? element(name, reader.required('date', node, 'DATE') + gazette(reader, node)) : '';

/** This document, at the stage that the tag dates. The text is the number of the bulletin. */
export const stage: Write = (reader, node, name) => {
  const { office, number } = reader.publication;
  const date = reader.text(node, 'DATE');
  return (
    date && element(name, documentIdElement({ country: office, number, date }) + reader.optional('text', node, 'BNUM'))
  );
};

export const lapses: Write = (reader, b475, name) =>
  childrenNamed(b475, 'CTRY')
    .filter(hasText)
    .map((ctry) => {
      // EBD puts each date ahead of its state.
      const date = reader.text(reader.beside(ctry, b475.children[0]?.rule.name === 'CTRY' ? 1 : -1, 'DATE'));
      return element(name, documentIdElement({ country: reader.text(ctry), number: reader.publication.number, date }));
    })
    .join('');

export const conversions: Write = (reader, b244, name) =>
  childrenNamed(b244, 'CTRY')
    .map((ctry) => element(name, reader.required('date', b244, 'DATE') + reader.required('country', ctry)))
    .join('');

/** EBD 7.8.14: B245EP is 1 for a suspension, and higher for the causes of an interruption. */
export const halted: Write = (reader, b245, name, sequence) => {
  const isInterruption = Number(textOf(reader.all('B245EP')[0])) > 1;
  return isInterruption === (name === 'proceedings-interrupted') ? dated(reader, b245, name, sequence) : '';
};

/** EBD 7.6.5: B238 dates the decision on a request, and B004EP is 2 where that was a refusal. */
export const reestablished: Write = (reader, b238, name, sequence) =>
  codeIn(reader.all('B004EP')[0]) === 2 ? '' : dated(reader, b238, name, sequence);

export const regionalStates: Write = (reader, b840, name) => {
  const states = every(reader, 'country', b840, 'CTRY');
  const region = reader.publication.register;
  return states && element(name, element('region', textElement('country', region)) + states);
};

export const nationalStates: Write = (reader, b810, name) => {
  const states = every(reader, 'country', b810, 'CTRY');
  return states && element(name, states);
};

/** Each text under B154 or B155, with the attribute for the language that comes before it. */
function inLanguages(
  reader: FieldReader,
  group: Node | undefined,
  write: (text: Node, lang: string) => string,
): string {
  const heading = group?.rule.name;
  return childrenNamed(group, `${heading}2`)
    .map((text) => write(text, optionalAttr('lang', reader.language(reader.beside(text, -1, `${heading}1`)))))
    .join('');
}

/** A correction by WIPO ST.50 (EBD 6.3). */
export const republication: Write = (reader, b150, name) => {
  const codes = (reader.text(b150, 'B153').match(/\S+/g) ?? []).map((code) => textElement('inid-code', code)).join('');
  const modifications =
    (codes && element('modified-bibliography', codes)) +
    inLanguages(reader, child(b150, 'B155'), (text, lang) =>
      element('modified-part', reader.required('modified-part-name', text), lang),
    );
  const notes = inLanguages(reader, child(b150, 'B154'), (text, lang) =>
    textElement('republication-note', reader.text(text), lang),
  );
  const [b480] = reader.all('B480');
  return element(
    name,
    reader.optional('republication-code', b150, 'B151') +
      reader.optional('cancellation-date', b150, 'B152', 'DATE') +
      (modifications && element('modifications', modifications)) +
      (notes && element('republication-notes', notes)) +
      element('correction-notice', reader.required('date', b480, 'DATE') + gazette(reader, b480)),
  );
};
