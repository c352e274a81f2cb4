// Shares pages among some engines, which are opened as they are needed.
import pLimit, { type LimitFunction } from 'p-limit';
import { type Engine, type EngineOptions, openEngine } from './engine.ts';
import type { RecognisedPage } from './page.ts';
import { type PageImage, recognise } from './recognise.ts';

export interface RecogniserControls {
  /** How many pages are read at once. Each takes a core. */
  engines: number;
  signal?: AbortSignal;
  /** Called after each page, with the number of pages so far. */
  onPage?: (pages: number) => void;
}

/** Why a page gave no words. It costs only that page's text. */
export interface Failure {
  failure: string;
}

export class Recogniser {
  /** The engine's name and version. */
  readonly name: string;
  readonly languages: string[];
  readonly #options: EngineOptions;
  readonly #controls: RecogniserControls;
  readonly #inTurn: LimitFunction;
  readonly #idle: Engine[];
  readonly #closing = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  #pages = 0;

  /** Throws `invalid-option` at once if an engine cannot be opened. */
  static async open(options: EngineOptions, controls: RecogniserControls): Promise<Recogniser> {
    return new Recogniser(await openEngine(options), options, controls);
  }

  private constructor(first: Engine, options: EngineOptions, controls: RecogniserControls) {
    this.name = first.name;
    this.languages = options.languages;
    this.#options = options;
    this.#controls = controls;
    this.#inTurn = pLimit(controls.engines);
    this.#idle = [first];
  }

  /** `tiff` is called when the page's turn comes. Rejects only if the whole run must end. */
  read(tiff: () => Promise<Uint8Array>, image: PageImage): Promise<RecognisedPage | Failure> {
    const reading = this.#inTurn(() => this.#read(tiff, image));
    const settled: Promise<unknown> = reading.catch(() => {}).then(() => this.#running.delete(settled));
    this.#running.add(settled);
    return reading;
  }

  async #read(tiff: () => Promise<Uint8Array>, image: PageImage): Promise<RecognisedPage | Failure> {
    const { signal: given, onPage } = this.#controls;
    const signal = given ? AbortSignal.any([given, this.#closing.signal]) : this.#closing.signal;
    signal.throwIfAborted();
    const bytes = await tiff();
    const engine = this.#idle.pop() ?? (await openEngine(this.#options));
    try {
      return await recognise(engine, bytes, image, signal);
    } catch (error) {
      signal.throwIfAborted();
      return { failure: (error as Error).message.trim().split('\n').at(-1) ?? '' };
    } finally {
      this.#idle.push(engine);
      this.#pages++;
      if (!signal.aborted) onPage?.(this.#pages);
    }
  }

  /** Gives up the pages that are under way. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all(this.#running);
    await Promise.all(this.#idle.splice(0).map((engine) => engine.close()));
  }
}
