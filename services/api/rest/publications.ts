// The records that `unreel export` writes, streamed or one at a time.
import { z } from 'zod';
import { publicationIn, publicationsIn, readDocument } from '../../../libs/collection/export/documents.ts';
import { type Publication, publicationSchema } from '../../../libs/model/publication/schema.ts';
import { MANIFEST_PATH } from '../../../libs/model/result/format.ts';
import { inOrder, OUT_OF_ORDER } from './authority-file.ts';
import { asDownload, sendStream } from './replies.ts';
import { streamOf } from './schemas.ts';
import { documentParam, type ReadingRoutes } from './scopes.ts';

const JSON_LINES = 'application/x-ndjson';

const selectionSchema = z
  .strictObject({
    from: z.iso.date().optional().describe('Only what was published from this day on'),
    to: z.iso.date().optional().describe('Only what was published up to this day'),
    since: z.iso.date().optional().describe('Only what the office published, changed or deleted from this day on'),
  })
  .refine(inOrder, OUT_OF_ORDER);

async function* asLines(publications: AsyncIterable<Publication>): AsyncGenerator<string> {
  for await (const publication of publications) yield `${JSON.stringify(publication)}\n`;
}

export const publicationRoutes: ReadingRoutes = async (app, { at, params, operation, open }) => {
  const streamPublications = operation('streamPublications', 'Stream every publication with its text', {
    querystring: selectionSchema,
    response: { 200: streamOf(JSON_LINES, 'A line of JSON for each Publication') },
  });
  app.get(`${at}/publications`, streamPublications, async (request, reply) => {
    const { name, files, file } = await open(request);
    // Fails while an error can still be answered, if there is no such result.
    await file(MANIFEST_PATH);
    return sendStream(asDownload(reply, `${name}.jsonl`, JSON_LINES), () =>
      asLines(publicationsIn(files, request.query)),
    );
  });

  const getPublication = operation('getPublication', "Get one document's bibliography and text", {
    params: params.extend(documentParam),
    response: { 200: publicationSchema },
  });
  app.get(`${at}/documents/:document/publication`, getPublication, async (request) => {
    const result = await open(request);
    return publicationIn(await readDocument(await result.document(request.params.document), result.files));
  });
};
