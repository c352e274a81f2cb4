import { documentId } from '../../model/document/identity.ts';
import { wordsOfImages } from '../ocr/pages.ts';
import { inFolder } from '../ocr/writer.ts';
import type { Writer } from '../writer.ts';
import { absentImages } from './absent.ts';

export const pdf: Writer = {
  wanted: (options) => options.pdf,
  async document({ identity, text, xml, facts }, { files, log, damage }) {
    const title = documentId(identity);
    const cameWithPdf = files.some(({ name }) => name === `${title}.pdf`);
    if (text || xml?.form === 'text' || cameWithPdf || !files.some(({ image }) => image)) return [];
    const words = await wordsOfImages(inFolder(files));
    const images = files.flatMap(({ name, data, image }) =>
      image ? { tiff: data, frame: image, text: words.get(name) } : [],
    );
    const { writePdf } = await import('./write.ts');
    const absent = absentImages({
      ...facts,
      files: files.flatMap(({ name, image, partial }) => (partial ? [] : { path: name, image })),
      partial: files.flatMap(({ partial }) => partial ?? []),
      damage: damage(),
      diagnostics: log.kept,
    });
    return [{ name: `${title}.pdf`, data: await writePdf({ title, images, absent }) }];
  },
};
