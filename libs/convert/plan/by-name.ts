// Finds which of a delivery's files a text means by a name.

import type { InputFile } from '../../media/input-file.ts';
import { addUnder } from '../../model/group.ts';

/** Copies of a delivery differ in case, separators and ISO 9660's versions. */
const stepsOf = (path: string): string[] =>
  path
    .toUpperCase()
    .replace(/\.?(;\d+)?$/, '')
    .split(/[\\/]/);

/** Its folders and archives, the innermost first. */
export function foldersOf(path: string): string[] {
  const steps = stepsOf(path);
  return steps.map((_, depth) => steps.slice(0, depth).join('/')).reverse();
}

/** Red Book Annex E: a patent's files are named by its number and date, then by what they hold. */
export const stemOf = (path: string): string | undefined =>
  /^[A-Z]{2,4}\d{5,}[A-Z\d]*-\d{8}(?=[-.])/.exec(stepsOf(path).at(-1) as string)?.[0];

/** A shorter number in a folder's name may be a year, a week or a disc's. */
const MIN_SERIAL_DIGITS = 5;

/** The longest first. */
const endsOf = (steps: string[]): string[] => steps.map((_, from) => steps.slice(from).join('/'));
const numbersIn = (text: string): string[] => (text.match(/\d+/g) ?? []).map((digits) => digits.replace(/^0+/, ''));

/** A name such as 00000001.TIF may stand in every folder, so a file is known only within that of its nearest text. */
export class FilesByName {
  readonly #files = new Map<string, InputFile[]>();
  readonly #foldersWithText: ReadonlySet<string>;

  constructor(foldersWithText: ReadonlySet<string>) {
    this.#foldersWithText = foldersWithText;
  }

  add(file: InputFile): void {
    const home = foldersOf(file.path).find((folder) => this.#foldersWithText.has(folder)) ?? '';
    const steps = stepsOf(file.path).slice(home ? home.split('/').length : 0);
    const name = steps.at(-1) as string;
    const stem = stemOf(name);
    const keys = [
      `path ${home}\0${steps.join('/')}`,
      `folder ${foldersOf(file.path)[0]}`,
      ...endsOf(steps).map((end) => `end ${home}\0${end}`),
      ...numbersIn(steps.slice(0, -1).join('/')).map((number) => `number ${home}\0${number}/${name}`),
      ...(stem ? [`stem ${foldersOf(file.path)[0]}\0${stem}`, `unique ${name}`] : []),
    ];
    for (const key of new Set(keys)) addUnder(this.#files, key, file);
  }

  /** Those that lie beside the text at `path`, and are named after the same patent. */
  namedAfter(path: string): InputFile[] {
    return this.#at(`stem ${foldersOf(path)[0]}\0${stemOf(path)}`);
  }

  /**
   * Those that belong to the text at `path`, if that file is named after one publication of `office`: all in a folder
   * or archive of the same name, as the EPO and Unreel pack them, and otherwise its PDF.
   */
  packagedWith(path: string, office: string): InputFile[] {
    const [file = '', folder = ''] = stepsOf(path).reverse();
    const name = file.replace(/\.\w+$/, '');
    const [home] = foldersOf(path);
    if (!name.startsWith(office) || !/\d{5}/.test(name)) return [];
    return this.#at(folder.startsWith(name) ? `folder ${home}` : `path ${home}\0${name}.PDF`);
  }

  /**
   * The copies of the file that document `number`, in `folders`, calls `given`. Of several with that name it is the
   * one with the same folders, or else in a folder with that number. If neither tells, it is none: a guess could give
   * the document another's drawing.
   */
  meant(given: string, folders: string[], number: string): InputFile[] {
    const steps = stepsOf(given).filter((step) => !/^\.{0,2}$/.test(step));
    const name = steps.at(-1) ?? '';
    const serial = numbersIn(number).join('');
    const isLikeSerial = ({ length }: string): boolean => length === serial.length && length >= MIN_SERIAL_DIGITS;
    const copies = this.#at(`unique ${name}`);
    for (const home of folders) {
      const all = this.#at(`end ${home}\0${name}`);
      if (all.length === 0) continue;
      const choices = [
        this.#at(`path ${home}\0${steps.join('/')}`),
        ...endsOf(steps.slice(0, -1)).map((end) => this.#at(`end ${home}\0${end}/${name}`)),
        ...numbersIn(number).map((digits) => this.#at(`number ${home}\0${digits}/${name}`)),
      ];
      const only = choices.find(({ length }) => length === 1);
      if (only) return only;
      if (copies.length > 0) return all;
      // Neither another document's folder is meant, nor another numbered one than the text gives.
      const isElsewhere = (file: InputFile): boolean => {
        const folder = foldersOf(file.path)[0] === home ? '' : (stepsOf(file.path).at(-2) ?? '');
        if (/\d/.test(steps.at(-2) ?? '')) return /\d/.test(folder);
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
