import type { Report } from '../../model/diagnostics/diagnostic.ts';
import type { Picture } from '../../model/document/document.ts';
import type { Frame, Section } from '../../model/document/frame.ts';
import { addUnder, groupBy } from '../../model/group.ts';
import { safeName } from '../../model/result/file.ts';
import { attribute, type Node } from '../../model/text/tree.ts';
import { attr, element, optionalAttr, serial } from './xml.ts';

/** A component of an ST.35 document other than its text. */
export interface ImageComponent extends Pick<Picture, 'type' | 'id' | 'names' | 'extension'> {
  frame: Frame | null;
  /** The sender's mark: R or M. */
  status?: string;
}

/** The `alt` of an image that the sender marked as a replacement or as missing. */
export const MARKS: Readonly<Record<string, string>> = { R: 'replacement', M: 'stand-in for a missing image' };

export const pageName = ({ page, frame }: Pick<Frame, 'page' | 'frame'>): string =>
  `page${serial(page)}${frame > 0 ? `-${serial(frame)}` : ''}`;

/** The EPO numbers images in five series. This is how each names its files and ids. */
const SERIES = {
  abstractDrawing: { file: 'imgaf', fileDigits: 3, id: 'iaf', idDigits: 2 },
  abstract: { file: 'imga', fileDigits: 4, id: 'ia', idDigits: 2 },
  body: { file: 'imgb', fileDigits: 4, id: 'ib', idDigits: 4 },
  drawings: { file: 'imgf', fileDigits: 4, id: 'if', idDigits: 4 },
  searchReport: { file: 'srep', fileDigits: 4, id: 'srep', idDigits: 4 },
};
const SERIES_NAME = /^(img(af|[abf])|srep|page)\d+\.tif$/i;
/** Names that a delivered file may not keep: those of the document's XML and PDF, and any that starts with . or -. */
const RESERVED_NAMES = /^[A-Z\d]+\.(xml|pdf)$|^[.-]|^$/i;

type Series = keyof typeof SERIES;

const SERIES_OF_SUBDOCUMENT: Record<string, Series> = { SDOAB: 'abstract', SDODR: 'drawings', SDOSR: 'searchReport' };

/** The first of a frame's sections in this order decides. */
const SERIES_OF_SECTION: [Section, Series][] = [
  ['abstract-drawing', 'abstractDrawing'],
  ['search-report', 'searchReport'],
  ['drawings', 'drawings'],
  ['abstract', 'abstract'],
];

/** A page that shows several sub-documents goes with the first of these. A front page goes with the abstract. */
const SUBDOCUMENT_OF_SECTION: [Section, Image['subdocument']][] = [
  ['bibliography', 'abstract'],
  ['abstract', 'abstract'],
  ['description', 'description'],
  ['claims', 'claims'],
  ['amendment', 'description'],
];

export interface Image {
  series: Series;
  id: string;
  file: string;
  /** In millimetres, or empty. */
  width: string;
  height: string;
  isTiff: boolean;
  isLandscape: boolean;
  alt: string;
  /** Only for an image that no tag refers to: its page number if it is a whole page, and the text that it follows. */
  page?: number;
  subdocument?: 'abstract' | 'description' | 'claims';
}

export interface Images {
  /** By tag. Those that are not embedded in the text are listed as drawings. */
  tagged: Map<Node, Image>;
  /** The components that no tag refers to. */
  untagged: Image[];
  /** The file name of each component. */
  files: string[];
  /** The tags that give a page and frame, and have no component. Another record may bring it. */
  absent: { name: string; page: number; frame: number }[];
}

export function millimetres(frame: Frame | null | undefined): { width: string; height: string } {
  if (!frame) return { width: '', height: '' };
  const size = (stated: number | null, pixels: number): string =>
    String(stated || (frame.dpi && pixels ? Math.round((pixels * 25.4) / frame.dpi) : ''));
  return { width: size(frame.widthMm, frame.width), height: size(frame.heightMm, frame.height) };
}

/** Whether the top of the picture is at the left or right edge of the page. */
export const isLandscape = (frame: Frame | null | undefined): boolean => frame?.rotation === 2 || frame?.rotation === 4;

export const orientation = (isLandscape: boolean): string => (isLandscape ? ' orientation="landscape"' : '');

/** An image that covers this share of the paper is a whole page. A frame within the margins covers less. */
const WHOLE_PAGE = 0.9;

