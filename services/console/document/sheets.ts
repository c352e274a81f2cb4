// A document's images as sheets to look at, laid out as in its PDF.
import type { Frame, Section } from '../../../libs/model/document/frame.ts';
import type { DocumentRecord, PartialFile } from '../../../libs/model/result/format.ts';
import { type Box, layOutPages, type Page } from '../../../libs/writers/pdf/pages.ts';
import { baseName } from '../wording.ts';

/** Upright, and measured in points. */
export interface Sheet {
  width: number;
  height: number;
  images: { name: string; box: Box }[];
  sections: Section[];
  /** The damaged images on it, of which only the first rows are shown. */
  partial: PartialFile[];
}

/** Where a prefix sets no flag, the name that an embedded image was given still tells this much. */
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
  return { ...sheet, width: height, height: width, images: images.map(({ name, box }) => ({ name, box: turn(box) })) };
}

type Image = { name: string; frame: Frame; partial?: PartialFile };

/** The part of an image's box that its sound rows take. They start at the side to which its top is turned. */
function shownPart({ image: { partial }, box, turns }: Page<Image>['images'][number]): Box {
  if (!partial) return box;
  const share = partial.rows / partial.of.height;
  const [width, height] = turns % 2 === 0 ? [box.width, box.height * share] : [box.width * share, box.height];
  const left = turns === 1 ? box.left + box.width - width : box.left;
  const top = turns === 2 ? box.top + box.height - height : box.top;
  return { left, top, width, height };
}

/** Previews come upright, so only their places are turned with the page. */
function sheetOf({ width, height, turns, images }: Page<Image>): Sheet {
  const flagged = images.flatMap(({ image }) => image.frame.sections);
  const named = BY_NAME.filter(([start]) => images[0]?.image.name.startsWith(start)).map(([, section]) => section);
  let sheet: Sheet = {
    width,
    height,
    images: images.map((placed) => ({ name: placed.image.name, box: shownPart(placed) })),
    partial: images.flatMap(({ image }) => image.partial ?? []),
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
  return images.flatMap((image) => layOutPages([{ ...image, frame: { ...image.frame, ...alone } }])).map(sheetOf);
}

export const PIXELS_PER_POINT = 96 / 72;
