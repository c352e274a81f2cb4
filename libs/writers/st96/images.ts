import type { XmlElement } from '../../model/xml/tree.ts';
import { type Attributes, type Content, carried, complete, type Element, element } from './element.ts';
import { all, attributeOf, first } from './source.ts';
import { idOf, stated } from './values.ts';

const FORMATS: Record<string, string> = { tif: 'TIFF', jpg: 'JPEG' };
const ORIENTATIONS: Record<string, string> = { portrait: 'Portrait', landscape: 'Landscape' };
const CONTENTS = new Map([
  ['drawing', 'Drawing'],
  ['photograph', 'Photograph'],
  ['character', 'Character'],
  ['dna', 'DNA'],
  ['chem', 'Chemistry'],
  ['table', 'Table'],
  ['math', 'Maths'],
  ['program-listing', 'Program listing'],
  ['flowchart', 'Flow chart'],
  ['graph', 'Graph'],
  ['undefined', 'Undefined'],
]);

const lookUp = (table: Record<string, string>, key: string): string | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** The parts that an image and a page have in common. ST.96 has no format for data such as CGM. */
function partsOf(node: XmlElement): Record<'format' | 'file' | 'height' | 'width' | 'alt', Element | undefined> {
  const given = (name: string, characters: string | undefined, attributes?: Attributes): Element | undefined =>
    characters ? stated(name, characters, undefined, attributes) : undefined;
  const measure = (name: string, attribute: string): Element | undefined =>
    given(name, /^(\d+(?:\.\d+)?) ?(?:mm)?$/.exec(attributeOf(node, attribute))?.[1], { 'com:measureUnitCode': 'Mm' });
  const format = (attributeOf(node, 'img-format') || attributeOf(node, 'type')).toLowerCase();
  return {
    format: given('com:ImageFormatCategory', lookUp(FORMATS, format)),
    file: given('com:FileName', attributeOf(node, 'file')),
    height: measure('com:HeightMeasure', 'he'),
    width: measure('com:WidthMeasure', 'wi'),
    alt: given('com:Alt', attributeOf(node, 'alt')),
  };
}

const orientationOf = (node: XmlElement): Attributes => ({
  'com:orientationCategory': lookUp(ORIENTATIONS, attributeOf(node, 'orientation')),
});

export function image(
  img: XmlElement | undefined,
  name = 'com:Image',
  attributes: Attributes = {},
): Element | undefined {
  if (!img) return undefined;
  const { format, file, height, width, alt } = partsOf(img);
  return complete(name, [format, file, [height, width, alt, carried(img)]], {
    ...idOf(img),
    ...orientationOf(img),
    'com:imageContentCategory': CONTENTS.get(attributeOf(img, 'img-content')),
    'com:imageWrappingStyleCategory': attributeOf(img, 'inline') === 'yes' ? 'Inline' : undefined,
    ...attributes,
  });
}

/** The page images of a facsimile, or of one of its sections. */
export function pagesIn(holder: XmlElement): Element[] {
  return all(holder, 'doc-page').flatMap((page) => {
    const { format, file, height, width, alt } = partsOf(page);
    const attributes = {
      ...idOf(page),
      ...orientationOf(page),
      'pat:firstPageNumber': attributeOf(page, 'pp') || attributeOf(page, 'ppf') || undefined,
      'pat:lastPageNumber': attributeOf(page, 'ppl') || undefined,
    };
    return complete('pat:PageImage', [format, file, height, width, [alt, carried(page)]], attributes) ?? [];
  });
}

export function figuresIn(drawings: XmlElement): Content {
  return all(drawings, 'figure').map((figure) => {
    const number = stated('pat:FigureNumber', attributeOf(figure, 'figure-labels') || attributeOf(figure, 'num'));
    return complete('pat:Figure', [number, image(first(figure, 'img'))], idOf(figure));
  });
}

const FILE_FORMATS = {
  ...FORMATS,
  tiff: 'TIFF',
  pdf: 'PDF',
  xml: 'XML',
  txt: 'Text',
  cdx: 'CDX',
  mol: 'MOL',
  nb: 'NB',
};

/** A file that belongs to the publication but has no element of its own, such as a search report's page. */
export function externalDocument(file: string): Element | undefined {
  const format = lookUp(FILE_FORMATS, file.slice(file.lastIndexOf('.') + 1).toLowerCase());
  if (!format) return undefined;
  return element('com:ExternalDocument', [stated('com:FileName', file), stated('com:DocumentFormatCategory', format)]);
}
