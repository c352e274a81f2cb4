import { isTiff } from '../../codecs/tiff/read.ts';
import type { Span } from '../../model/bytes/span.ts';
import type { Picture } from '../../model/document/document.ts';
import type { RawComponent } from '../../model/document/raw-document.ts';
import { UNSTATED } from '../../model/document/stated.ts';
import type { Reader, Reading } from '../reader.ts';
import { st33Stated } from '../st33/stated.ts';
import { tiffHeaders } from '../st33/tiff-headers.ts';
import { NO_FRAME, tiffPictures } from '../st40/pictures.ts';

export const companionComponent = (spans: Span[], names: string[]): RawComponent => ({
  format: 'companion',
  records: [spans],
  sound: 1,
  names,
});

async function pictures(reading: Reading): Promise<Picture[]> {
  const { component, data, report } = reading;
  const [id = ''] = component.names ?? [];
  const extension = /\.(\w{1,8})$/.exec(id)?.[1]?.toLowerCase() ?? 'bin';
  const file = { component, type: 'FILE', id, extension, frame: NO_FRAME, names: component.names };
  // The text does not say where the image was printed, so it has a page number only if its own tags give one.
  if (isTiff(data))
    return (await tiffPictures({ ...reading, nextPage: 0 })).map((page) => ({
      ...page,
      type: file.type,
      id,
      names: file.names,
    }));
  if (!/^tiff?$/.test(extension)) return [{ ...file, kept: data }];
  report('record-damaged', 0, `The file ${id} has no TIFF header.`);
  return [{ ...file, extension: 'tif' }];
}

/** A file that was delivered beside the text that names it. */
export const companion: Reader = {
  component: {
    format: 'companion',
    pictures,
    stated(file) {
      const headers = tiffHeaders(file);
      const inTiff = headers.length > 0 ? st33Stated(headers, 'tag999').items : {};
      return { ...UNSTATED, items: { delivery: [{ file: file.names?.[0] ?? '' }], ...inTiff } };
    },
  },
};
