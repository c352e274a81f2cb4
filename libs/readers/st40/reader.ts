import { UNSTATED } from '../../model/document/stated.ts';
import type { Reader } from '../reader.ts';
import { st33Stated } from '../st33/stated.ts';
import { tiffHeaders } from '../st33/tiff-headers.ts';
import { discDocuments } from './documents.ts';
import { discExtras, kindOf } from './kinds.ts';
import { discFiles } from './listing.ts';
import { tiffPictures } from './pictures.ts';

export const st40: Reader = {
  name: 'st40',
  label: 'ST.40',
  noun: 'page images',
  files: { kindOf, extras: discExtras, reserves: discFiles, claim: discDocuments },
  component: {
    format: 'tiff',
    pictures: tiffPictures,
    stated(tiff) {
      const headers = tiffHeaders(tiff);
      return headers.length > 0 ? st33Stated(headers, 'tag999') : UNSTATED;
    },
  },
};
