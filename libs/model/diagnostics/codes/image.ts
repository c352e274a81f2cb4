import type { Explanation } from './explanation.ts';

const ANOTHER_COPY = 'Read the medium again or find another copy of this page.';
const WHOLE = 'The image is whole; nothing needs to be done.';
const DUMP_AGAIN = 'Dump the disc again, or copy its files to a folder and convert that.';

export const IMAGE_CODES = {
  'image-bad-code': {
    severity: 'error',
    meaning: 'The compressed image holds bits that are not a Group 3 or Group 4 code.',
    action: ANOTHER_COPY,
  },
  'image-row-width': {
    severity: 'error',
    meaning: 'A row of the image does not add up to the stated width.',
    action: ANOTHER_COPY,
  },
  'image-row-count': {
    severity: 'error',
    meaning: 'The image has fewer rows than its stated height, or goes on beyond it.',
    action: ANOTHER_COPY,
  },
  'image-size': {
    severity: 'error',
    meaning: 'The stated width or height of an image is zero, or the image is past the size limit.',
    action: 'The header that states the size is probably damaged; find another copy of this page.',
  },
  'image-no-eofb': {
    severity: 'warning',
    meaning: 'Every row of the image is there, but no end mark (EOFB) follows the last.',
    action: WHOLE,
  },
  'image-trailing-data': {
    severity: 'warning',
    meaning: 'Bytes other than zeros follow the end of an image.',
    action: WHOLE,
  },
  'ocr-failed': {
    severity: 'warning',
    meaning: 'OCR could not read a page, so the recognised text lacks it. The image itself is whole.',
    action: 'Look at the page. In a collection, running OCR again retries it.',
  },
  'tiff-directory': {
    severity: 'error',
    meaning: 'A TIFF directory, which says where a page is and how it is stored, is broken or past a limit.',
    action: ANOTHER_COPY,
  },
  'tiff-bad-data': {
    severity: 'error',
    meaning: 'The image data of a TIFF page is missing or cannot be decoded.',
    action: ANOTHER_COPY,
  },
  'tiff-byte-count': {
    severity: 'warning',
    meaning: 'A TIFF page misstates the length of its image data, so the length was found from the data.',
    action: WHOLE,
  },
  'tiff-mirrored': {
    severity: 'warning',
    meaning: 'A TIFF page is marked as stored in mirror image, and was turned the right way round.',
    action: 'Look at the page: if its text is now mirrored, the mark was a rotation code of ST.35.',
  },
  'tiff-resolution': {
    severity: 'warning',
    meaning: 'A TIFF page has different resolutions across and down but no unit for them, so it is written with none.',
    action: 'Every pixel is kept, but the page may look stretched; keep the original file as well.',
  },
  'pdf-none': {
    severity: 'warning',
    meaning: 'PDFs were asked for, but none was written: only a facsimile document with a sound page gets one.',
    action: 'A document with text is in its XML, with its images beside it.',
  },
  'tiff-left-out': {
    severity: 'warning',
    meaning: 'A TIFF holds a thumbnail, or a tag that points at other parts of its file. Neither is copied.',
    action: 'Every page is whole. Keep the original file if you want these too.',
  },
  'iso-structure': {
    severity: 'error',
    meaning: 'The volume descriptor or a directory of a disc image is broken or past a limit.',
    action: DUMP_AGAIN,
  },
  'iso-truncated': {
    severity: 'error',
    meaning: 'A disc image ends before the last of its files or directories.',
    action: DUMP_AGAIN,
  },
} as const satisfies Record<string, Explanation>;
