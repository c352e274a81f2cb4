// Images within text.
import { refreshFields } from '../../codecs/sgml/field.ts';
import { imageMark } from '../../model/text/plain.ts';
import { attribute, child, type Node } from '../../model/text/tree.ts';
import { type Context, mayHold, outsideHighlights } from './context.ts';
import type { Flow } from './flow.ts';
import { type Image, img } from './images.ts';
import { keyOf } from './pointers.ts';
import { attr, element, escapeText } from './xml.ts';

/** By TI, by the tag or by the element around it: the `img-content`, and the element to wrap the image in. */
const TYPES = new Map(
  Object.entries({
    'CF CHEM-US': ['chem', 'chemistry'],
    'MF MATH-US': ['math', 'maths'],
    TB: ['table', 'tables'],
    'AD DR FG': ['drawing'],
    'DN SEQLST-US': ['dna'],
    CP: ['program-listing'],
    GR: ['graph'],
    PH: ['photograph'],
    'FF TX RTI GAI CUSTOM-CHARACTER': ['character'],
  }).flatMap(([keys, type]) => keys.split(' ').map((key) => [key, type] as const)),
);

export function typeOf(tag: Node): string[] | undefined {
  return (
    TYPES.get(attribute(tag, 'TI').toUpperCase()) ?? TYPES.get(tag.rule.name) ?? TYPES.get(tag.parent?.rule.name ?? '')
  );
}

/** Whether an image is part of a text or a value, and therefore not listed as a drawing. */
export function isEmbedded(tag: Node): boolean {
  for (let node = tag.parent; node; node = node.parent) {
    if (node.rule.content === 'field' || /^SDO(AB|DE|CL)$/.test(node.rule.name)) return true;
  }
  return false;
}

export class Embedded {
  private readonly images: Map<Node, Image>;
  private byId: Map<string, Node> | undefined;
  private repeats = 0;

  /** Sets each tag's FILE, so that `[image FILE]` can name it where the DTD allows no image. */
  constructor(images: Map<Node, Image>) {
    this.images = images;
    const holders = new Set<Node | null>();
    for (const [tag, { file }] of images) {
      tag.attributes = new Map(tag.attributes).set('FILE', file);
      holders.add(tag.parent);
    }
    for (const holder of holders) refreshFields(holder);
  }

  /** The tag itself or, for EMR, the one whose image it shows again. */
  original(tag: Node): Node {
    if (tag.rule.name !== 'EMR') return tag;
    const tags = (): Node[] => [...this.images.keys()].filter(({ rule }) => rule.name === 'EMI').reverse();
    this.byId ??= new Map(tags().map((emi) => [keyOf(attribute(emi, 'ID')), emi]));
    return this.byId.get(keyOf(attribute(tag, 'ID'))) ?? tag;
  }

  /** The `img`, or nothing if there is no such image. */
  element(tag: Node): string {
    const original = this.original(tag);
    const image = this.images.get(original);
    if (!image) return '';
    const [content = 'undefined'] = typeOf(original) ?? [];
    const id = original === tag ? image.id : `${image.id}-${++this.repeats}`;
    return img({ ...image, id }, content, content === 'character' ? ' inline="yes"' : '');
  }
}

/** The content of RTI and GAI is the text that the image stands in for. */
export const writeImage = (flow: Flow, tag: Node, context: Context): string =>
  pictureOf(flow, tag, context) + flow.within(tag.children, context);

export function pictureOf(flow: Flow, tag: Node, context: Context): string {
  const original = flow.images.original(tag);
  const xml = mayHold(context.host, 'img') && flow.images.element(tag);
  if (!xml) return escapeText(imageMark(original));
  const [content, wrapper = ''] = typeOf(original) ?? [];
  if (content === 'character') return outsideHighlights(context, xml);
  if (!mayHold(context.host, wrapper)) return outsideHighlights(context, `\n${xml}\n`);
  // The Red Book names a structure's ChemDraw file ahead of its image, and gives the two one id.
  const whole = tag.parent?.rule.name.endsWith('-US') ? tag.parent : undefined;
  const drawing = attribute(wrapper === 'chemistry' ? child(whole, 'CHEMCDX') : undefined, 'FILE');
  const chem = drawing && element('chem', '', `${attr('file', drawing)} chem-type="cdx"`);
  return outsideHighlights(context, `\n${flow.numbered(wrapper, chem + xml, whole)}\n`);
}

/** The DTD has a place for one file beside a structure's image, and none beside a formula's. */
export function writeCompanion(flow: Flow, tag: Node, context: Context): string {
  const isChem =
    tag.rule.name === 'CHEMCDX' && child(tag.parent ?? undefined, 'EMI') && mayHold(context.host, 'chemistry');
  return isChem ? '' : flow.setAside(tag, attribute(tag, 'FILE'));
}
