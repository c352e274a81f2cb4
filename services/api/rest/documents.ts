import { z } from 'zod';
import { linkToNextPage, untilClosed } from './replies.ts';
import { asStored, documentSchema } from './result-schemas.ts';
import { named, pageOf, pageQuery } from './schemas.ts';
import { documentParam, type ReadingRoutes } from './scopes.ts';
import { passageSchema, queryOf, searchFields } from './search.ts';

const ORDERS = { job: 'in input order', collection: 'by office and number' };
// Widened, because `DocumentRecord` has more fields than the schema describes.
const entry: z.ZodType = documentSchema;
const hit: z.ZodType = named('ListedDocument', 'A document in a list, or one that a search has found', {
  ...documentSchema.shape,
  passages: z.array(passageSchema).optional().describe('In a search of text: one for each section'),
});

export const documentRoutes: ReadingRoutes = async (
  app,
  { at, noun, params, operation, results, resultRefOf, open },
) => {
  const listDocuments = operation('listDocuments', `List or search a ${noun}'s documents, ${ORDERS[noun]}`, {
    description: 'A search value may use * and ?, "phrases", AND, OR, NOT and parentheses. All parameters must hold.',
    querystring: pageQuery.extend(searchFields.shape),
    response: {
      200: pageOf(hit)
        .extend({ total: z.int().optional().describe('In a search: how many documents match in all') })
        .describe('One result page'),
    },
  });
  app.get(`${at}/documents`, { ...listDocuments, serializerCompiler: asStored }, async (request, reply) => {
    const { limit, cursor, ...fields } = request.query;
    const [ref, query] = [resultRefOf(request), queryOf(fields)];
    const page = await results.documents(request.owner, ref, query, { limit, cursor }, untilClosed(reply));
    linkToNextPage(reply, page.next);
    return page;
  });

  const getDocument = operation('getDocument', "Get one document's index entry", {
    params: params.extend(documentParam),
    response: { 200: entry },
  });
  app.get(`${at}/documents/:document`, { ...getDocument, serializerCompiler: asStored }, async (request) =>
    (await open(request)).document(request.params.document),
  );
};
