import type { Reader } from '../reader.ts';
import { discDocuments } from './documents.ts';
import { discExtras, kindOf } from './kinds.ts';
import { tiffPictures } from './pictures.ts';

export const st40: Reader = {
  name: 'st40',
  label: 'ST.40',
  noun: 'page images',
  files: { kindOf, extras: discExtras, claim: discDocuments },
  component: { format: 'tiff', pictures: tiffPictures },
};
