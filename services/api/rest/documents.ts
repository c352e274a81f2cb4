import { z } from 'zod';
import { documentParam, type ReadingRoutes } from './finding.ts';
import { linkToNextPage, untilClosed } from './replies.ts';
import { asStored, documentSchema } from './result-schemas.ts';
import { pageOf, pageQuery } from './schemas.ts';
import { queryOf, searchFields } from './search.ts';

const ORDERS = { job: 'in input order', collection: 'by office and number' };
// Its type says more than the schema does.
const record: z.ZodType = documentSchema;

export const documentRoutes: ReadingRoutes = async (app, { at, noun, params, operation, holders, holderOf, open }) => {
  const listDocuments = operation('listDocuments', `List or search a ${noun}'s documents, ${ORDERS[noun]}`, {
    description: 'A search value may use * and ?, "phrases", AND, OR, NOT and parentheses. All parameters must hold.',
    querystring: pageQuery.extend(searchFields.shape),
    response: {
      200: pageOf(record)
        .extend({ total: z.int().optional().describe('In a search: the matches on all pages') })
        .describe('One page'),
    },
  });
  app.get(`${at}/documents`, { ...listDocuments, serializerCompiler: asStored }, async (request, reply) => {
    const { limit, cursor, ...fields } = request.query;
    const [holder, query] = [holderOf(request), queryOf(fields)];
    const page = await holders.documents(request.owner, holder, query, { limit, cursor }, untilClosed(reply));
    linkToNextPage(reply, page.next);
    return page;
  });

  const getDocument = operation('getDocument', "Get one document's record", {
    params: params.extend(documentParam),
    response: { 200: record },
  });
  app.get(`${at}/documents/:document`, { ...getDocument, serializerCompiler: asStored }, async (request) =>
    (await open(request)).document(request.params.document),
  );
};
