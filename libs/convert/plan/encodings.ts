import { bytesOf } from '../../model/bytes/span.ts';
import { CodePageDetector, type EncodingGuess, evidentEncoding } from '../../model/charset/detect.ts';
import { ENCODINGS, type Encoding, type Family, MARKUP_ENCODING } from '../../model/charset/encodings.ts';
import { dataOfAll, type RawDocument, sizeOfDocument } from '../../model/document/raw-document.ts';
import { textReader } from '../../readers/readers.ts';

/** A document whose accents are ambiguous waits this long for later ones to settle the code page. */
const LOOKAHEAD_BYTES = 4 << 20;

/** The only difference between CP037 and CP500 that patents show: CP037's brackets read as ¬ and | in CP500. */
function hasCp037Brackets(text: Buffer): boolean {
  const open = text.indexOf(0xba);
  return open >= 0 && text.includes(0xbb, open) && !text.includes(0x4a);
}

/** The encoding where no other document is needed to tell it. */
function settled(family: Family, text: Buffer, asked: Encoding | undefined): EncodingGuess | undefined {
  if (asked && ENCODINGS[asked].family === family) return { encoding: asked, rivals: [] };
  if (family === 'ebcdic') return { encoding: 'cp500', rivals: hasCp037Brackets(text) ? ['cp037'] : [] };
  const encoding = family === 'ascii' ? evidentEncoding(text) : MARKUP_ENCODING[family];
  return encoding && { encoding, rivals: [] };
}

/** Gives a bare text the identity that its head states. */
function finished(document: RawDocument): RawDocument {
  if (!document.head || !document.encoding) return document;
  const head = ENCODINGS[document.encoding.encoding].decode(document.head);
  const { office, number, kind } = textReader(head).identify(head);
  return Object.assign(document, { identity: { office, number, kind }, head: undefined });
}

const withoutByteOrder = (family: Family): string => family.replace(/[lb]e$/, '');

/** Gives each document of one file its encoding, and with that a bare text its identity. */
export async function* withEncodings(
  documents: AsyncIterable<RawDocument>,
  asked: Encoding | undefined,
): AsyncGenerator<RawDocument> {
  let detector: CodePageDetector | undefined;
  const waiting: { document: RawDocument; text?: Buffer; bytes: number }[] = [];
  let waitingBytes = 0;

  function* release(all: boolean): Generator<RawDocument> {
    let released = 0;
    for (const { document, text, bytes } of waiting) {
      if (text && detector) {
        document.encoding = detector.guess(text);
        const mayImprove = document.encoding.rivals.length > 0 && !detector.hasSeenEnough;
        if (mayImprove && !all && waitingBytes < LOOKAHEAD_BYTES) break;
      }
      released++;
      waitingBytes -= bytes;
      yield finished(document);
    }
    waiting.splice(0, released);
  }

  for await (const document of documents) {
    const { family, components, place } = document;
    let text: Buffer | undefined;
    if (family) {
      text = bytesOf(dataOfAll(components.filter((component) => component.isText)));
      document.encoding = settled(family, text, asked);
      if (asked && withoutByteOrder(ENCODINGS[asked].family) !== withoutByteOrder(family)) {
        document.faults.push({ code: 'encoding-ignored', place, detail: `The markup is not in ${asked}.` });
      }
    }
    if (text && !document.encoding) {
      detector ??= new CodePageDetector();
      detector.observe(text);
    } else if (waiting.length === 0) {
      yield finished(document);
      continue;
    }
    const bytes = sizeOfDocument(document);
    waiting.push({ document, text: document.encoding ? undefined : text, bytes });
    waitingBytes += bytes;
    yield* release(false);
  }
  yield* release(true);
}
