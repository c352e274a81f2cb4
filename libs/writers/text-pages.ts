import { TEXT_PAGES_FILE } from '../model/updates/update.ts';
import type { Writer } from './writer.ts';

/** The XML does not show where a page of the source ended. A collection needs that to replace a single page. */
export const textPages: Writer = {
  document: ({ textPages }) =>
    textPages ? [{ name: TEXT_PAGES_FILE, data: Buffer.from(JSON.stringify(textPages)) }] : [],
};
