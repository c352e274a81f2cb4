import type { DocumentFile, Writer } from '../writer.ts';
import { writeTiff } from './write.ts';

/** Each picture as a TIFF, or as it came where it is not interpreted. */
export const tiff: Writer = {
  document: ({ identity, pictures }, { options }) =>
    pictures.flatMap(({ file: name = '', image, kept, frame, replaced }): DocumentFile[] => {
      if (!image) return kept ? [{ name, data: kept }] : [];
      const data = writeTiff({ ...image, identity, frame }, options.tiffTags);
      return [{ name, data, image: replaced ? undefined : frame }];
    }),
};
