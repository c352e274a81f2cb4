import type { Explanation } from './explanation.ts';

export const TEXT_CODES = {
  'sgml-cut-short': {
    severity: 'error',
    meaning: 'The text of a document stops before its end.',
    action: 'The text up to there was converted; look for another copy of the rest.',
  },
  'sgml-binary-data': {
    severity: 'error',
    meaning: 'Part of the text of a document was overwritten with bytes that are not text.',
    action: 'The text around them was converted; look for another copy of this document.',
  },
  'sgml-too-deep': {
    severity: 'error',
    meaning: 'Elements are nested deeper than any real document nests them.',
    action: 'The text was kept without the deeper tags; check the source for damage.',
  },
  'sgml-forbidden-character': {
    severity: 'warning',
    meaning: 'The text holds a control character that XML cannot carry.',
    action: 'It was left out; if words look wrong, check the character set.',
  },
  'sgml-unknown-entity': {
    severity: 'warning',
    meaning: 'An entity reference names no character of ISO, ST.32 or the USPTO. Declared entities are never expanded.',
    action: 'It stays visible in the XML, where you can replace it.',
  },
  'sgml-bare-delimiter': {
    severity: 'warning',
    meaning: 'An & or < in the text begins no reference or tag.',
    action: 'It was kept as text; nothing needs to be done.',
  },
  'sgml-unknown-element': {
    severity: 'warning',
    meaning: 'A tag is not among those of ST.32 that Unreel knows.',
    action: 'Its text was kept without the tag; check that it reads well.',
  },
  'green-book-bad-line': {
    severity: 'error',
    meaning: 'A line of a Green Book patent neither starts a field nor continues one.',
    action: 'Its text was kept; look for another copy of this patent.',
  },
  'green-book-spliced': {
    severity: 'error',
    meaning:
      'A Green Book patent holds what seems to be part of another, as it does when the bytes between them are lost.',
    action: 'That part is only in rejected/; look for another copy of this patent and of those that follow it.',
  },
  'green-book-unknown-field': {
    severity: 'warning',
    meaning: 'A field or group is not among those of the Green Book that Unreel knows.',
    action: 'Its text was kept; check that it reads well.',
  },
  'green-book-disagrees': {
    severity: 'warning',
    meaning: "A patent's number does not fit its check character, or it does not have as many claims as it states.",
    action: 'It was converted as it stands; compare it with the printed patent.',
  },
  'sgml-markup-repaired': {
    severity: 'warning',
    meaning: 'A tag was missing, misplaced or mistyped, and the likely structure was assumed.',
    action: 'No text was lost; compare the XML with the source if this item matters.',
  },
  'st36-text-set-aside': {
    severity: 'warning',
    meaning: 'ST.36 has no place for some text where it stands, such as a second filing date.',
    action: 'It is under setAside in documents.ndjson, or in a closing text element of the XML.',
  },
  'st36-image-absent': {
    severity: 'warning',
    meaning: 'The text refers to images that did not come with it.',
    action: 'The XML names their files all the same; add them if you hold them elsewhere.',
  },
  'st36-image-unreferenced': {
    severity: 'warning',
    meaning: 'Images came with a document whose text does not refer to them.',
    action: 'They are listed with the drawings or the search report; check where they belong.',
  },
} as const satisfies Record<string, Explanation>;
