import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { HORIZONTAL, PASS, RUNS, VERTICAL } from './codes.ts';
import { type Coding, PLAIN, rowStart } from './codings.ts';

/** Node's types do not declare WebAssembly, and the DOM's types do not belong here. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Decoder };
};

/** What assembly/rows.ts exports. */
interface Decoder {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  STREAM: { value: number };
  position: { value: number };
  rowsDone: { value: number };
  lastRow: { value: number };
  defineWord(table: number, word: number, length: number, value: number): void;
  defineGroups(): void;
  begin(bytes: number, width: number): void;
  walkRuns(): 0 | 1 | 2;
  walkTo(rows: number): 0 | 1 | 2;
}

const OUTCOMES = ['sound', 'bad-code', 'bad-width'] as const;
const PAGE_BYTES = 65_536;
const SPARE_BYTES = 32;
/** Keeps bit positions within 31 bits. An image at the size limit needs less, even if it is all noise. */
const MAX_STREAM_BYTES = 255 * 2 ** 20;

export interface Walk {
  outcome: (typeof OUTCOMES)[number];
  /** The number of rows that decoded without a fault. */
  rows: number;
  /** Bits read. It passes the end of the data if the last code was cut short. */
  bits: number;
}

/**
 * Called for each row with the pixels at which its colour changes. The first change is to black, and the last is the
 * width.
 */
export type RowVisitor = (changes: Int16Array, y: number) => void;

function instantiate(): Decoder {
  const code = readFileSync(createRequire(import.meta.url).resolve('#dist/libs/codecs/g4/rows.wasm'));
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(code)).exports;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    // Node reserves 10 GB of addresses around any WebAssembly memory, however little of it is used.
    const advice = 'Lift the limit on virtual memory (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler.';
    throw new UnreelError('no-address-space', `The image decoder could not reserve its memory. ${advice}`, { cause });
  }
}

function loadDecoder(): Decoder {
  const decoder = instantiate();
  const define = (table: number, word: string, value: number): void =>
    decoder.defineWord(table, Number.parseInt(word, 2), word.length, value);
  for (const [colour, words] of RUNS.entries()) {
    for (const [index, word] of words.entries()) define(colour, word, index < 64 ? index : (index - 63) * 64);
  }
  for (const [mode, word] of [...VERTICAL, HORIZONTAL, PASS].entries()) define(RUNS.length, word, mode);
  decoder.defineGroups();
  return decoder;
}

/** Loaded on first use. It holds tables and scratch space; nothing carries over from one walk to the next. */
let decoder: Decoder | undefined;

/** Walks up to `height` rows, and stops at the first fault. The width must be within the size limit. */
export function walkRows(data: Uint8Array, width: number, height: number, coding: Coding, visit?: RowVisitor): Walk {
  decoder ??= loadDecoder();
  const { memory, STREAM, position, lastRow, walkRuns, walkTo } = decoder;
  const stream = data.subarray(0, MAX_STREAM_BYTES);
  const lacking = STREAM.value + stream.length + SPARE_BYTES - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
  new Uint8Array(memory.buffer).set(stream, STREAM.value);
  decoder.begin(stream.length, width);

  if (coding === PLAIN && !visit) {
    return { outcome: OUTCOMES[walkTo(height)], rows: decoder.rowsDone.value, bits: position.value };
  }
  for (let y = 0; y < height; y++) {
    const start = coding === PLAIN ? { bit: position.value, runs: false } : rowStart(stream, position.value, y, coding);
    if (!start) return { outcome: 'bad-code', rows: y, bits: position.value };
    position.value = start.bit;
    const outcome = OUTCOMES[start.runs ? walkRuns() : walkTo(y + 1)];
    if (outcome !== 'sound') return { outcome, rows: y, bits: position.value };
    visit?.(new Int16Array(memory.buffer, lastRow.value), y);
  }
  return { outcome: 'sound', rows: height, bits: position.value };
}