/** The number of a whole page, or null. Where component ids only count up, the size tells a page from a frame. */
function pageOf(frame: Frame, type: string): number | null {
  if (frame.page > 0) return frame.frame === 0 ? frame.page : null;
  const { width, height } = millimetres(frame);
  const paper = (frame.pageWidthMm ?? 0) * (frame.pageHeightMm ?? 0);
  const fillsPaper = paper > 0 && Number(width) * Number(height) >= WHOLE_PAGE * paper;
  return type === 'EMI' && frame.frame > 0 && fillsPaper ? frame.frame : null;
}

/** A tag without a component still takes its number, so that one lost image renames no other. */
export function nameImages(tags: Node[], components: ImageComponent[], report: Report): Images {
  const images: Images = { tagged: new Map(), untagged: [], files: components.map(() => ''), absent: [] };
  if (tags.length + components.length === 0) return images;
  const counts = new Map<Series, number>();
  const name = (series: Series, index: number | undefined, tag?: Node): Image => {
    const component = components[index ?? -1];
    const [naming, count] = [SERIES[series], (counts.get(series) ?? 0) + 1];
    counts.set(series, count);
    const extension = component ? component.extension.replace(/[^a-z\d]/gi, '') || 'bin' : 'tif';
    const own = `${naming.file}${serial(count, naming.fileDigits)}.${extension}`;
    if (index !== undefined) images.files[index] ||= own;
    // An absent image keeps the name in its tag, unless a delivered image might get the same name.
    // Without an extension, FILE is the document's number, which all its images share (ST.32, paragraph 36).
    const given = /^\w[\w.-]*\.[a-z]\w*$/i.exec(attribute(tag, 'FILE'))?.[0] ?? own;
    const file = images.files[index ?? -1] ?? (components.length > 0 && SERIES_NAME.test(given) ? own : given);
    const size = millimetres(component?.frame);
    const [width, height] = [attribute(tag, 'WI') || size.width, attribute(tag, 'HE') || size.height];
    const alt = MARKS[component?.status ?? ''] ?? '';
    return {
      series,
      alt,
      id: naming.id + serial(count, naming.idDigits),
      file,
      width,
      height,
      isTiff: extension === 'tif',
      isLandscape: isLandscape(component?.frame),
    };
  };

  const matched = new Map([
    ...matchById(tags, components, 'EMI'),
    ...matchById(tags, components, 'RTI'),
    ...matchById(tags, components, 'GAI'),
    ...matchByName(tags, components),
  ]);
  // A delivered file that is not a TIFF keeps its name, which the text uses.
  const kept = new Set<string>();
  components.forEach(({ type, id, extension }, index) => {
    if (type !== 'FILE' || extension === 'tif') return;
    let file = safeName(id);
    while (kept.has(file.toUpperCase()) || RESERVED_NAMES.test(file)) file = `_${file}`;
    kept.add(file.toUpperCase());
    images.files[index] = file;
  });
  for (const tag of tags) images.tagged.set(tag, name(seriesOf(tag), matched.get(tag), tag));
  const absent = tags.filter((tag) => !matched.has(tag));
  for (const tag of absent) {
    const [, page, frame] = /^(\d+)\.(\d+)$/.exec(attribute(tag, 'ID')) ?? [];
    const name = (images.tagged.get(tag) as Image).file;
    if (page && tag.rule.name === 'EMI') images.absent.push({ name, page: Number(page), frame: Number(frame) });
  }
  if (absent[0]) {
    report('st36-image-absent', absent[0].at, `Images that the text refers to and the input lacks: ${absent.length}.`);
  }

  let unreferenced = 0;
  const taken = new Set(images.files);
  components.forEach(({ type, frame }, index) => {
    if (images.files[index]) return;
    const sections = frame?.sections ?? [];
    const page = frame && pageOf(frame, type);
    const isPage = frame !== null && page !== null;
    const series = SERIES_OF_SECTION.find(([section]) => sections.includes(section))?.[1] ?? 'body';
    const image = name(series, index);
    const subdocument = SUBDOCUMENT_OF_SECTION.find(([section]) => sections.includes(section))?.[1];
    // The prefix's flags describe the whole page, so they do not say where a drawing on that page belongs.
    if (isPage || series === 'body' || series === 'abstract')
      image.subdocument = subdocument ?? (isPage && series === 'body' ? 'description' : undefined);
    if (isPage) {
      const file = image.file.replace(/^\w+/, pageName({ page, frame: 0 }));
      if (image.subdocument && !taken.has(file)) images.files[index] = image.file = file;
      taken.add(image.file);
      image.page = page;
      image.alt = [`page ${page}`, ...sections, image.alt].filter(Boolean).join(', ');
    } else if (type === 'EMI' || type === 'RTI') unreferenced++;
    // An OCR component is text, and is not listed among the images.
    if (type !== 'OCR') images.untagged.push(image);
  });
  if (unreferenced > 0) report('st36-image-unreferenced', 0, `Images that no tag refers to: ${unreferenced}.`);
  return images;
}

