// Writes documents as ST.35 and ST.33 records, for tests, the benchmark and the bundled sample.
import { type Charset, encodeIn } from '../../libs/model/charset/ebcdic.ts';
import { SECTIONS, type Section } from '../../libs/model/document/frame.ts';
import { PREFIX_BYTES } from '../../libs/model/document/raw-document.ts';
import { encodePrefix } from '../../libs/readers/prefix/prefix.ts';
import { ST33 } from '../../libs/readers/st33/prefix.ts';
import { ST35 } from '../../libs/readers/st35/prefix.ts';

type Items<Layout> = Partial<Record<keyof Layout, string | number | null>>;

export interface Image {
  data: Uint8Array;
  width: number;
  height: number;
  sections?: Section[];
}

interface Named {
  office?: string;
  number: string;
  kind?: string;
}

export interface St35Document extends Named {
  /** A string must be within Latin-1; it is written in CP500 on an EBCDIC tape. */
  text?: string | Buffer;
  images?: (Image & { id?: string; items?: Items<typeof ST35> })[];
  items?: Items<typeof ST35>;
}

export interface St33Document extends Named {
  pages: (Image & { items?: Items<typeof ST33> })[];
  items?: Items<typeof ST33>;
}

export interface RecordOptions {
  charset?: Charset;
  /** The largest number of data bytes in one record. */
  maxData?: number;
}

function pieces(data: Uint8Array, size: number) {
  const count = Math.max(1, Math.ceil(data.length / size));
  return Array.from({ length: count }, (_, index) => data.subarray(index * size, (index + 1) * size));
}

const imageItems = ({ width, height, sections = [] }: Image, flags: number) => ({
  sections: SECTIONS.slice(0, flags)
    .map((section) => (sections.includes(section) ? '1' : '0'))
    .join(''),
  compression: 'M2',
  kFactor: 99,
  resolution: 12,
  heightMm: Math.round((height * 25.4) / 300),
  widthMm: Math.round((width * 25.4) / 300),
  pageHeightMm: 297,
  pageWidthMm: 210,
  height,
  width,
  rotation: 1,
  x: 0,
  y: 0,
});

export function st35Records(document: St35Document, { charset = 'ebcdic', maxData = 19_740 }: RecordOptions = {}) {
  const { office = 'EP', number, kind = 'A1', text, images = [] } = document;
  const components = images.map((image, index) => ({
    data: image.data,
    items: {
      ...imageItems(image, 8),
      componentType: 'EMI',
      componentId: image.id ?? `${String(index + 1).padStart(4, '0')}0001`,
      dataType: '4',
      bitOrder: 'M',
      ...image.items,
    } as Items<typeof ST35>,
  }));
  if (text !== undefined) {
    const data = typeof text === 'string' ? encodeIn(charset, text) : text;
    components.unshift({ data, items: { componentType: 'TXT', componentId: 1, dataType: 'T' } });
  }
  const documentRecords = components.reduce((sum, { data }) => sum + pieces(data, maxData).length, 0);
  return components.flatMap(({ data, items }) =>
    pieces(data, maxData).map((piece, index, all) => {
      const common = { office, kind, number: number.slice(-8), fullNumber: number, version: 'F2' };
      const lengths = { length: PREFIX_BYTES + piece.length, dataLength: piece.length };
      const counts = { sequence: index + 1, componentRecords: all.length, documentRecords };
      const made = { originatingOffice: office, productionDate: '19950621', status: 'N', componentStatus: 'N' };
      const values = { ...common, ...lengths, ...counts, ...made, ...document.items, ...items };
      return Buffer.concat([encodePrefix(ST35, values, charset), piece]);
    }),
  );
}

export function st33Records(document: St33Document, { charset = 'ebcdic', maxData = 19_740 }: RecordOptions = {}) {
  const { office = 'EP', number, kind = 'A1', pages } = document;
  return pages.flatMap((page, pageIndex) =>
    pieces(page.data, maxData).map((piece, index, all) => {
      const common = { office, kind, number: number.slice(-8), fullNumber: number, version: 'V20', dataType: 'I' };
      const lengths = { length: PREFIX_BYTES + piece.length, dataLength: piece.length, imageLength: page.data.length };
      const counts = { page: pageIndex + 1, frame: 0, sequence: index + 1, frameRecords: all.length };
      const totals = { pages: pages.length, lastFrame: 0, status: 'N', revisory: 0, originatingOffice: office };
      const dates = { shortDate: '950621', fullDate: '19950621', publicationDate: '19950524' };
      const values = { ...common, ...lengths, ...counts, ...totals, ...dates, ...imageItems(page, 7) };
      return Buffer.concat([encodePrefix(ST33, { ...values, ...document.items, ...page.items }, charset), piece]);
    }),
  );
}
