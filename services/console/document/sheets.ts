// A document's images as sheets to look at, laid out as in its PDF.
import type { Frame, Section } from '../../../libs/model/document/frame.ts';
import type { DocumentRecord } from '../../../libs/model/result/format.ts';
import { type Box, layOutPages, type Page } from '../../../libs/writers/pdf/pages.ts';
import { baseName } from '../wording.ts';

/** Upright, and measured in points. */
export interface Sheet {
  width: number;
  height: number;
  images: { name: string; box: Box }[];
  sections: Section[];
}

/** Where a prefix sets no flag, the name that an embedded image was given still tells this much. */
const BY_NAME: [start: string, Section][] = [
  ['imgaf', 'abstract-drawing'],
  ['imgf', 'drawings'],
  ['srep', 'search-report'],
];

function turned({ width, height, images, sections }: Sheet): Sheet {
  const turn = (box: Box): Box => ({
    left: height - box.top - box.height,
    top: box.left,
    width: box.height,
    height: box.width,
  });
  return { width: height, height: width, sections, images: images.map(({ name, box }) => ({ name, box: turn(box) })) };
}

type Image = { name: string; frame: Frame };

/** Previews come upright, so only their places are turned with the page. */
function sheetOf({ width, height, turns, images }: Page<Image>): Sheet {
  const flagged = images.flatMap(({ image }) => image.frame.sections);
  const named = BY_NAME.filter(([start]) => images[0]?.image.name.startsWith(start)).map(([, section]) => section);
  let sheet: Sheet = {
    width,
    height,
    images: images.map(({ image: { name }, box }) => ({ name, box })),
    sections: flagged.length > 0 ? flagged : named,
  };
  for (let turn = 0; turn < turns; turn++) sheet = turned(sheet);
  return sheet;
}

/** The frames of a facsimile share their page. An image from a text is a sheet by itself. */
export function sheetsOf({ files, form }: DocumentRecord): Sheet[] {
  const images = files.flatMap(({ path, image }) => (image ? { name: baseName(path), frame: image } : []));
  if (form === 'facsimile') return layOutPages(images).map(sheetOf);
  const alone = { frame: 0, pageWidthMm: null, pageHeightMm: null };
  return images.flatMap(({ name, frame }) => layOutPages([{ name, frame: { ...frame, ...alone } }])).map(sheetOf);
}

export const PIXELS_PER_POINT = 96 / 72;
