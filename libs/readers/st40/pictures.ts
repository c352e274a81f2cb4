import { readTiff, type TiffPage, whyNotBilevel } from '../../codecs/tiff/read.ts';
import type { Picture } from '../../model/document/document.ts';
import type { Frame, Section } from '../../model/document/frame.ts';
import { checkIdentity, frameOf, isWhole, keep, withImage, withListedSections } from '../pictures.ts';
import type { Reading } from '../reader.ts';
import { headerFor } from '../st33/header.ts';
import { st33Date, st33Frame, st33Identity } from '../st33/prefix.ts';
import { asciiHeaderIn, headerIn } from '../st33/tiff-headers.ts';
import { sectionsListed } from './disc-index.ts';

export const NO_FRAME: Readonly<Frame> = {
  page: 0,
  frame: 0,
  width: 0,
  height: 0,
  dpi: null,
  rotation: 1,
  widthMm: null,
  heightMm: null,
  x: null,
  y: null,
  pageWidthMm: null,
  pageHeightMm: null,
  sections: [],
};

/** Whether tag 270 can number the pages: its values must all differ, and begin at `start` if that is known. */
function tagsNumber(pages: (TiffPage | null)[], start: number | null): boolean {
  const places = pages.flatMap((page) => (page ? [page.place] : []));
  const distinct = new Set(places.flatMap((place) => (place ? [`${place.page}.${place.frame}`] : [])));
  return distinct.size === places.length && (start === null || places[0]?.page === start);
}

export async function tiffPictures({ component, identity, data, report, nextPage }: Reading): Promise<Picture[]> {
  const { page: listedPage = 0, frame = 0, sections = [] } = component.listed ?? {};
  const listed = (index: number): Frame => ({
    ...NO_FRAME,
    page: (listedPage || nextPage) + index,
    frame,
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
  const headers = pages.map(headerIn);
  const named = pages.flatMap((page, index) => [page?.identity, headers[index] && st33Identity(headers[index])]);
  checkIdentity(named, identity, report);
  // One line of an index cannot say which of several pages holds which sub-document, but a line for each can.
  const lines = component.listed?.lines ?? [];
  const flags = new Map(lines.length > 1 ? lines.map((line) => [Number(line.page), Number(line.sections)]) : []);
  const sectionsOf = (page: number): Section[] => sectionsListed(flags.get(page) ?? 0);
  const byTags = tagsNumber(pages, listedPage || (component.listed?.lines?.length ? nextPage : null));
  return (pages.length > 0 ? pages : [null]).map((page, index) => {
    if (!page) return picture(index);
    const own = headers[index];
    const stated = {
      ...listed(index),
      ...(byTags && (pages.length > 1 || frame === 0) && page.place),
      ...(pages.length > 1 && { sections: sectionsOf(listed(index).page) }),
    };
    const placed = frameOf(page, own ? withListedSections(st33Frame(own), stated.sections) : stated);
    return withImage({ ...picture(index), frame: placed }, page, () => ({
      date: page.date ?? (own ? st33Date(own) : null),
      header: asciiHeaderIn(page) ?? headerFor(identity, placed, page.data.length),
      tags: page.tags,
    }));
  });
}
