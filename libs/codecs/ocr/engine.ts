// Tesseract, either as the WebAssembly build that comes with Unreel or as a native program that the operator names.
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { languageData } from './languages.ts';
import { type Word, wordsInTsv } from './page.ts';

export interface EngineOptions {
  /** ISO 639-1 codes, the likeliest first. */
  languages: string[];
  /** A folder of further `.traineddata` files. */
  dataFolder?: string;
  /** The native `tesseract` program. Without it, tesseract.js is used. */
  program?: string;
}

export interface Image {
  png: Uint8Array;
  dpi: number;
  /** A `page` may have columns and drawings. A `block` is nothing but lines of text. */
  layout: 'page' | 'block';
}

/** It uses one core, and reads one image at a time. Open one for each core, and close it when the work is done. */
export interface Engine {
  /** With its version: `tesseract.js 7.0.0`. */
  name: string;
  /** Rejects if the image cannot be read or takes too long. The engine can still be used afterwards. */
  read(image: Image, signal?: AbortSignal): Promise<Word[]>;
  close(): Promise<void>;
}

/** A dense page takes well under a minute. Speckled ones can keep Tesseract busy for hours. */
const PAGE_TIME_LIMIT_MS = 10 * 60_000;
/** Tesseract's page segmentation modes. */
const MODES = { page: '3', block: '6' };

const parametersFor = ({ dpi, layout }: Image): Record<string, string> => ({
  tessedit_pageseg_mode: MODES[layout],
  user_defined_dpi: String(Math.round(dpi)),
  // Patents are black on white, and trying each doubtful line again inverted costs time.
  tessedit_do_invert: '0',
});

const withTimeLimit = (signal?: AbortSignal): AbortSignal =>
  AbortSignal.any([AbortSignal.timeout(PAGE_TIME_LIMIT_MS), ...(signal ? [signal] : [])]);

async function native(program: string, folder: string, languages: string): Promise<Engine> {
  // Pages are shared among the cores already, and Tesseract's own threads would only compete with that.
  const options = { env: { ...process.env, OMP_THREAD_LIMIT: '1' }, maxBuffer: 2 ** 26 };
  const run = promisify(execFile);
  const { stdout: version } = await run(program, ['--version']).catch((error: Error) => {
    throw new UnreelError('invalid-option', `The OCR program ${program} cannot be run: ${error.message}`);
  });
  return {
    name: version.split('\n')[0]?.trim() || 'tesseract',
    async read(image, signal) {
      const settings = Object.entries({ ...parametersFor(image), tessedit_create_tsv: '1' }).flatMap((pair) => [
        '-c',
        pair.join('='),
      ]);
      const words = [
        'stdin',
        'stdout',
        '--tessdata-dir',
        folder,
        '-l',
        languages,
        '--psm',
        MODES[image.layout],
        ...settings,
      ];
      const running = run(program, words, { ...options, signal: withTimeLimit(signal) });
      // If the program ends before it has read the image, its exit status says why.
      running.child.stdin?.on('error', () => {}).end(image.png);
      return wordsInTsv((await running).stdout);
    },
    close: async () => {},
  };
}

async function webAssembly(folder: string, languages: string): Promise<Engine> {
  const { createWorker, OEM } = (await import('tesseract.js')).default;
  // Without a handler, tesseract.js throws each error a second time, where it cannot be caught.
  const options = { langPath: folder, gzip: false, cacheMethod: 'none', errorHandler: () => {} };
  const start = async (): Promise<Tesseract.Worker> => {
    // A worker that is created with its languages never answers if they cannot be loaded.
    const started = await createWorker([], OEM.LSTM_ONLY, options);
    try {
      await started.reinitialize(languages, OEM.LSTM_ONLY);
      return started;
    } catch {
      await started.terminate();
      throw new UnreelError('invalid-option', `OCR cannot load its language data (${languages}).`);
    }
  };
  let worker: Tesseract.Worker | undefined = await start();
  const close = async (): Promise<void> => {
    await worker?.terminate();
    worker = undefined;
  };
  return {
    name: `tesseract.js ${createRequire(import.meta.url)('tesseract.js/package.json').version}`,
    async read(image, signal) {
      const limit = withTimeLimit(signal);
      limit.throwIfAborted();
      const stopped = new Promise<never>((_, reject) => limit.addEventListener('abort', () => reject(limit.reason)));
      // It may be aborted after the page is done, when nothing waits for it.
      stopped.catch(() => {});
      try {
        worker ??= await start();
        await worker.setParameters(parametersFor(image));
        const { data } = await Promise.race([
          worker.recognize(Buffer.from(image.png), {}, { text: false, tsv: true }),
          stopped,
        ]);
        return wordsInTsv(data.tsv ?? '');
      } catch (error) {
        // A worker cannot be interrupted, and one that failed may have lost its memory, so the next page gets a new one.
        await close();
        throw error instanceof Error ? error : new Error(String(error));
      }
    },
    close,
  };
}

/** Throws `invalid-option` if a language's data or the program is missing. */
export async function openEngine({ languages, dataFolder, program }: EngineOptions): Promise<Engine> {
  const data = languages.map((code) => languageData(code, dataFolder));
  // Both engines want all their languages unpacked in one folder.
  const folder = await mkdtemp(join(tmpdir(), 'unreel-ocr-'));
  const removeFolder = (): Promise<void> => rm(folder, { recursive: true, force: true });
  try {
    for (const { name, path } of data) {
      const bytes = await readFile(path);
      await writeFile(join(folder, `${name}.traineddata`), path.endsWith('.gz') ? gunzipSync(bytes) : bytes);
    }
    const names = data.map(({ name }) => name).join('+');
    const engine = await (program ? native(program, folder, names) : webAssembly(folder, names));
    return { ...engine, close: () => engine.close().finally(removeFolder) };
  } catch (error) {
    await removeFolder();
    throw error;
  }
}
