import { z } from 'zod';
import type { DiagnosticGroup } from '../../../libs/collection/search/diagnostic-groups.ts';
import type { Track } from '../../../libs/collection/search/tape-map.ts';
import { FORMATS } from '../../../libs/convert/formats.ts';
import type { ReadingRoutes } from './scopes.ts';

const LABELS = Object.fromEntries(FORMATS.map(({ name, label }) => [name, label]));

const severity = z.enum(['error', 'warning']);
const extent = z.object({ start: z.number(), end: z.number() });
const documentId = z.string().nullable().describe('Null where it belongs to no document');

const track: z.ZodType<Track> = z.object({
  input: z.string(),
  bytes: z.number().describe('Its length, unpacked. The files in a ZIP are laid end to end'),
  stretches: z
    .array(extent.extend({ documents: z.int(), damaged: z.int(), document: z.string() }))
    .describe('Neighbouring documents, with the id of the first damaged one, or else of the first'),
  rejected: z.array(extent).describe('Unreadable bytes that belong to no document'),
  marks: z
    .array(z.object({ at: z.number(), severity, count: z.int(), code: z.string(), document: documentId }))
    .describe('Neighbouring diagnostics, with the code and document of the first'),
});

const group: z.ZodType<DiagnosticGroup> = z.object({
  code: z.string(),
  severity,
  meaning: z.string(),
  action: z.string(),
  count: z.int(),
  documents: z.int().describe('How many have it. Search by `code` to list them'),
  examples: z.array(
    z.object({
      message: z.string(),
      input: z.string(),
      member: z.string().optional(),
      offset: z.number(),
      document: documentId,
    }),
  ),
});

export const overviewRoutes: ReadingRoutes = async (app, { at, noun, operation, open }) => {
  const getMap = operation('getMap', 'See where documents and damage lie along each input', {
    response: {
      200: z
        .object({
          items: z.array(track),
          labels: z.record(z.string(), z.string()).describe('What people call each format that a manifest can name'),
        })
        .describe('One item for each input'),
    },
  });
  app.get(`${at}/map`, getMap, async (request) => ({
    items: (await (await open(request)).outline()).map,
    labels: LABELS,
  }));

  const listDiagnostics = operation('listDiagnostics', `Get a ${noun}'s diagnostics, grouped and explained`, {
    response: { 200: z.object({ items: z.array(group) }).describe('One item for each code, errors first') },
  });
  app.get(`${at}/diagnostics`, listDiagnostics, async (request) => ({
    items: (await (await open(request)).outline()).diagnostics,
  }));
};
