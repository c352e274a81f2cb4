import type { Reader } from '../reader.ts';
import { textStream } from '../sgml/stream.ts';
import { identify } from './number.ts';
import { parseGreenBook } from './parse.ts';
import { SYNTAX } from './syntax.ts';

/** The USPTO's grants of 1976 to 2001, from its Automated Patent System (APS). */
export const greenBook: Reader = {
  name: SYNTAX.format,
  label: 'USPTO Green Book',
  stream: textStream(SYNTAX),
  text: {
    matches: (text) => /^(PATN[\s\x85]|(\S{1,4}[\s\x85]+)?WKU {2})/.test(text),
    identify,
    parse: parseGreenBook,
  },
};
