import { BlockCache } from '../../media/block-cache.ts';
import { held } from '../../media/held.ts';
import { type InputFile, measured, measuredSpans, sourceFile, streamFile } from '../../media/input-file.ts';
import { withPiecesJoined } from '../../media/pieces.ts';
import type { Wrapper } from '../../media/wrapper.ts';
import { tapped } from '../../model/bytes/chunks.ts';
import type { Progress, Sink, Source, StreamSource } from '../../model/bytes/ports.ts';
import { type Encoding, encodingNamed } from '../../model/charset/encodings.ts';
import { documentId } from '../../model/document/identity.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Detected } from '../../model/result/format.ts';
import type { Options } from '../../model/result/options.ts';
import { FILE_READERS } from '../../readers/readers.ts';
import { applyChecksums } from '../recall.ts';
import { BrokenArchives } from './broken-archives.ts';
import { classify, isWrapped } from './classify.ts';
import { Companions } from './companions.ts';
import { isExtra, namedExtras, reportEmpty } from './extras.ts';
import { LostBlocks } from './lost-blocks.ts';
import { Occurrences } from './occurrences.ts';
import { numberOf, peekVolume, unlabelledVolume, type Volume, VolumeLinks } from './volume-links.ts';
import { volumeDocuments } from './volumes.ts';

/**
 * Files that were delivered together. A file that is still wrapped names its wrapper, and how deeply that is nested.
 */
type Files = Set<InputFile & { wrapped?: { wrapper: Wrapper; depth: number } }> & { archives?: number };

/**
 * Past this many files or unopened archives, further archives are opened only when their turn comes. This limits
 * memory.
 */
const MAX_OPEN = { files: 10_000, archives: 1000 };

/** Text without accents is detected as UTF-8, so any other encoding that is found outranks that one. */
function noteEncoding(detected: Detected, encoding: Encoding): void {
  if (detected.encoding === null || detected.encoding === 'utf-8') detected.encoding = encoding;
}

/** Finds the documents in the inputs, whatever is wrapped around them, without converting any. */
export class Planner {
  readonly ledger: Ledger;
  readonly #inputs: readonly (Source | StreamSource)[];
  readonly #encoding: Encoding | undefined;
  readonly #totalBytes: number | null;
  #bytesRead = 0;
  readonly #cache = new BlockCache();
  readonly #broken = new BrokenArchives();

