import { parseSgml } from '../../codecs/sgml/parse.ts';
import { identityOf } from '../../model/document/identity.ts';
import type { Reader } from '../reader.ts';
import { linkClaims } from '../red-book/claim-references.ts';
import { separateRemarks } from '../red-book/names.ts';
import { tagged } from '../sgml/markup.ts';
import { textStream } from '../sgml/stream.ts';
import { rewriteBibliography } from './bibliography.ts';
import { applicationGrammar, ROOT } from './dialect.ts';
import { rewriteText } from './text.ts';

// A prolog names every image, so the root may be far from the start.
const SYNTAX = tagged('us-application', ROOT, true);
const FIRST_ROOT = new RegExp(`<(?:(${ROOT})|PATDOC|SDOBI)\\b`, 'i');

/** The USPTO's published applications of 2001 to 2004, in versions 1.5 and 1.6 of their DTD. */
export const usApplication: Reader = {
  name: SYNTAX.format,
  label: 'USPTO application XML',
  stream: textStream(SYNTAX),
  text: {
    matches: (text) => FIRST_ROOT.exec(text)?.[1] !== undefined,
    identify(head) {
      const [own = ''] = head.split(/<\/document-id/i);
      const value = (tag: string): string => new RegExp(`<${tag}(?:\\s[^<>]*)?>([^<]*)`, 'i').exec(own)?.[1] ?? '';
      return identityOf('US', value('doc-number'), value('kind-code'));
    },
    parse(text, report) {
      const document = parseSgml(text, applicationGrammar(), report);
      rewriteBibliography(document.root);
      rewriteText(document.root);
      separateRemarks(document.root);
      linkClaims(document.root);
      return document;
    },
  },
};
