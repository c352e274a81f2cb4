import { z } from 'zod';
import { Finder } from '../../../libs/collection/search/finder.ts';
import { documentFileRoutes } from './document-files.ts';
import { documentParams } from './finding.ts';
import { overviewRoutes } from './overview.ts';
import type { Routes } from './plugin.ts';
import { previewRoutes } from './previews.ts';
import { linkToNextPage, untilClosed } from './replies.ts';
import { asStored, documentSchema } from './result-schemas.ts';
import { jobParams, pageOf, pageQuery } from './schemas.ts';
import { queryOf, searchFields } from './search.ts';

const tags = ['Results'];
// Its type says more than the schema does.
const record: z.ZodType = documentSchema;

export const documentRoutes: Routes = async (app, { jobs }) => {
  const finder = new Finder(jobs);

  app.get(
    '/v1/jobs/:id/documents',
    {
      serializerCompiler: asStored,
      schema: {
        operationId: 'listDocuments',
        summary: "List or search a job's documents, in input order",
        description:
          'A search value may use * and ?, "phrases", AND, OR, NOT and parentheses. All parameters must hold.',
        tags,
        params: jobParams,
        querystring: pageQuery.extend(searchFields.shape),
        response: {
          200: pageOf(record)
            .extend({ total: z.int().optional().describe('In a search: the matches on all pages') })
            .describe('One page'),
        },
      },
    },
    async ({ owner, params: { id }, query: { limit, cursor, ...fields } }, reply) => {
      const query = queryOf(fields);
      const page = query
        ? await finder.search(owner, id, query, { limit, cursor }, untilClosed(reply))
        : await jobs.documents(owner, id, { limit, cursor });
      linkToNextPage(reply, page.next);
      return page;
    },
  );

  app.get(
    '/v1/jobs/:id/documents/:document',
    {
      serializerCompiler: asStored,
      schema: {
        operationId: 'getDocument',
        summary: "Get one document's record",
        tags,
        params: documentParams,
        response: { 200: record },
      },
    },
    ({ owner, params }) => finder.document(owner, params.id, params.document),
  );

  for (const routes of [documentFileRoutes, previewRoutes, overviewRoutes])
    await app.register(routes, { jobs, finder });
};
