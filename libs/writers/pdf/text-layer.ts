import type { RecognisedPage, Turn } from '../../codecs/ocr/page.ts';
import type { HiddenText } from '../../codecs/pdf/hidden-text.ts';
import { groupBy } from '../../model/group.ts';

/** From the upright page to the stored image, both as unit squares, by how far the image was turned to be read. */
const TURNED_BACK: Record<Turn, string> = {
  0: '1 0 0 1 0 0',
  90: '0 1 -1 0 1 0',
  180: '-1 0 0 -1 1 1',
  270: '0 -1 1 0 0 1',
};
/** Text rendering mode 3 neither fills nor strokes. */
const INVISIBLE = '3 Tr';

/** The operators that lay a page's words over its image. They expect the image's own coordinates, a unit square. */
export function textLayer({ width, height, turn, words }: RecognisedPage, hidden: HiddenText): string {
  const shown = [...groupBy(words, ({ line }) => line).values()].flatMap((line) => {
    // A viewer takes words for one line only if they have one baseline and one size.
    const top = Math.min(...line.map((word) => word.top));
    const bottom = Math.max(top + 1, ...line.map((word) => word.bottom));
    return line.map(({ text, left, right }) =>
      hidden.show(text, left, height - bottom, Math.max(1, right - left), bottom - top),
    );
  });
  const scale = `${(1 / width).toFixed(9)} 0 0 ${(1 / height).toFixed(9)} 0 0`;
  return `${TURNED_BACK[turn]} cm ${scale} cm BT ${INVISIBLE}\n${shown.join('\n')}\nET`;
}
