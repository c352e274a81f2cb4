// Reads one page image the right way up.
import type { Frame, Rotation } from '../../model/document/frame.ts';
import type { Engine, Image } from './engine.ts';
import { type Greyscale, hangingWords } from './hanging.ts';
import { isSureWord, isWordlike, type RecognisedPage, type Turn, type Word } from './page.ts';

export type PageImage = Pick<Frame, 'width' | 'height' | 'dpi' | 'unequalDpi' | 'rotation'>;

/** Tesseract reads best at about this resolution, so coarser pages are enlarged to it. */
const BEST_DPI = 300;
/** A sheet of A2 at 300 dpi. */
const MOST_PIXELS = 36_000_000;
const TURN_OF_ROTATION: Record<Rotation, Turn> = { 1: 0, 2: 90, 3: 180, 4: 270 };
/** On a page that is the right way up, at least this share of the words is read with confidence, and from left to right. */
const UPRIGHT_SHARE = 0.5;
/** Another way up must give this many times the sure letters, and this many at least, to be preferred. */
const CLEAR_GAIN = 1.5;
const FEWEST_LETTERS = 30;

const lettersIn = (words: Word[]): number => words.reduce((sum, { text }) => sum + text.length, 0);

/** Tesseract also reads some text that runs up or down the page, but not in order. */
const isHorizontal = ({ left, right, top, bottom }: Word): boolean => right - left >= bottom - top;

const sureLetters = (words: Word[]): number =>
  lettersIn(words.filter((word) => isSureWord(word) && isHorizontal(word)));

interface Attempt {
  picture: Greyscale;
  turn: Turn;
  words: Word[];
}

function isLegible({ words }: Attempt): boolean {
  return sureLetters(words) >= UPRIGHT_SHARE * lettersIn(words.filter(isWordlike));
}

/** Most pages that were scanned sideways or upside down do not say so. They show it by being hard to read. */
async function uprightAttempt(readTurned: (turn: Turn) => Promise<Attempt>, stated: Turn): Promise<Attempt> {
  const asStated = await readTurned(stated);
  const found = asStated.words.filter(isWordlike);
  if (isLegible(asStated) || lettersIn(found) < FEWEST_LETTERS) return asStated;
  const isSideways = found.filter(isHorizontal).length < found.length / 2;
  for (const more of isSideways ? [90, 270] : [180]) {
    const turned = await readTurned(((stated + more) % 360) as Turn);
    const isBetter = sureLetters(turned.words) >= Math.max(FEWEST_LETTERS, CLEAR_GAIN * sureLetters(found));
    if (isBetter && isLegible(turned)) return turned;
  }
  return asStated;
}

/** `tiff` is any image that sharp reads. Rejects if the image is too large or the engine fails on it. */
export async function recognise(
  engine: Engine,
  tiff: Uint8Array,
  image: PageImage,
  signal?: AbortSignal,
): Promise<RecognisedPage> {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  const { across, down } = image.unequalDpi ?? { across: image.dpi ?? BEST_DPI, down: image.dpi ?? BEST_DPI };
  // Scanners that know no resolution write 72 or 96, which is no reason to enlarge a page.
  const isStated = Math.max(across, down) > 100;
  const dpi = isStated ? Math.max(across, down, BEST_DPI) : BEST_DPI;
  const [width, height] = isStated
    ? [Math.round((image.width * dpi) / across), Math.round((image.height * dpi) / down)]
    : [image.width, image.height];
  if (width * height > MOST_PIXELS) throw new Error(`The page has more than ${MOST_PIXELS / 1e6} million pixels.`);

  const read = async ({ pixels, width, height }: Greyscale, layout: Image['layout']): Promise<Word[]> => {
    const raw = sharp(pixels, { raw: { width, height, channels: 1 } });
    return engine.read(
      { png: await raw.toColourspace('b-w').png({ compressionLevel: 1 }).toBuffer(), dpi, layout },
      signal,
    );
  };

  async function readTurned(turn: Turn): Promise<Attempt> {
    const size = turn % 180 === 0 ? { width, height } : { width: height, height: width };
    const upright = sharp(tiff)
      .rotate(turn)
      .resize({ ...size, fit: 'fill' });
    const picture = { ...size, pixels: await upright.toColourspace('b-w').extractChannel(0).raw().toBuffer() };
    return { picture, turn, words: await read(picture, 'page') };
  }

  const { picture, turn, words } = await uprightAttempt(readTurned, TURN_OF_ROTATION[image.rotation]);
  const hanging = await hangingWords(picture, words, (sheet) => read(sheet, 'block'));
  const inLines = [...words, ...hanging].toSorted((a, b) => a.line - b.line || a.left - b.left);
  return { width: picture.width, height: picture.height, turn, words: inLines };
}
