import type { DocumentFile, Writer } from '../writer.ts';
import { displacedTags, writePartialTiff, writeTiff } from './write.ts';

/** Each picture as a TIFF, or as it came where it is not interpreted. */
export const tiff: Writer = {
  document: ({ identity, pictures }, { options }) =>
    pictures.flatMap(({ file: name = '', image, partial, kept, frame, replaced }): DocumentFile[] => {
      if (partial) {
        const data = writePartialTiff(partial, identity, frame);
        return [{ name: name.replace(/(\.\w+)?$/, '.partial.tif'), data, partial: { rows: partial.rows, of: frame } }];
      }
      if (kept) return [{ name, data: kept, image: image && frame }];
      if (!image) return [];
      const whole = { ...image, identity, frame };
      const sourceTags = displacedTags(whole, options.tiffTags);
      const listed = sourceTags ? { ...frame, sourceTags } : frame;
      return [{ name, data: writeTiff(whole, options.tiffTags), image: replaced ? undefined : listed }];
    }),
};
