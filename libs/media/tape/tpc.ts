// TPC tape images: two bytes of length before each block, which is padded to an even length. 0 is a tape mark.
import type { Accounting } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import { countRecords, DESCRIPTOR_BYTES } from '../descriptors.ts';
import { type DataProbe, SEARCH_BYTES, type TapeEvent } from './event.ts';
import { labelIn } from './labels.ts';

const WORD = 2;
const PROOF_BLOCKS = 3;
const SAMPLE_BLOCKS = 6;
/** Any two characters of text, read as a length, give at least this. */
const MIN_LENGTH_FROM_TEXT = 0x900;
const PREFIX_TEST_BYTES = 300;

const sizeWith = (length: number): number => WORD + length + (length % 2);

function startsRecords(bytes: Buffer, data: DataProbe): boolean {
  const head = bytes.subarray(0, PREFIX_TEST_BYTES);
  return [0, DESCRIPTOR_BYTES, 2 * DESCRIPTOR_BYTES].includes(data.find(head)) && !data.isText(head);
}

/**
 * TPC states each length only once, so any bytes look like a chain of blocks. The content must look like a block too.
 */
function isBlock(block: Buffer, usualLength: number, data: DataProbe): boolean {
  const isLine = block.length < MIN_LENGTH_FROM_TEXT && !block.includes(0);
  return block.length === usualLength || isLine || countRecords(block) !== null || startsRecords(block, data);
}

export async function startsLikeTpc(window: Window, data: DataProbe): Promise<boolean> {
  const head = await window.head(WORD + PREFIX_TEST_BYTES);
  if (head.length < 2 * WORD || head.readUInt16LE() === 0) return false;
  const first = head.subarray(WORD, WORD + head.readUInt16LE());
  const isLabelled = labelIn(first) !== null && (head[WORD + first.length + WORD] ?? 0) !== 0;
  const mayBeText = data.find(head.subarray(WORD)) >= 0 && !(await data.isAtStart(window));
  if (!isLabelled && !mayBeText && !startsRecords(head.subarray(WORD), data)) return false;

  const bytes = await window.head(SAMPLE_BLOCKS * SEARCH_BYTES);
  let blocks = 0;
  let usualLength = 0;
  for (let at = 0; blocks < SAMPLE_BLOCKS && at + WORD <= bytes.length; ) {
    const length = bytes.readUInt16LE(at);
    if (length === 0 && at + WORD === bytes.length) return true;
    usualLength = length && (usualLength || length);
    const block = bytes.subarray(at + WORD, at + WORD + length);
    const isLastOfFile = bytes[at + sizeWith(length)] === 0 && bytes[at + sizeWith(length) + 1] === 0;
    if (length > 0 && !isBlock(block, usualLength, data) && !isLastOfFile) break;
    if (length > 0) blocks++;
    at += sizeWith(length);
  }
  return blocks > PROOF_BLOCKS;
}

export async function* readTpc(window: Window, accounting: Accounting, data: DataProbe): AsyncGenerator<TapeEvent> {
  /** The length of the file's first block. */
  let usualLength = 0;
  while (await window.fill(WORD)) {
    const { place } = window;
    const length = window.peek(0, WORD).readUInt16LE();
    if (length === 0) {
      accounting.framing(window.take(WORD));
      usualLength = 0;
      yield { kind: 'mark' };
      continue;
    }
    usualLength ||= length;
    const size = sizeWith(length);
    const isWhole = await window.fill(size);
    if (!isWhole || !(await leadsOn(window, size, usualLength, data))) {
      // No later length can be told from data, but records may still be found by their prefixes.
      accounting.report('tape-framing', place, "The tape image's block lengths do not chain here.");
      accounting.framing(window.take(WORD));
      break;
    }
    accounting.framing(window.take(WORD));
    const spans = window.take(length);
    accounting.framing(window.take(length % 2));
    yield { kind: 'block', spans };
  }
  for await (const span of window.rest()) yield { kind: 'loose', spans: [span] };
}

/** Whether the end, a mark or a block is at `at`. */
async function leadsOn(window: Window, at: number, usualLength: number, data: DataProbe): Promise<boolean> {
  if (!(await window.fill(at + WORD))) return true;
  const length = window.peek(at, WORD).readUInt16LE();
  if (length === 0 || length === usualLength) return true;
  const end = at + sizeWith(length);
  // A block that is cut off is judged when its turn comes.
  if (!(await window.fill(end + WORD))) return length <= usualLength || window.length === end;
  return isBlock(window.peek(at + WORD, length), usualLength, data) || window.peek(end, WORD).readUInt16LE() === 0;
}
