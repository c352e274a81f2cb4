import { groupBy } from '../../../model/group.ts';
import { child, childrenNamed, type Node } from '../../../model/text/tree.ts';
import { element, textElement } from '../xml.ts';
import type { FieldReader, Write } from './reader.ts';

/** Class symbols are laid out by position, so they keep their padding. */
const symbols = (reader: FieldReader, name: string, nodes: Node[]): string =>
  nodes.map((node) => textElement(name, reader.padded(node))).join('');

const mainAndFurther = (reader: FieldReader, main: Node | undefined, further: Node[]): string =>
  textElement('main-classification', reader.padded(main)) + symbols(reader, 'further-classification', further);

/** In a US design patent, B510 holds the Locarno class. A reissued one has no D in its number, but the class is all digits. */
const isDesign = ({ publication }: FieldReader, b510: Node): boolean =>
  publication.office === 'US' &&
  (publication.number[0] === 'D' || /^\s*\d[\d\s-]*$/.test(child(b510, 'B511')?.text ?? ''));

const editionAndClasses = (reader: FieldReader, b510: Node): string =>
  reader.required('edition', b510, 'B516') + mainAndFurther(reader, child(b510, 'B511'), childrenNamed(b510, 'B512'));

export const ipc: Write = (reader, b510, name) => {
  if (isDesign(reader, b510)) return '';
  const additional = childrenNamed(b510, 'B513').map((node) =>
    element('additional-info', textElement('p', reader.padded(node), ' num=""')),
  );
  const unlinked = symbols(reader, 'unlinked-indexing-code', childrenNamed(b510, 'B515'));
  const content = editionAndClasses(reader, b510) + additional.join('') + linkedCodes(reader, b510) + unlinked;
  return element(name, content + reader.optional('text', b510, 'B517EP'));
};

/** ST.8 gives the codes of one linked set the same qualifying character, which comes last. */
function linkedCodes(reader: FieldReader, b510: Node): string {
  const sets = groupBy(childrenNamed(b510, 'B514'), (code) => /\D$/.exec(code.text.trim())?.[0]);
  return [...sets.values()]
    .filter((set) => set.length > 1)
    .map((set) => {
      const main = symbols(reader, 'main-linked-indexing-code', set.slice(0, 1));
      return element('linked-indexing-code-group', main + symbols(reader, 'sub-linked-indexing-code', set.slice(1)));
    })
    .join('');
}

export const locarno: Write = (reader, b510, name) =>
  isDesign(reader, b510) ? element(name, editionAndClasses(reader, b510)) : '';

export const national: Write = (reader, b520, name) => {
  const country = textElement('country', reader.text(b520, 'B527') || reader.publication.office);
  const further = b520.children.filter(({ rule }) => rule.name === 'B522' || rule.name === 'B522US');
  return element(
    name,
    country + reader.optional('edition', b520, 'B526') + mainAndFurther(reader, child(b520, 'B521'), further),
  );
};

/** The classes of a field of search or a citation, which have no edition. */
export function bareClasses(reader: FieldReader, name: string, [main, ...further]: Node[]): string {
  if (!main) return '';
  const head = name === 'classification-ipc' ? '<edition/>' : textElement('country', reader.publication.office);
  return element(name, head + mainAndFurther(reader, main, further));
}

export const searchedClass: Write = (reader, node, name) => bareClasses(reader, name, [node]);
