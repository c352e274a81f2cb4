import { bytesOf } from '../../model/bytes/span.ts';
import { CodePageDetector, type Observed } from '../../model/charset/code-pages.ts';
import { evidentEncoding } from '../../model/charset/detect.ts';
import { ENCODINGS, type Encoding, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import { dataOfAll, type RawDocument, sizeOfDocument } from '../../model/document/raw-document.ts';
import { textReader } from '../../readers/readers.ts';

/** A document whose accents are ambiguous waits this long for later ones to settle the code page. */
const LOOKAHEAD_BYTES = 4 << 20;

/** The encoding where no other document is needed to tell it. */
function settled(family: Family, text: Buffer, office: string, asked: Encoding | undefined): Encoding | undefined {
  if (asked && ENCODINGS[asked].family === family) return asked;
  if (family === 'ebcdic') return undefined;
  return family === 'ascii' ? evidentEncoding(text, office) : MARKUP_ENCODING[family];
}

/** Gives a bare text the identity that its head states. */
function finished(document: RawDocument): RawDocument {
  if (!document.head || !document.encoding) return document;
  const head = ENCODINGS[document.encoding.encoding].decode(document.head);
  document.identity = textReader(head).identify(head);
  document.head = undefined;
  return document;
}

const withoutByteOrder = (family: Family): string => family.replace(/[lb]e$/, '');

/** Gives each document of one file its encoding, and with that a bare text its identity. */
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
      yield finished(document);
    }
    waiting.splice(0, released);
  }

  for await (const document of documents) {
    const { family, components, identity, place } = document;
    let observed: Observed | undefined;
    if (family) {
      const text = bytesOf(dataOfAll(components.filter((component) => component.isText)));
      const encoding = settled(family, text, identity.office, asked);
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
      yield finished(document);
      continue;
    }
    const bytes = sizeOfDocument(document);
    waiting.push({ document, observed, bytes });
    waitingBytes += bytes;
    yield* release(false);
  }
  yield* release(true);
}
