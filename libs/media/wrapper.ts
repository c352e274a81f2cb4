import type { Window } from '../model/bytes/window.ts';
import type { Ledger } from '../model/ledger.ts';
import type { FormatName } from '../model/result/format-name.ts';
import type { InputFile } from './input-file.ts';

/** A file that holds other files. */
export interface Wrapper extends FormatName {
  /** It reads at any place, so `open` gets a file that has a `source`. */
  seeks?: boolean;
  /** A disc: its files belong together, and its mark lies so deep that whatever a file starts with outranks it. */
  isMedium?: boolean;
  /** Reads no more than it needs. */
  matches(start: Window): Promise<boolean>;
  open(file: InputFile, ledger: Ledger): Promise<InputFile[]>;
}
