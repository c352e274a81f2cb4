import { parseSgml } from '../../codecs/sgml/parse.ts';
import type { Reader } from '../reader.ts';
import { identify } from '../sgml/identify.ts';
import { linkClaims } from './claim-references.ts';
import { USPTO } from './dialect.ts';
import { separateRemarks } from './names.ts';

/** The USPTO's grants of 2001 to 2004. They are a dialect of ST.32, so the SGML reader finds them in a file. */
export const redBook: Reader = {
  text: {
    // Only the USPTO wraps values in PDAT, the first of them ahead of B130.
    matches: (text) => /<(PDAT|B130)>/i.exec(text)?.[1]?.toUpperCase() === 'PDAT',
    identify,
    parse(text, report) {
      const document = parseSgml(text, USPTO, report);
      separateRemarks(document.root);
      linkClaims(document.root);
      return document;
    },
  },
};
