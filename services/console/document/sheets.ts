// A document's images as sheets to look at, laid out as in its PDF.
import type { Frame, Section } from '../../../libs/model/document/frame.ts';
import type { DocumentRecord, PartialFile } from '../../../libs/model/result/format.ts';
import { type Box, layOutPages, type Page } from '../../../libs/writers/pdf/pages.ts';
import { baseName } from '../wording.ts';

/** Upright, and measured in points. */
export interface Sheet {
  width: number;
  height: number;
  images: {
    /** Of the file that is shown: `imgf0002.partial.tif` for what can be read of a damaged image. */
    name: string;
    /** As the XML and the diagnostics name it: `imgf0002.tif`. */
    ownName: string;
    box: Box;
    /** Set if the image is damaged, and only its first rows are shown. */
    partial?: PartialFile;
  }[];
  sections: Section[];
}

/** If a prefix has no sub-document flags, the start of an image's file name still tells its section. */
const BY_NAME: [start: string, Section][] = [
  ['imgaf', 'abstract-drawing'],
  ['imgf', 'drawings'],
  ['srep', 'search-report'],
];

function turned(sheet: Sheet): Sheet {
  const { width, height, images } = sheet;
  const turn = (box: Box): Box => ({
    left: height - box.top - box.height,
    top: box.left,
    width: box.height,
    height: box.width,
  });
  return {
    ...sheet,
    width: height,
    height: width,
    images: images.map((image) => ({ ...image, box: turn(image.box) })),
  };
}

type Image = { name: string; frame: Frame; partial?: PartialFile };

/** The part of a damaged image's box that its readable rows fill. They start at whichever side its top is turned to. */
function shownPart({ image: { partial }, box, turns }: Page<Image>['images'][number]): Box {
  if (!partial) return box;
  const share = partial.rows / partial.of.height;
  const [width, height] = turns % 2 === 0 ? [box.width, box.height * share] : [box.width * share, box.height];
  const left = turns === 1 ? box.left + box.width - width : box.left;
  const top = turns === 2 ? box.top + box.height - height : box.top;
  return { left, top, width, height };
}

/** The service sends previews upright, so only their boxes have to be turned with the page. */
function sheetOf({ width, height, turns, images }: Page<Image>): Sheet {
  const flagged = images.flatMap(({ image }) => image.frame.sections);
  const named = BY_NAME.filter(([start]) => images[0]?.image.name.startsWith(start)).map(([, section]) => section);
  let sheet: Sheet = {
    width,
    height,
    images: images.map((placed) => {
      const { name, partial } = placed.image;
      return { name, ownName: name.replace('.partial.', '.'), partial, box: shownPart(placed) };
    }),
    sections: flagged.length > 0 ? flagged : named,
  };
  for (let turn = 0; turn < turns; turn++) sheet = turned(sheet);
  return sheet;
}

/** The frames of a facsimile share their page. An image from a text is a sheet by itself. */
export function sheetsOf({ files, partial = [], form }: DocumentRecord): Sheet[] {
  const images: Image[] = [
    ...files.flatMap(({ path, image }) => (image ? { name: baseName(path), frame: image } : [])),
    ...partial.map((file) => ({ name: baseName(file.path), frame: file.of, partial: file })),
  ];
  if (form === 'facsimile') return layOutPages(images).map(sheetOf);
  const alone = { frame: 0, pageWidthMm: null, pageHeightMm: null };
  // A damaged image takes its place among the others, by its name.
  if (partial.length > 0) images.sort((a, b) => a.name.localeCompare(b.name));
  return images.flatMap((image) => layOutPages([{ ...image, frame: { ...image.frame, ...alone } }])).map(sheetOf);
}

export const PIXELS_PER_POINT = 96 / 72;
