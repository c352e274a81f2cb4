// An office's authority file as the body of a request.

import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { AuthorityFile } from '../../../libs/collection/authority/check.ts';
import { type Chunks, tapped } from '../../../libs/model/bytes/chunks.ts';
import { DATE_ORDERS } from '../../../libs/model/document/written-date.ts';
import type { Settings } from '../../common/settings.ts';
import { ApiError } from '../failure.ts';
import { checkUploadSize, fromClient } from '../incoming.ts';
import { bodyOf, hasBody } from './body.ts';

export const authorityBody = {
  description: 'The body is the file in any of its forms, plain, gzipped or zipped: by itself, or in a multipart form.',
  consumes: ['application/octet-stream'],
  body: z.unknown().meta({ type: 'string', format: 'binary' }),
};

export const comparingFields = {
  from: z.iso.date().optional().describe('Compare only what was published from this day on'),
  to: z.iso.date().optional().describe('Compare only what was published up to this day'),
  dateOrder: z.enum(DATE_ORDERS).optional().describe('How to read a date such as 01/02/2003'),
  fileName: z.string().max(255).optional().describe("The file's name, which tells whether it is one of several"),
};

export const inOrder = ({ from, to }: { from?: string; to?: string }): boolean => !from || !to || from <= to;
export const OUT_OF_ORDER = 'from is later than to';

export async function authorityFileIn(
  request: FastifyRequest,
  settings: Settings,
  name: string,
): Promise<AuthorityFile> {
  if (!hasBody(request.raw)) {
    throw new ApiError('empty-input', 'Send the authority file as the body: with curl, --data-binary @FILE.');
  }
  if (!request.isMultipart()) return { name, stream: limited(bodyOf(request, settings), settings) };
  const refusal = new ApiError(
    'invalid-request',
    'The form must hold one file and nothing else. Put several in a ZIP.',
  );
  const parts = fromClient(request.parts(), settings)[Symbol.asyncIterator]();
  const first = await parts.next();
  if (first.done || first.value.type === 'field') throw refusal;
  const { file, filename } = first.value;
  async function* onlyPart(): AsyncGenerator<Uint8Array> {
    yield* fromClient<Uint8Array>(file, settings);
    if (!(await parts.next()).done) throw refusal;
  }
  return { name: name || filename, stream: limited(onlyPart(), settings) };
}

const limited = (chunks: Chunks, settings: Settings): AsyncIterable<Uint8Array> =>
  tapped(chunks, (_, end) => checkUploadSize(end, settings));
