// Companions are the files delivered beside a text that names them: its images, chemical structures and the like.

import type { InputFile } from '../../media/input-file.ts';
import { bytesOf, placeIn, type Span, sizeOf } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import { ENCODINGS } from '../../model/charset/encodings.ts';
import { documentId, type Identity } from '../../model/document/identity.ts';
import { dataOfAll, type RawDocument, sizeOfDocument } from '../../model/document/raw-document.ts';
import { addUnder } from '../../model/group.ts';
import type { Ledger } from '../../model/ledger.ts';
import { LIMITS } from '../../model/limits.ts';
import { documentOfFrame, numbersImages } from '../../readers/companion/frames.ts';
import { filesNamedIn } from '../../readers/companion/names.ts';
import { companionComponent } from '../../readers/companion/reader.ts';
import { FILE_READERS } from '../../readers/readers.ts';
import { FORMAT as ST36 } from '../../readers/st36/syntax.ts';
import type { BrokenArchives } from './broken-archives.ts';
import { FilesByName, foldersOf, stemOf } from './by-name.ts';
import { contentOf } from './data-set.ts';
import { damagedFolders } from './earlier-results.ts';
import { CLUTTER } from './extras.ts';
import { peekVolume } from './volume-links.ts';

/** Holds the files of one delivery that contain no documents of their own, until a text names them. */
export class Companions {
  readonly waiting = new Set<InputFile>();
  /** The files that a document has taken, with its number. The number is null for a file that a disc's index lists. */
  readonly #taken = new Map<InputFile, string | null>();
  /** Any number of texts may name one file. This limit keeps a small input from giving an endless output. */
  #bytesLeftForCopies: number = LIMITS.documentBytes;
  #frames?: Map<string, InputFile[]>;
  readonly #foldersWithText = new Set<string>();
  readonly #byName = new FilesByName(this.#foldersWithText);
  readonly #ledger: Ledger;
  readonly #broken: BrokenArchives;
  #damagedFolders = new Set<string>();
  #hasImages = false;
  /** Some of the images are in a broken archive of their own, so any text may have lost some. */
  #hasBrokenImages = false;

  constructor(ledger: Ledger, broken: BrokenArchives) {
    this.#ledger = ledger;
    this.#broken = broken;
  }

  /** Whether `attach` may have anything to do for the texts in the file at `path`. */
  mayConcern(path: string): boolean {
    return this.waiting.size + this.#taken.size > 0 || this.#mayHaveLostFiles(path);
  }

  /**
   * Texts are often delivered without their images, so an absent file is a loss only in a broken archive, and only if
   * that holds other images or the text's file is named after one patent.
   */
  #mayHaveLostFiles(path: string): boolean {
    if (this.#hasBrokenImages) return true;
    return this.#broken.around(path).length > 0 && (this.#hasImages || stemOf(path) !== undefined);
  }

  /** Moves the possible companions out of `files`, if there is any text that might name them. */
  async setAside(files: Set<InputFile>, candidates: InputFile[]): Promise<void> {
    if (candidates.length < 2) return;
    const others: InputFile[] = [];
    for (const file of candidates) {
      const content = file.kind ? undefined : await contentOf(file.peek());
      if (content?.isText) for (const folder of foldersOf(file.path)) this.#foldersWithText.add(folder);
      else if (!content) others.push(file);
    }
    if (this.#foldersWithText.size === 0) return;
    this.#damagedFolders = await damagedFolders(others);
    const tests = await Promise.all(FILE_READERS.map((reader) => reader.reserves?.(files)));
    for (const file of others) {
      if (!file.kind && (await peekVolume(file)).dataSets[0]?.name) continue;
      if (tests.some((isReserved) => isReserved?.(file))) this.#taken.set(file, null);
      else {
        files.delete(file);
        this.waiting.add(file);
        if (file.kind === 'tiff') this.#noteImage(file);
      }
      this.#byName.add(file);
    }
  }

  #noteImage({ path }: InputFile): void {
    this.#hasImages = true;
    this.#hasBrokenImages ||= this.#broken.around(path).some((archive) => !this.#foldersWithText.has(archive));
  }

