import type { Explanation } from './explanation.ts';

/** Of documents that come as ST.36. */
export const XML_CODES = {
  'xml-malformed': {
    severity: 'error',
    meaning: 'An ST.36 document is cut short, or is not well-formed XML.',
    action: 'Its bytes are kept, and it is indexed and exported as far as the fault. Look for another copy.',
  },
  'xml-bare-ampersand': {
    severity: 'warning',
    meaning: 'An ST.36 document has an & that is not written as &amp;.',
    action: 'Unreel reads it as text and keeps the file as it is. Other XML parsers will refuse the file.',
  },
  'xml-unknown-entity': {
    severity: 'warning',
    meaning: 'An ST.36 document uses an entity that is no known character. No DTD is read to define it.',
    action: 'Exports show it as it is written.',
  },
  'damaged-in-result': {
    severity: 'error',
    meaning: "An ST.36 document comes from one of Unreel's results, whose index lists it as damaged.",
    action: 'That result says what it lacks. Read the medium again.',
  },
} as const satisfies Record<string, Explanation>;
