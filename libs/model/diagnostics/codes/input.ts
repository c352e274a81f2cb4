import type { Explanation } from './explanation.ts';

const REREAD = 'Read the medium again if you can, or ask the office for this part.';
const NOTHING = 'Nothing needs to be done.';
const NAME_ENCODING =
  'Check the accented letters; if they are wrong, convert again and name the character set (the encoding option).';

const error = (meaning: string, action: string): Explanation => ({ severity: 'error', meaning, action });
const warning = (meaning: string, action: string): Explanation => ({ severity: 'warning', meaning, action });

export const INPUT_CODES = {
  // Archives
  'archive-damaged': error(
    'An archive or compressed file is cut short, lacks a piece or fails its checksum.',
    'Fetch the file again. Until then, treat the documents from it with care.',
  ),
  'archive-unsupported': error(
    'A file is encrypted, packed in a way that Unreel does not read, or nested too deep.',
    'Unpack it with another tool and convert what comes out.',
  ),
  'empty-file': error(
    'One of several inputs is empty, as after a copy that failed.',
    'Copy it again, or leave it out.',
  ),
  'empty-member': warning('A file inside an archive or disc is empty.', 'If it should hold data, ask for it again.'),
  // Tapes
  'tape-framing': warning(
    "The tape image's own block headers are damaged. Reading went on at the next sound one.",
    'Any loss is reported separately.',
  ),
  'block-undecodable': error('A compressed block of a HET image cannot be unpacked.', 'Fetch the image again.'),
  'read-error': error('The drive reported that it could not read a block.', REREAD),
  'block-repeated': warning('The drive read a block twice. The second copy was dropped.', NOTHING),
  'blocks-missing': error('There are fewer blocks than the trailer label counts, or than the markup needs.', REREAD),
  'blocks-extra': warning(
    'There are more blocks than the trailer label counts.',
    'Look for documents that appear twice.',
  ),
  'trailer-missing': error(
    'A labelled data set has no trailer label, so the copy may have stopped early.',
    'Documents may be missing from its end: read the tape again.',
  ),
  'volume-missing': error('A volume of a multi-volume set was not given.', 'Convert all volumes of the set together.'),
  'volume-ambiguous': error(
    'The labels allow more than one way to join the volumes that were given, so they were not joined.',
    'Find out which tapes belong together, and convert each set on its own.',
  ),
  'volumes-assumed': warning(
    "Two volumes were joined as the only match, although their labels do not state the same set's serial and date.",
    'Check that both tapes are of one set.',
  ),
  // Records
  'unrecognised-data': error(
    'A file, or a data set on a tape, is in none of the formats that Unreel reads.',
    'Its bytes are kept under rejected/.',
  ),
  'stray-bytes': error(
    'Bytes between sound records or documents belong to neither.',
    `They are kept under rejected/. ${REREAD}`,
  ),
  'record-damaged': error('A record is cut short, has lost bytes, or lies in a misread block.', REREAD),
  'prefix-damaged': error('Part of a record prefix was overwritten, so what it states may be wrong.', REREAD),
  'records-missing': error('Sequence numbers, totals or block lengths show that records are missing.', REREAD),
  'pages-missing': error('Pages or frames of a document are missing.', REREAD),
  'total-disagrees': warning(
    'A length or total in a prefix disagrees with the records. The records were used.',
    'Nothing needs to be done unless the document is also marked damaged.',
  ),
  'document-too-large': error(
    'A document is larger than the limit.',
    'Its remaining bytes are kept. Report this case.',
  ),
  'identity-disagrees': warning(
    'The prefix, the text or the disc index give different numbers for one document.',
    'Check which is right before you rely on the folder name.',
  ),
  'identity-incomplete': warning(
    'The source does not state the office or the number of a document.',
    'Look at the document to identify it.',
  ),
  // Components
  'component-missing': warning(
    'The sender marked an image or text as missing or deleted.',
    'Ask the office whether it was delivered later.',
  ),
  'component-kept': warning(
    'A component is legal but not interpreted, such as CGM, IGES or a colour image. It is kept as a file.',
    'Open it with a program for that format.',
  ),
  'frame-replaced': warning('A later frame replaces an earlier one, which is kept beside it.', NOTHING),
  'readings-differ': warning(
    'Two readings of one record both pass every check, yet differ. All forms are kept in the collection.',
    'Compare them, or add a third reading, which outvotes the wrong one.',
  ),
  'records-conflict': warning(
    'Two records of one publication contradict each other, and the standards do not say which is right. The collection keeps both.',
    'Compare them, then accept or correct the publication.',
  ),
  'correction-conflict': warning(
    'A medium that was added later changes what a person had corrected. The correction stays in use.',
    'Compare them, then accept the publication, correct it again or withdraw the correction.',
  ),
  // Discs
  'index-unreadable': warning('A line of a disc index cannot be read.', 'Files are converted without that line.'),
  'index-disagrees': warning(
    "A disc's index and its files disagree on a length, an address or whether a file is listed.",
    'The file was used as it is. Nothing needs to be done unless the document is also marked damaged.',
  ),
  // Registers
  'register-row-unreadable': error(
    'A row of a register names no publication, or has a value that is ambiguous or cannot be read.',
    'The row is kept under rejected/. Correct it in the table, and give the table again.',
  ),
  'register-column-unread': warning(
    "A register has a column or sheet that Unreel does not read. A column's values are kept in setAside.",
    'If it holds bibliographic data, give it one of the headings in the manual.',
  ),
  'register-date-order': warning(
    'A register has dates such as 03/04/1985. They were read in the order that its other dates prove.',
    'Nothing needs to be done unless the table mixes both orders.',
  ),
  // Character sets
  'encoding-ambiguous': warning('More than one character set fits the text.', NAME_ENCODING),
  'encoding-ignored': warning(
    'The character set that was asked for cannot be that of this text, so it was detected instead.',
    NAME_ENCODING,
  ),
  'undecodable-bytes': error(
    "Some bytes mean nothing in the text's character set.",
    'The original text is kept under rejected/. If you know the character set, convert again and name it (the encoding option).',
  ),
  'replacement-character': warning(
    'The text lost a character in an earlier conversion.',
    'Look for an older copy of the file.',
  ),
} satisfies Record<string, Explanation>;