  /** Adds to a document the files that it names, and those that are named after its own file, `path`. */
  async attach(document: RawDocument, path: string): Promise<RawDocument> {
    if (!document.encoding) return document;
    const { identity, components, encoding } = document;
    const text = ENCODINGS[encoding.encoding].decode(bytesOf(dataOfAll(components.filter(({ isText }) => isText))));
    const folders = foldersOf(path);
    const find = (name: string): InputFile | undefined => {
      const copies = this.#byName.referredTo(name, folders, identity.number);
      return copies.find((file) => this.waiting.has(file)) ?? copies[0];
    };
    const chosen = new Map<InputFile, string[]>();
    const absent: string[] = [];
    for (const [given, aliases] of filesNamedIn(text)) {
      const exact = find(given);
      const file = exact ?? find(`${given}.TIF`);
      // A name without an extension may be the document's number, which on a disc names the facsimile instead.
      if (file && !exact && this.#taken.get(file) === null) continue;
      if (file) chosen.set(file, [...(chosen.get(file) ?? []), given, ...aliases]);
      else absent.push(given);
    }
    if (absent.length > 0 && this.#mayHaveLostFiles(path)) {
      const detail = `The archive is damaged, and lacks ${absent.length} of the text's files, such as ${absent[0]}.`;
      document.faults.push({ code: 'pages-missing', place: document.place, detail });
    }
    const frames = components.length === 1 && numbersImages(text) ? await this.#framesOf(identity) : [];
    const isSt36 = components[0]?.format === ST36;
    const packaged = isSt36
      ? this.#byName.packagedWith(path, identity.office).filter((file) => !CLUTTER.test(file.path))
      : [];
    if (isSt36 && this.#damagedFolders.has(path.slice(0, path.lastIndexOf('/')))) {
      document.faults.push({
        code: 'damaged-in-result',
        place: document.place,
        detail: 'Its result lists it as damaged.',
      });
    }
    for (const file of [...this.#byName.namedAfter(path), ...frames, ...packaged]) {
      if (this.waiting.has(file) && !chosen.has(file)) chosen.set(file, [file.path.split(/[\\/]/).at(-1) as string]);
    }
    let room = LIMITS.documentBytes - sizeOfDocument(document);
    for (const [file, names] of chosen) {
      const spans = await this.#spansOf(file, names, document, room);
      if (spans) components.push(companionComponent(spans, [...new Set(names)]));
      room -= sizeOf(spans ?? []);
    }
    return document;
  }

  /** The TIFFs whose own tags say that they are embedded images of this document. */
  async #framesOf(identity: Identity): Promise<InputFile[]> {
    if (!this.#frames) {
      this.#frames = new Map();
      for (const file of this.waiting) {
        const id = await documentOfFrame(file);
        if (id) addUnder(this.#frames, id, file);
      }
    }
    return this.#frames.get(documentId(identity)) ?? [];
  }

  /**
   * The file's bytes, or null if they cannot be read. A file that is read a second time is counted again, as a copy of
   * it would be.
   */
  async #spansOf(file: InputFile, [name]: string[], document: RawDocument, room: number): Promise<Span[] | null> {
    const ledger = this.#ledger;
    const { faults, identity } = document;
    const place = placeIn(file.origin, file.address ?? 0);
    const isFirst = this.waiting.delete(file);
    const window = new Window(isFirst ? ledger.read(file.read()) : file.peek());
    const isTooLarge = await window.fill(1 + (isFirst ? room : Math.min(room, this.#bytesLeftForCopies)));
    if (isFirst && isTooLarge) {
      const detail = `The document is larger than ${LIMITS.documentBytes >> 20} MiB.`;
      faults.push({ code: 'document-too-large', place, detail });
      await ledger.reject(window.rest(), 'document-too-large', detail);
      return null;
    }
    const spans = window.take(window.length);
    if (isFirst) this.#taken.set(file, identity.number);
    else {
      await window.close();
      this.#bytesLeftForCopies = Math.max(0, this.#bytesLeftForCopies - sizeOf(spans));
      // A stream cannot be read again.
      if (isTooLarge || spans.length === 0) return null;
      ledger.count(spans, 'total');
      const other = this.#taken.get(file) ?? identity.number;
      if (other !== identity.number) faults.push({ code: 'file-shared', place, detail: `${other} names ${name} too.` });
    }
    ledger.count(spans, 'converted');
    if (file.isCut) faults.push({ code: 'record-damaged', place, detail: `The file ${name} is cut off.` });
    // An empty file still needs a span, to give its place.
    return spans.length > 0 ? spans : [{ data: Buffer.alloc(0), origin: { ...file.origin, source: null }, offset: 0 }];
  }
}
