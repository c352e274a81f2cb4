import { expect, it } from 'vitest';
import { frameFor } from '../../../test/support/pictures.ts';
import type { Frame } from '../../model/document/frame.ts';
import { layOutPages } from './pages.ts';

const mm = (points: number) => Math.round((points * 25.4) / 72);

/** Each frame is 100 × 50 mm unless it says otherwise. */
const layOut = (...frames: Partial<Frame>[]) =>
  layOutPages(frames.map((frame) => ({ frame: frameFor({ width: 1000, height: 500 }, { dpi: 254, ...frame }) }))).map(
    (page) => ({
      ...page,
      size: [page.width, page.height].map(mm),
      boxes: page.images.map(({ box }) => [box.left, box.top, box.width, box.height].map(mm)),
    }),
  );

it.each<[Partial<Frame>, number[]]>([
  [{ widthMm: 7, heightMm: 7 }, [100, 50]],
  [{ dpi: null, widthMm: 200, heightMm: 100 }, [200, 100]],
  [{ dpi: null, heightMm: 20 }, [40, 20]],
  [{ dpi: null, pageWidthMm: 210, pageHeightMm: 297 }, [210, 105]],
  [{ dpi: null, widthMm: 0, heightMm: 0 }, [85, 42]],
])('sizes a whole page from %j', (frame, size) => {
  expect(layOut(frame)).toMatchObject([{ size }]);
});

it('puts a frame at its coordinates, and grows the sheet rather than crop it', () => {
  const frame = { frame: 1, x: 1500, y: 400, pageWidthMm: 210, pageHeightMm: 297 };
  expect(layOut(frame)).toMatchObject([{ size: [250, 297], boxes: [[150, 40, 100, 50]] }]);
});

it('stacks frames that have no coordinates', () => {
  expect(layOut({ frame: 1 }, { frame: 2 })[0].boxes.map(([, top]) => top)).toEqual([0, 50]);
});

it('turns the sheet with frames that agree, and a frame alone where they do not', () => {
  expect(layOut({ frame: 1, rotation: 2 }, { frame: 2, rotation: 2 })).toMatchObject([
    { turns: 1, images: [{ turns: 0 }, { turns: 0 }] },
  ]);
  expect(layOut({ frame: 1, rotation: 2 }, { frame: 2 })).toMatchObject([
    { turns: 0, images: [{ turns: 1 }, { turns: 0 }] },
  ]);
});

it('orders pages by number, and shows both copies of a repeated one', () => {
  expect(layOut({ page: 10 }, { page: 2 }, { page: 2 }).map(({ number }) => number)).toEqual([2, 2, 10]);
});
