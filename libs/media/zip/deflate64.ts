// zlib's decoder of Deflate64, as WebAssembly. The package's own stream can drop input after a long match.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Window } from '../../model/bytes/window.ts';
import type { Verdict } from '../unpack.ts';

interface Zlib {
  memory: { buffer: ArrayBuffer };
  malloc(bytes: number): number;
  free(address: number): void;
  inflate9_new(): number;
  inflate9_init_raw(stream: number): number;
  /** zlib's status in the top byte, and the bytes written in the others. */
  inflate9_process(stream: number, input: number, inputBytes: number, output: number, room: number, flush: 0): number;
  inflate9_last_consumed(stream: number): number;
  inflate9_end(stream: number): number;
}

declare const WebAssembly: {
  instantiate(code: Uint8Array, imports: object): Promise<{ instance: { exports: Zlib } }>;
};

const STEP_BYTES = 64 << 10;
const STATUS = { end: 1, needsInput: -5 };

let loading: Promise<Zlib> | undefined;

async function load(): Promise<Zlib> {
  const code = await readFile(createRequire(import.meta.url).resolve('zlib-streams/zlib-streams.wasm'));
  const { instance } = await WebAssembly.instantiate(code, { env: { emscripten_notify_memory_growth() {} } });
  return instance.exports;
}

export async function* inflate64(window: Window): AsyncGenerator<Buffer | Verdict> {
  loading ??= load();
  const zlib = await loading;
  const [stream, input] = [zlib.inflate9_new(), zlib.malloc(2 * STEP_BYTES)];
  const output = input + STEP_BYTES;
  try {
    if (!input || zlib.inflate9_init_raw(stream) !== 0) throw new Error('There is no memory to unpack Deflate64 in');
    for (;;) {
      const packed = await window.head(STEP_BYTES);
      new Uint8Array(zlib.memory.buffer).set(packed, input);
      const result = zlib.inflate9_process(stream, input, packed.length, output, STEP_BYTES, 0);
      const [status, written, taken] = [result >> 24, result & 0xff_ffff, zlib.inflate9_last_consumed(stream)];
      window.take(taken);
      yield Buffer.from(new Uint8Array(zlib.memory.buffer, output, written));
      if (status === STATUS.end) return;
      if (status < 0 && status !== STATUS.needsInput) return yield { is: 'wrong', detail: 'Unpacking stopped.' };
      if (written === 0 && taken === 0) return yield { is: 'cut', detail: 'The packed file is cut off.' };
    }
  } finally {
    zlib.inflate9_end(stream);
    zlib.free(input);
  }
}
