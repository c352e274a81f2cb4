// Downloads of a single document.
import { posix } from 'node:path';
import pLimit from 'p-limit';
import { z } from 'zod';
import { type ZipEntry, zip } from '../../../libs/codecs/zip/write.ts';
import { SECTIONS } from '../../../libs/model/document/frame.ts';
import { documentId } from '../../../libs/model/document/identity.ts';
import { isPageName } from '../../../libs/model/document/ocr.ts';
import { wordsOfImages } from '../../../libs/writers/ocr/pages.ts';
import { absentImages } from '../../../libs/writers/pdf/absent.ts';
import { writePdf } from '../../../libs/writers/pdf/write.ts';
import { ApiError } from '../failure.ts';
import { asDownload, sendStream, untilClosed } from './replies.ts';
import { streamOf } from './schemas.ts';
import { documentParam, type ReadingRoutes } from './scopes.ts';

/** A PDF is made in memory. This allows about 5,000 pages. */
const MAX_PDF_MIB = 256;
const PDFS_AT_ONCE = 2;
const READS_AT_ONCE = 8;

export const documentFileRoutes: ReadingRoutes = async (app, { at, params, operation, open }) => {
  const inTurn = pLimit(PDFS_AT_ONCE);

  const getDocumentPdf = operation(
    'getDocumentPdf',
    "Download a document's page images, or those of one of its sub-documents, as a PDF",
    {
      params: params.extend(documentParam),
      querystring: z.strictObject({ section: z.enum(SECTIONS).optional().describe('Only the pages with this flag') }),
      response: { 200: streamOf('application/pdf', 'The pages, with their Group 4 streams unchanged') },
    },
  );
  app.get(`${at}/documents/:document/pdf`, getDocumentPdf, async (request, reply) => {
    const { section } = request.query;
    const signal = untilClosed(reply);
    const result = await open(request);
    const entry = await result.document(request.params.document);
    const folder = entry.files.map(({ path, image }) => ({
      name: posix.basename(path),
      image,
      bytes: () => result.whole(path),
    }));
    const isPage = (path: string): boolean => entry.form === 'facsimile' || isPageName(posix.basename(path));
    const all = entry.files.flatMap(({ image, ...file }) =>
      image && isPage(file.path) ? { ...file, frame: image } : [],
    );
    if (entry.form !== 'facsimile' && all.length === 0) {
      throw new ApiError('no-pages', `${entry.id} is text, and has no page images for a PDF.`);
    }
    const pages = new Set(all.flatMap(({ frame }) => (!section || frame.sections.includes(section) ? frame.page : [])));
    const wanted = all.filter(({ frame }) => pages.has(frame.page));
    if (wanted.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_PDF_MIB * 2 ** 20) {
      const advice = 'Ask for one section, or convert the input with the pdf option.';
      throw new ApiError('pdf-too-large', `The pages come to more than ${MAX_PDF_MIB} MiB. ${advice}`);
    }
    const pdf = await inTurn(async () => {
      const words = await wordsOfImages(folder);
      const images = await pLimit(READS_AT_ONCE).map(wanted, async ({ path, frame }) => {
        signal.throwIfAborted();
        return { tiff: await result.whole(path), frame, text: words.get(posix.basename(path)) };
      });
      return writePdf({ title: documentId(entry), images, absent: absentImages(entry, section), section });
    });
    return asDownload(reply, `${entry.id}${section ? `-${section}` : ''}.pdf`, 'application/pdf').send(pdf);
  });

  const getDocumentArchive = operation('getDocumentArchive', "Download one document's files as a ZIP", {
    params: params.extend(documentParam),
    response: {
      200: streamOf('application/zip', 'Its files, rejected bytes and partial images, with their paths in the result'),
    },
  });
  app.get(`${at}/documents/:document/archive`, getDocumentArchive, async (request, reply) => {
    const result = await open(request);
    const entry = await result.document(request.params.document);
    async function* entries(): AsyncGenerator<ZipEntry> {
      for (const { path } of [...entry.files, ...(entry.rejected ?? []), ...(entry.partial ?? [])]) {
        yield { path, content: await result.whole(path), compress: path.endsWith('.xml') };
      }
    }
    return sendStream(asDownload(reply, `${entry.id}.zip`, 'application/zip'), () => zip(entries(), new Date()));
  });
};
