import type { Explanation } from './explanation.ts';

export const MEDIA_CODES = {
  'files-unlisted': {
    severity: 'warning',
    meaning: 'A ZIP holds files that its directory does not list. They were read by their own headers.',
    action: 'They may have been deleted or replaced on purpose: look for documents that appear twice.',
  },
  'file-shared': {
    severity: 'warning',
    meaning: 'Documents with different numbers name one file, and each was given it.',
    action: 'If their archives were unpacked into one folder, files have overwritten each other: convert the archives.',
  },
  'sector-misread': {
    severity: 'error',
    meaning: 'A raw sector of a disc image fails its checksum.',
    action: 'Dump the disc again, in another drive if you can.',
  },
  'framing-unknown': {
    severity: 'error',
    meaning: 'Bytes of a framing that Unreel does not know follow every record or block of a file.',
    action:
      'The medium may well be sound. Take the framing off with the program that made the copy, or report this case.',
  },
} satisfies Record<string, Explanation>;
