// Finds the file of a delivery that a text refers to by name.

import type { InputFile } from '../../media/input-file.ts';
import { addUnder } from '../../model/group.ts';

/**
 * A path's segments, normalised, since copies of a delivery differ in case, separators and ISO 9660 version numbers.
 */
const segmentsOf = (path: string): string[] =>
  path
    .toUpperCase()
    .replace(/\.?(;\d+)?$/, '')
    .split(/[\\/]/);

/** The folders and archives that contain a file, the innermost first. */
export function foldersOf(path: string): string[] {
  const segments = segmentsOf(path);
  return segments.map((_, depth) => segments.slice(0, depth).join('/')).reverse();
}

/** Red Book Annex E: a patent's files are named by its number and date, then by what they hold. */
export const stemOf = (path: string): string | undefined =>
  /^[A-Z]{2,4}\d{5,}[A-Z\d]*-\d{8}(?=[-.])/.exec(segmentsOf(path).at(-1) as string)?.[0];

/** A shorter number in a folder's name may be a year, a week or a disc's. */
const MIN_SERIAL_DIGITS = 5;

/** Every suffix of a path, the longest first. */
const suffixesOf = (segments: string[]): string[] => segments.map((_, from) => segments.slice(from).join('/'));
const numbersIn = (text: string): string[] => (text.match(/\d+/g) ?? []).map((digits) => digits.replace(/^0+/, ''));

/**
 * A name such as 00000001.TIF may occur in every folder, so each file is looked up only within the nearest folder that
 * holds a text.
 */
export class FilesByName {
  readonly #files = new Map<string, InputFile[]>();
  readonly #foldersWithText: ReadonlySet<string>;

  constructor(foldersWithText: ReadonlySet<string>) {
    this.#foldersWithText = foldersWithText;
  }

  add(file: InputFile): void {
    const home = foldersOf(file.path).find((folder) => this.#foldersWithText.has(folder)) ?? '';
    const segments = segmentsOf(file.path).slice(home ? home.split('/').length : 0);
    const name = segments.at(-1) as string;
    const stem = stemOf(name);
    const keys = [
      `path ${home}\0${segments.join('/')}`,
      `folder ${foldersOf(file.path)[0]}`,
      ...suffixesOf(segments).map((end) => `end ${home}\0${end}`),
      ...numbersIn(segments.slice(0, -1).join('/')).map((number) => `number ${home}\0${number}/${name}`),
      ...(stem ? [`stem ${foldersOf(file.path)[0]}\0${stem}`, `unique ${name}`] : []),
    ];
    for (const key of new Set(keys)) addUnder(this.#files, key, file);
  }

  /** The files that lie beside the text at `path`, and are named after the same patent. */
  namedAfter(path: string): InputFile[] {
    return this.#at(`stem ${foldersOf(path)[0]}\0${stemOf(path)}`);
  }

  /**
   * Those that belong to the text at `path`, if that file is named after one publication of `office`: all in a folder
   * or archive of the same name, as the EPO and Unreel pack them, and otherwise its PDF.
   */
  packagedWith(path: string, office: string): InputFile[] {
    const [file = '', folder = ''] = segmentsOf(path).reverse();
    const name = file.replace(/\.\w+$/, '');
    const [home] = foldersOf(path);
    if (!name.startsWith(office) || !/\d{5}/.test(name)) return [];
    return this.#at(folder.startsWith(name) ? `folder ${home}` : `path ${home}\0${name}.PDF`);
  }

  /**
   * The copies of the file that document `number`, which lies in `folders`, refers to as `given`. If several files have
   * that name, the one whose folders match `given` is chosen, or else the one in a folder named after `number`. If
   * neither decides, none is chosen, since a guess could give the document another document's drawing.
   */
  referredTo(given: string, folders: string[], number: string): InputFile[] {
    const segments = segmentsOf(given).filter((step) => !/^\.{0,2}$/.test(step));
    const name = segments.at(-1) ?? '';
    const serial = numbersIn(number).join('');
    const isLikeSerial = ({ length }: string): boolean => length === serial.length && length >= MIN_SERIAL_DIGITS;
    const copies = this.#at(`unique ${name}`);
    for (const home of folders) {
      const all = this.#at(`end ${home}\0${name}`);
      if (all.length === 0) continue;
      const choices = [
        this.#at(`path ${home}\0${segments.join('/')}`),
        ...suffixesOf(segments.slice(0, -1)).map((end) => this.#at(`end ${home}\0${end}/${name}`)),
        ...numbersIn(number).map((digits) => this.#at(`number ${home}\0${digits}/${name}`)),
      ];
      const only = choices.find(({ length }) => length === 1);
      if (only) return only;
      if (copies.length > 0) return all;
      // A file is not meant if it lies in another document's folder, or in a numbered folder other than the one that
      // the text names.
      const isElsewhere = (file: InputFile): boolean => {
        const folder = foldersOf(file.path)[0] === home ? '' : (segmentsOf(file.path).at(-2) ?? '');
        if (/\d/.test(segments.at(-2) ?? '')) return /\d/.test(folder);
        return !numbersIn(name).includes(serial) && numbersIn(folder).some(isLikeSerial);
      };
      return all.length === 1 && !all.some(isElsewhere) ? all : [];
    }
    return copies;
  }

  #at(key: string): InputFile[] {
    return this.#files.get(key) ?? [];
  }
}
