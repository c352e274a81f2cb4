import { readTiff, whyNotBilevel } from '../../codecs/tiff/read.ts';
import type { Picture } from '../../model/document/document.ts';
import type { Frame } from '../../model/document/frame.ts';
import { frameOf, isWhole, keep } from '../pictures.ts';
import { Prefix } from '../prefix/prefix.ts';
import type { Reading } from '../reader.ts';
import { headerFor } from '../st33/header.ts';
import { ST33, ST33_SHAPE, st33Frame } from '../st33/prefix.ts';

const UNSTATED = { width: 0, height: 0, dpi: null, rotation: 1, widthMm: null, heightMm: null } as const;
const UNPLACED = { x: null, y: null, pageWidthMm: null, pageHeightMm: null } as const;

export async function tiffPictures({ component, identity, data, report, nextPage }: Reading): Promise<Picture[]> {
  const { page: listedPage = 0, frame = 0, sections = [] } = component.listed ?? {};
  const listed = (index: number): Frame => ({
    page: (listedPage || nextPage) + index,
    frame,
    ...UNSTATED,
    ...UNPLACED,
    sections,
  });
  const picture = (index: number): Picture => ({
    component,
    type: 'EMI',
    id: '',
    extension: 'tif',
    frame: listed(index),
  });
  if (!isWhole(component)) return [picture(0)];
  const obstacle = whyNotBilevel(data);
  if (obstacle) return [keep(picture(0), data, obstacle, report)];

  const pages = await readTiff(data, report);
  return (pages.length > 0 ? pages : [null]).map((page, index) => {
    if (!page) return picture(index);
    const own = page.header && new Prefix(ST33, Buffer.from(page.header));
    // One line of an index cannot say which of several pages holds which sub-document.
    const stated = pages.length > 1 ? { ...listed(index), sections: [] } : listed(index);
    const frame = frameOf(page, own && ST33_SHAPE.test(own.chars) ? st33Frame(own) : stated);
    const header = page.header ?? headerFor(identity, frame, page.data.length);
    return { ...picture(index), frame, image: { data: page.data, date: page.date, header } };
  });
}
