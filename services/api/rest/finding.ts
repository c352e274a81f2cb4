// What the routes that look into a result have in common.
import { buffer } from 'node:stream/consumers';
import type { FastifyPluginAsyncZod } from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { Finder } from '../../../libs/collection/search/finder.ts';
import type { Jobs } from '../../../libs/jobs/jobs.ts';
import { jobParams } from './schemas.ts';

export type FinderRoutes = FastifyPluginAsyncZod<{ jobs: Jobs; finder: Finder }>;

export const documentParams = jobParams.extend({
  document: z.string().describe("The document's id, such as EP1667425A1"),
});

export async function wholeFile(jobs: Jobs, owner: string, id: string, path: string): Promise<Buffer> {
  return buffer((await jobs.file(owner, id, path)).read());
}
