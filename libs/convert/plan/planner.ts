import { BlockCache } from '../../media/block-cache.ts';
import { gunzipped } from '../../media/inflate.ts';
import { type InputFile, measured, sourceFile, streamFile } from '../../media/input-file.ts';
import { isoEntries } from '../../media/iso9660/open.ts';
import type { Progress, Sink, Source, StreamSource } from '../../model/bytes/ports.ts';
import { spansOf } from '../../model/bytes/span.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { type Encoding, encodingNamed } from '../../model/charset/encodings.ts';
import { documentId } from '../../model/document/identity.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Detected } from '../../model/result/format.ts';
import type { Options } from '../../model/result/options.ts';
import { discPath, isDiscExtra } from '../../readers/st40/disc-index.ts';
import { type DiscFile, discDocuments, keepExtra } from '../../readers/st40/documents.ts';
import { classify } from '../../readers/st40/kinds.ts';
import { Occurrences } from './occurrences.ts';
import { peekVolume, type Volume, volumeDocuments, volumeNumber } from './volumes.ts';

type File = DiscFile & { depth: number };

/** What operating systems and disc-writing programs leave beside the files. */
const CLUTTER = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$|TRANS\.TBL(;1)?$)/i;

/** Text without accents passes for UTF-8, so any other finding outranks that one. */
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

  /** Bytes that belong to no document go straight to `sink`. */
  constructor(inputs: readonly (Source | StreamSource)[], options: Options, sink: Sink, signal?: AbortSignal) {
    this.ledger = new Ledger(sink, signal);
    this.#inputs = inputs.map((input) => ('read' in input ? this.#watched(input) : input));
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

  /** Counts what is read, but not what is read again, such as a ZIP for its checksum. */
  #watched(source: Source): Source {
    const planner = this;
    let counted = 0;
    return {
      name: source.name,
      size: source.size,
      async *read(start, end) {
        for await (const chunk of source.read(start, end)) {
          const fresh = Math.min(chunk.length, source.size - counted);
          counted += fresh;
          planner.#bytesRead += fresh;
          yield chunk;
        }
      },
    };
  }

  async *documents(): AsyncGenerator<RawDocument> {
    const { ledger } = this;
    const entries = this.#inputs.map((input, index) => {
      const origin = { input: input.name, account: ledger.open(input.name), source: 'read' in input ? index : null };
      const account = ledger.accountOf(origin);
      return 'read' in input ? sourceFile(input, origin, account) : streamFile(input, origin, account);
    });

    const occurrences = new Occurrences();
    for await (const document of this.#read(entries, 0)) {
      document.occurrence = occurrences.count(documentId(document.identity));
      const origin = document.components[0]?.records[0]?.[0]?.origin;
      if (origin && document.encoding) noteEncoding(ledger.accountOf(origin).detected, document.encoding.encoding);
      yield document;
    }
    // ZIPs and disc images were read in pieces, so their checksums are still to be taken.
    for (const { origin, source } of entries) {
      const account = ledger.accountOf(origin);
      if (source && !account.sha256) for await (const _ of measured(source.read(0, source.size), account));
    }
  }

  /** The documents of files that came together, among which may be the volumes of a set or the files of a disc. */
  async *#read(entries: InputFile[], depth: number): AsyncGenerator<RawDocument> {
    const files = new Set<File>();
    for (const entry of entries) await this.#unwrap(entry, depth, files);
    await this.#keepExtras(files);
    yield* discDocuments(files, this.ledger);

    const volumes = new Map<File, Volume>();
    for (const file of files) {
      this.#openMember(file.entry);
      if (file.kind === 'volume')
        volumes.set(file, files.size > 1 ? await peekVolume(file.entry) : { ...file, first: null });
    }
    const later = [...volumes.values()].filter(({ first }) => volumeNumber(first) > 1);
    const unread = new Set(later.sort((a, b) => volumeNumber(a.first) - volumeNumber(b.first)));
    for (const file of files) {
      const volume = volumes.get(file);
      if (!volume) yield* this.#readArchive(file);
      else if (volumeNumber(volume.first) === 1) yield* volumeDocuments(volume, unread, this.#encoding, this.ledger);
    }
    // These have lost their first volume.
    for (const volume of unread) {
      unread.delete(volume);
      yield* volumeDocuments(volume, unread, this.#encoding, this.ledger);
    }
  }

  /** Takes off what costs nothing to take off, so that a set's volumes meet even if each is packed on its own. */
  async #unwrap(entry: InputFile, depth: number, files: Set<File>): Promise<void> {
    const kind = await classify(entry);
    const { detected } = this.ledger.accountOf(entry.origin);
    if (['gzip', 'zip', 'iso'].includes(kind) && depth >= LIMITS.nesting) {
      const unsupported = `an archive nested more than ${LIMITS.nesting} deep`;
      files.add({ entry: { ...entry, unsupported }, kind: 'unsupported', depth });
    } else if (kind === 'gzip') {
      detected.wrapper ??= 'gzip';
      await this.#unwrap(gunzipped(entry, this.ledger), depth + 1, files);
    } else if (kind === 'zip' && entry.source) {
      for (const member of await this.#zipMembers(entry, entry.source)) await this.#unwrap(member, depth + 1, files);
    } else files.add({ entry, kind, depth });
  }

  async #zipMembers(zip: InputFile, source: Source): Promise<InputFile[]> {
    const { zipEntries } = await import('../../media/zip/open.ts');
    this.ledger.accountOf(zip.origin).detected.wrapper ??= 'zip';
    const read = (): ReturnType<InputFile['read']> => spansOf(source.read(0, source.size), zip.origin);
    const members = await zipEntries(zip, this.#cache.cached(source), this.ledger);
    return members ?? [{ ...zip, read, unsupported: 'a ZIP with no readable file in it' }];
  }

  async #keepExtras(files: Set<File>): Promise<void> {
    const roots = [...files].flatMap(({ kind, entry }) =>
      kind === 'index' ? [discPath(entry.path).replace(/[^/]*$/, '')] : [],
    );
    for (const file of files) {
      const { path, origin, address } = file.entry;
      const fromRoots = roots.flatMap((root) =>
        discPath(path).startsWith(root) ? [discPath(path).slice(root.length)] : [],
      );
      if (address !== undefined) fromRoots.push(discPath(origin.member ?? ''));
      if (!CLUTTER.test(path) && !fromRoots.some(isDiscExtra)) continue;
      files.delete(file);
      await keepExtra(this.ledger.read(file.entry.read()), this.ledger);
    }
  }

  /** A tape or disc inside an archive gets its own entry in the manifest. */
  #openMember({ origin }: InputFile): void {
    const { ledger } = this;
    if (origin.member === undefined || ledger.accounts.length >= this.#inputs.length + LIMITS.listed) return;
    origin.account = ledger.open(origin.member, ledger.accountOf(origin).input);
  }

  async *#readArchive({ entry, kind, depth }: File): AsyncGenerator<RawDocument> {
    const { ledger } = this;
    if (entry.unsupported) {
      ledger.accountOf(entry.origin).looksLike ??= entry.unsupported;
      await ledger.reject(ledger.read(entry.read()), 'archive-unsupported', `This is ${entry.unsupported}.`);
      return;
    }
    const spool = entry.source ? null : await Spool.create();
    try {
      if (spool) for await (const span of entry.read()) await spool.append(span.data);
      const source = spool ?? (entry.source as Source);
      const archive = spool ? { ...entry, origin: { ...entry.origin, source: null } } : entry;
      const members =
        kind === 'zip'
          ? await this.#zipMembers(archive, source)
          : await isoEntries(archive, this.#cache.cached(source), ledger);
      yield* this.#read(members, depth + 1);
    } finally {
      await spool?.close();
    }
  }
}
