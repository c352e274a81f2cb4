import { DTD_WRITER } from './write-dtd.ts';
import { TEXT_WRITER } from './write-text.ts';
import { XSD_WRITER } from './write-xsd.ts';
import type { FormWriter } from './writer.ts';

/** `txt` and `csv` are one form under the two extensions that paragraph 32 allows. */
export const FORMS = {
  txt: { extension: 'txt', ...TEXT_WRITER },
  csv: { extension: 'csv', ...TEXT_WRITER },
  dtd: { extension: 'xml', ...DTD_WRITER },
  xsd: { extension: 'xml', ...XSD_WRITER },
} satisfies Record<string, FormWriter & { extension: string }>;

export type Form = keyof typeof FORMS;
