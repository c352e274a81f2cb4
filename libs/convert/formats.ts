import { TAPE_IMAGES } from '../media/tape/names.ts';
import { WRAPPERS } from '../media/wrappers.ts';
import type { FormatName } from '../model/result/format-name.ts';
import { READERS } from '../readers/readers.ts';

/** Every format that a manifest can name for an input. */
export const FORMATS: readonly FormatName[] = [...WRAPPERS, ...TAPE_IMAGES, ...READERS].flatMap(
  ({ name, label, noun }) => (name && label ? [{ name, label, noun }] : []),
);