/**
 * Matches tags to files that were delivered beside the text. In ST.32 one FILE may hold all of a document's images. A
 * tag then gets the image whose page and frame are its ID or, failing that, the next one in order, provided that there
 * are as many images as tags. A TIFF with the right page and frame also matches a tag that names no file.
 */
function matchByName(tags: Node[], components: ImageComponent[]): [Node, number][] {
  const pages = new Map<string, number[]>();
  const numbered = new Map<number, number>();
  components.forEach(({ names, frame }, index) => {
    if (names && frame?.frame) numbered.set(frame.page * FRAMES_PER_PAGE + frame.frame, index);
    for (const name of new Set(names?.map((name) => name.toUpperCase()))) addUnder(pages, name, index);
  });
  if (pages.size === 0) return [];
  const byFile = groupBy(tags, (tag) => attribute(tag, 'FILE').trim().toUpperCase());
  return [...byFile].flatMap(([file, alike]) =>
    alike.flatMap((tag, turn): [Node, number][] => {
      const own = pages.get(file);
      const byId = tag.rule.name === 'EMI' ? numbered.get(componentNumber(tag)) : undefined;
      if (byId !== undefined && (!own || own.includes(byId))) return [[tag, byId]];
      // An ID with a page and frame means part of a page, so it never stands for a whole file of several pages.
      const isWhole = own?.length === 1 || (alike.length === 1 && !attribute(tag, 'ID').includes('.'));
      const index = own?.length === alike.length ? own[turn] : isWhole ? own?.[0] : undefined;
      return index === undefined ? [] : [[tag, index]];
    }),
  );
}

function seriesOf(tag: Node): Series {
  if (attribute(tag, 'TI').toUpperCase() === 'AD') return 'abstractDrawing';
  let subdocument = tag;
  while (subdocument.parent?.parent) subdocument = subdocument.parent;
  return SERIES_OF_SUBDOCUMENT[subdocument.rule.name] ?? 'body';
}

/** Item 8 holds the page and then the frame, in four digits each. */
const FRAMES_PER_PAGE = 10_000;

/** `ID="16.1"` is component `00160001`. */
function componentNumber(tag: Node): number {
  const [, first, frame] = /^(\d+)(?:\.(\d+))?$/.exec(attribute(tag, 'ID')) ?? [];
  return frame === undefined ? Number(first) : Number(first) * FRAMES_PER_PAGE + Number(frame);
}

/** The index of the component of each tag of one type: by id or, where the components just count up, by order. */
function matchById(allTags: Node[], all: ImageComponent[], type: string): [Node, number][] {
  const tags = allTags.filter(({ rule }) => rule.name === type);
  const own = all.flatMap((component, index) => (component.type === type ? [{ index, id: Number(component.id) }] : []));
  const byId = new Map(own.toReversed().flatMap(({ id, index }) => (Number.isNaN(id) ? [] : [[id, index] as const])));
  const pairs = (indexOf: (tag: Node, position: number) => number | undefined): [Node, number][] =>
    tags.flatMap((tag, position): [Node, number][] => {
      const index = indexOf(tag, position);
      return index === undefined ? [] : [[tag, index]];
    });

  const named = pairs((tag) => byId.get(componentNumber(tag)));
  const found = new Set(named.map(([, index]) => index)).size;
  if (found === own.length) return named;
  const countsUp = own.every(({ id }) => id < FRAMES_PER_PAGE);
  const idsTellApart = found > 0 && byId.size === own.length;
  if (tags.length === own.length && (countsUp || !idsTellApart)) return pairs((_, position) => own[position]?.index);
  return countsUp ? pairs((_, position) => byId.get(position + 1)) : named;
}

const fileAndSize = ({ id, file, width, height }: Pick<Image, 'id' | 'file' | 'width' | 'height'>): string =>
  attr('id', id) + attr('file', file) + attr('wi', width) + attr('he', height);

/** Data that is neither TIFF nor JPEG is still in the form that ST.35 carried it in. */
const formatOf = ({ isTiff, file }: Image): string => (isTiff ? 'tif' : /\.jpe?g$/i.test(file) ? 'jpg' : 'st35');

export const img = (image: Image, content: string, more = ''): string =>
  element(
    'img',
    '',
    `${fileAndSize(image)} img-content="${content}" img-format="${formatOf(image)}"${orientation(image.isLandscape)}${optionalAttr('alt', image.alt)}${more}`,
  );

export const docPage = (page: Parameters<typeof fileAndSize>[0], more = ''): string =>
  element('doc-page', '', `${fileAndSize(page)} type="tif"${more}`);