  /** Bytes that belong to no document go straight to `sink`. */
  constructor(inputs: readonly (Source | StreamSource)[], options: Options, sink: Sink, signal?: AbortSignal) {
    this.ledger = new Ledger(sink, signal);
    this.#inputs = inputs.map((input) => ('read' in input ? this.#counted(input) : input));
    this.#totalBytes = inputs.reduce<number | null>(
      (sum, input) => (sum !== null && 'read' in input ? sum + input.size : null),
      0,
    );
    this.#encoding = encodingNamed(options.encoding ?? '');
  }

  /** How far the inputs have been read. */
  get progress(): Pick<Progress, 'bytes' | 'totalBytes'> {
    const totalBytes = this.#totalBytes;
    const streamed = (): number => this.ledger.accounts.reduce((sum, account) => sum + account.size, 0);
    return { bytes: totalBytes === null ? streamed() : this.#bytesRead, totalBytes };
  }

  /** Counts the bytes read for the progress, up to the source's size: an archive may be read twice. */
  #counted(source: Source): Source {
    let counted = 0;
    const count = ({ length }: Uint8Array): void => {
      const fresh = Math.min(length, source.size - counted);
      counted += fresh;
      this.#bytesRead += fresh;
    };
    return { name: source.name, size: source.size, read: (start, end) => tapped(source.read(start, end), count) };
  }

  async *documents(): AsyncGenerator<RawDocument> {
    const { ledger } = this;
    const entries = this.#inputs.map((input, index) => {
      const origin = { input: input.name, account: ledger.open(input.name), source: 'read' in input ? index : null };
      const account = ledger.accountOf(origin);
      return 'read' in input ? sourceFile(input, origin, account) : streamFile(input, origin, account);
    });

    const occurrences = new Occurrences();
    const lostBlocks = new LostBlocks();
    for await (const document of this.#read(entries, 0)) {
      lostBlocks.note(document, ledger.documents);
      applyChecksums(document, ledger.documents++);
      document.occurrence = occurrences.count(documentId(document.identity));
      const origin = document.components[0]?.records[0]?.[0]?.origin;
      if (origin && document.encoding) noteEncoding(ledger.accountOf(origin).detected, document.encoding.encoding);
      yield document;
    }
    for (const recall of lostBlocks.recalls()) ledger.recalls.push(recall);
    // An input that was read in ranges, such as a ZIP, has no SHA-256 yet.
    for (const { origin, source } of entries) {
      const account = ledger.accountOf(origin);
      if (source && !account.sha256) for await (const _ of measured(source.read(0, source.size), account));
    }
  }

  /** The documents in files that were delivered together, which may be the volumes of a set or the files of a disc. */
  async *#read(given: InputFile[], depth: number): AsyncGenerator<RawDocument> {
    const { ledger } = this;
    const files: Files = new Set();
    await this.#unwrapAll(given, depth, files);
    const hasSiblings = files.size > 1;
    const extras = await namedExtras(files);
    const companions = new Companions(ledger, this.#broken);
    await companions.setAside(
      files,
      [...files].filter((file) => !file.wrapped && !file.unsupported),
    );
    for (const file of extras) if (files.has(file)) await this.#keepExtra(file, files);
    yield* this.#readFiles(files, hasSiblings, companions);
    for (const file of extras) if (companions.waiting.has(file)) await this.#keepExtra(file, companions.waiting);
    // Files that no text has named are now read on their own.
    if (companions.waiting.size > 0) yield* this.#readFiles(companions.waiting, hasSiblings);
  }

  async *#readFiles(files: Files, hasSiblings: boolean, companions?: Companions): AsyncGenerator<RawDocument> {
    const { ledger } = this;
    for (const file of files) {
      if (!file.wrapped && !file.unsupported && (await isExtra(file, hasSiblings))) await this.#keepExtra(file, files);
    }
    for (const reader of FILE_READERS) yield* reader.claim(files, ledger, this.#encoding);

    const volumes = new Map<InputFile, Volume>();
    for (const file of files) {
      await this.#openMember(file);
      if (file.wrapped || file.unsupported) continue;
      volumes.set(file, files.size > 1 ? await peekVolume(file) : unlabelledVolume(file));
    }
    const links = await VolumeLinks.among([...volumes.values()], this.#totalBytes !== null);
    for (const file of files) {
      const volume = volumes.get(file);
      const { wrapped, ...bare } = file;
      if (wrapped) yield* this.#readWrapped(bare, wrapped.wrapper, wrapped.depth);
      else if (!volume) await this.#refuse(file);
      else if (numberOf(volume) === 1) {
        for await (const document of volumeDocuments(volume, links, this.#encoding, ledger)) {
          yield companions?.mayConcern(file.path) ? await companions.attach(document, file.path) : document;
        }
      }
    }
    // No earlier volume has led to these.
    for (const volume of links.unread) {
      yield* volumeDocuments(volume, links, this.#encoding, ledger);
    }
  }

  async #unwrapAll(given: InputFile[], depth: number, files: Files): Promise<void> {
    for (const file of await withPiecesJoined(given, isWrapped, this.ledger)) await this.#unwrap(file, depth, files);
  }

  /**
   * Opens the wrappers that need no temporary copy, so that a set's volumes are found together even if each is packed
   * on its own.
   */
  async #unwrap(file: InputFile, depth: number, files: Files): Promise<void> {
    const wrapper = await classify(file);
    const isFull = files.size >= MAX_OPEN.files || (files.archives ?? 0) >= MAX_OPEN.archives;
    if (!wrapper) files.add(file);
    else if (depth >= LIMITS.nesting)
      files.add({ ...file, unsupported: `an archive nested more than ${LIMITS.nesting} deep` });
    else if (wrapper.isMedium || (wrapper.seeks && (!file.source || isFull))) {
      files.add({ ...file, wrapped: { wrapper, depth } });
      files.archives = (files.archives ?? 0) + 1;
    } else await this.#unwrapAll(await this.#open(file, wrapper), depth + 1, files);
  }

  async #open(file: InputFile, wrapper: Wrapper): Promise<InputFile[]> {
    const { ledger } = this;
    const { detected } = ledger.accountOf(file.origin);
    if (wrapper.isMedium) detected.container = wrapper.name;
    else detected.wrapper ??= wrapper.name;
    const { errors } = ledger.log;
    const files = await wrapper.open({ ...file, source: file.source && this.#cache.cached(file.source) }, ledger);
    if (ledger.log.errors > errors || files.some(({ unsupported }) => unsupported)) this.#broken.add(file.path);
    else if (files.length === 0) reportEmpty(file, ledger);
    return files;
  }

  async #keepExtra(file: InputFile, files: Files): Promise<void> {
    files.delete(file);
    await this.ledger.keepExtra(this.ledger.read(file.read()));
  }

  /** A tape or disc inside an archive gets its own entry in the manifest. */
  async #openMember(file: InputFile & { wrapped?: object }): Promise<void> {
    const { ledger } = this;
    const { origin, source, read } = file;
    if (origin.member === undefined || ledger.accounts.length >= this.#inputs.length + LIMITS.listed) return;
    origin.account = ledger.open(origin.member, ledger.accountOf(origin).input);
    const account = ledger.accountOf(origin);
    // A disc is read in pieces, so its checksum takes a pass of its own.
    if (file.wrapped && source) for await (const _ of measured(source.read(0, source.size), account));
    else file.read = () => measuredSpans(read(), account);
  }

  async #refuse(file: InputFile): Promise<void> {
    const { ledger } = this;
    ledger.accountOf(file.origin).looksLike ??= file.unsupported;
    await ledger.reject(ledger.read(file.read()), 'archive-unsupported', `This is ${file.unsupported}.`);
  }

  async *#readWrapped(file: InputFile, wrapper: Wrapper, depth: number): AsyncGenerator<RawDocument> {
    const copy = file.source ? undefined : await held(file);
    try {
      const seekable = copy ? { ...file, origin: { ...file.origin, source: null }, source: copy } : file;
      yield* this.#read(await this.#open(seekable, wrapper), depth + 1);
    } finally {
      await copy?.close?.();
    }
  }
}
