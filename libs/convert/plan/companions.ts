// A text names the files that were delivered beside it: its images, and the like of chemical structures.
import type { InputFile } from '../../media/input-file.ts';
import { bytesOf, placeIn } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import { ENCODINGS } from '../../model/charset/encodings.ts';
import { dataOfAll, type RawDocument, sizeOfDocument } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import { filesNamedIn } from '../../readers/companion/names.ts';
import { companionComponent } from '../../readers/companion/reader.ts';
import { FILE_READERS } from '../../readers/readers.ts';
import { FilesByName, foldersOf } from './by-name.ts';
import { contentOf } from './data-set.ts';
import { peekVolume } from './volumes.ts';

/** The files of one delivery that hold no documents of their own, until a text claims them. */
export class Companions {
  readonly waiting = new Set<InputFile>();
  readonly #foldersWithText = new Set<string>();
  readonly #byName = new FilesByName(this.#foldersWithText);
  readonly #ledger: Ledger;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  /** Takes them out of `files`, if there is any text that might name them. */
  async setAside(files: Set<InputFile>, candidates: InputFile[]): Promise<void> {
    if (candidates.length < 2) return;
    const others: InputFile[] = [];
    for (const file of candidates) {
      const content = file.kind ? undefined : await contentOf(file.peek());
      if (content?.isText) for (const folder of foldersOf(file.path)) this.#foldersWithText.add(folder);
      else if (!content) others.push(file);
    }
    if (this.#foldersWithText.size === 0) return;
    const tests = await Promise.all(FILE_READERS.map((reader) => reader.reserves?.(files)));
    for (const file of others) {
      if (tests.some((isReserved) => isReserved?.(file))) continue;
      if (!file.kind && (await peekVolume(file)).first?.name) continue;
      files.delete(file);
      this.waiting.add(file);
      this.#byName.add(file);
    }
  }

  /** Adds to a document of the file at `path` those that it names, and those that are named after its file. */
  async attach(document: RawDocument, path: string): Promise<RawDocument> {
    if (!document.encoding) return document;
    const bytes = bytesOf(dataOfAll(document.components.filter(({ isText }) => isText)));
    const folders = foldersOf(path);
    const find = (name: string): InputFile | undefined =>
      this.#byName.meant(name, folders, document.identity.number).find((file) => this.waiting.has(file));
    const chosen = new Map<InputFile, string[]>();
    for (const [given, aliases] of filesNamedIn(ENCODINGS[document.encoding.encoding].decode(bytes))) {
      const file = find(given) ?? find(`${given}.TIF`);
      if (file) chosen.set(file, [...(chosen.get(file) ?? []), given, ...aliases]);
    }
    for (const file of this.#byName.namedAfter(path)) {
      if (this.waiting.has(file) && !chosen.has(file)) chosen.set(file, [file.path.split(/[\\/]/).at(-1) as string]);
    }
    let room = LIMITS.documentBytes - sizeOfDocument(document);
    for (const [file, names] of chosen) room -= await this.#add(document, file, names, room);
    return document;
  }

  async #add(document: RawDocument, file: InputFile, names: string[], room: number): Promise<number> {
    const ledger = this.#ledger;
    this.waiting.delete(file);
    const window = new Window(ledger.read(file.read()));
    const place = placeIn(file.origin, file.address ?? 0);
    if (await window.fill(room + 1)) {
      const detail = `The document is larger than ${LIMITS.documentBytes >> 20} MiB.`;
      document.faults.push({ code: 'document-too-large', place, detail });
      await ledger.reject(window.rest(), 'document-too-large', detail);
      return 0;
    }
    const size = window.length;
    const spans = window.take(size);
    ledger.count(spans, 'converted');
    if (size > 0) document.components.push(companionComponent(spans, [...new Set(names)]));
    else document.faults.push({ code: 'pages-missing', place, detail: `The file ${names[0]} is empty.` });
    return size;
  }
}
