// Original file: proto/unreel/v1/unreel.proto

import type { Biblio as _unreel_v1_Biblio, Biblio__Output as _unreel_v1_Biblio__Output } from '../../unreel/v1/Biblio.ts';
import type { TiffTags as _unreel_v1_TiffTags, TiffTags__Output as _unreel_v1_TiffTags__Output } from '../../unreel/v1/TiffTags.ts';

export interface Options {
  'biblio'?: (_unreel_v1_Biblio);
  'pdf'?: (boolean);
  'tiffTags'?: (_unreel_v1_TiffTags);
  'encoding'?: (string);
  'ocr'?: (string);
}

export interface Options__Output {
  'biblio': (_unreel_v1_Biblio__Output);
  'pdf': (boolean);
  'tiffTags': (_unreel_v1_TiffTags__Output);
  'encoding': (string);
  'ocr': (string);
}
