import { foldersOf } from './by-name.ts';

/** The archives and discs that may have lost files, or hold some that cannot be unpacked. */
export class BrokenArchives {
  readonly #paths = new Set<string>();

  add(path: string): void {
    this.#paths.add(foldersOf(`${path}/file`)[0] as string);
  }

  /** The broken archives that contain the file at `path`, spelled as `foldersOf` spells them. */
  around(path: string): string[] {
    return this.#paths.size > 0 ? foldersOf(path).filter((folder) => this.#paths.has(folder)) : [];
  }
}
