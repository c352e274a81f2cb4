import { documentId } from '../../model/document/identity.ts';
import type { Writer } from '../writer.ts';

export const pdf: Writer = {
  wanted: (options) => options.pdf,
  async document({ identity, text }, { files }) {
    const images = files.flatMap(({ data, image }) => (image ? [{ tiff: data, frame: image }] : []));
    if (text || images.length === 0) return [];
    const { writePdf } = await import('./write.ts');
    const title = documentId(identity);
    return [{ name: `${title}.pdf`, data: await writePdf({ title, images }) }];
  },
};
