import { bytesOf } from '../../model/bytes/span.ts';
import { CodePageDetector, type Observed } from '../../model/charset/code-pages.ts';
import { evidentEncoding } from '../../model/charset/detect.ts';
import { ENCODINGS, type Encoding, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import { dataOfAll, type RawDocument, sizeOfDocument } from '../../model/document/raw-document.ts';
import { textReader } from '../../readers/readers.ts';

/** A document whose accents are ambiguous waits this long for later ones to settle the code page. */
const LOOKAHEAD_BYTES = 4 << 20;

/** The encoding, where one document is enough to tell it. */
function certainEncoding(
  family: Family,
  text: Buffer,
  office: string,
  asked: Encoding | undefined,
): Encoding | undefined {
  if (asked && ENCODINGS[asked].family === family) return asked;
  if (family === 'ebcdic') return undefined;
  return family === 'ascii' ? evidentEncoding(text, office) : MARKUP_ENCODING[family];
}

/** Reads the identity of a text that has no record prefix from its first characters. */
function withIdentity(document: RawDocument): RawDocument {
  if (!document.head || !document.encoding) return document;
  const head = ENCODINGS[document.encoding.encoding].decode(document.head);
  document.identity = textReader(head).identify(head);
  document.head = undefined;
  return document;
}

const withoutByteOrder = (family: Family): string => family.replace(/[lb]e$/, '');

/** Sets the encoding of each document of one file. The identity of a text without a prefix can be read only then. */
export async function* withEncodings(
  documents: AsyncIterable<RawDocument>,
  asked: Encoding | undefined,
): AsyncGenerator<RawDocument> {
  const detectors: Partial<Record<Family, CodePageDetector>> = {};
  const waiting: { document: RawDocument; observed?: Observed; bytes: number }[] = [];
  let waitingBytes = 0;

  function* release(all: boolean): Generator<RawDocument> {
    let released = 0;
    for (const { document, observed, bytes } of waiting) {
      if (!all && waitingBytes < LOOKAHEAD_BYTES && observed?.mayImprove()) break;
      if (observed) document.encoding = { isWeighed: true, ...observed.guess() };
      released++;
      waitingBytes -= bytes;
      yield withIdentity(document);
    }
    waiting.splice(0, released);
  }

  for await (const document of documents) {
    const { family, components, identity, place } = document;
    let observed: Observed | undefined;
    if (family) {
      const text = bytesOf(dataOfAll(components.filter((component) => component.isText)));
      const encoding = certainEncoding(family, text, identity.office, asked);
      if (encoding) document.encoding = { encoding, rivals: [] };
      else {
        detectors[family] ??= new CodePageDetector(family);
        observed = detectors[family].observe(text);
      }
      if (asked && withoutByteOrder(ENCODINGS[asked].family) !== withoutByteOrder(family)) {
        document.faults.push({ code: 'encoding-ignored', place, detail: `The markup is not in ${asked}.` });
      }
    }
    if (waiting.length === 0 && !observed?.mayImprove()) {
      if (observed) document.encoding = { isWeighed: true, ...observed.guess() };
      yield withIdentity(document);
      continue;
    }
    const bytes = sizeOfDocument(document);
    waiting.push({ document, observed, bytes });
    waitingBytes += bytes;
    yield* release(false);
  }
  yield* release(true);
}
