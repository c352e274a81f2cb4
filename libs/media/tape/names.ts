import type { FormatName } from '../../model/result/format-name.ts';

export const TAPE_IMAGES: readonly FormatName[] = ['aws', 'het', 'simh', 'e11', 'tpc'].map((name) => ({
  name,
  label: name.toUpperCase(),
  noun: 'tape image',
}));
