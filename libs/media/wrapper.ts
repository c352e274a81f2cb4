import type { Window } from '../model/bytes/window.ts';
import type { Ledger } from '../model/ledger.ts';
import type { FormatName } from '../model/result/format-name.ts';
import type { InputFile } from './input-file.ts';

/** A file that holds other files. */
export interface Wrapper extends FormatName {
  /** It needs random access, so `open` is given a file that has a `source`. */
  seeks?: boolean;
  /**
   * It is a disc image. Its files are read together, and it is tried last, since its signature lies far from the start.
   */
  isMedium?: boolean;
  /** Recognises the format by its first bytes, and reads no more than it needs. */
  matches(start: Window): Promise<boolean>;
  open(file: InputFile, ledger: Ledger): Promise<InputFile[]>;
}
