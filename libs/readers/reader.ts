import type { InputFile } from '../media/input-file.ts';
import type { Window } from '../model/bytes/window.ts';
import type { Encoding } from '../model/charset/encodings.ts';
import type { Report } from '../model/diagnostics/diagnostic.ts';
import type { Picture } from '../model/document/document.ts';
import type { Identity } from '../model/document/identity.ts';
import type { RawComponent, RawDocument } from '../model/document/raw-document.ts';
import type { Stated } from '../model/document/stated.ts';
import type { Ledger } from '../model/ledger.ts';
import type { FormatName } from '../model/result/format-name.ts';
import type { SgmlDocument } from '../model/text/tree.ts';

/** A patent format. It implements only the parts that it needs, and has a name if the manifest should report it. */
export interface Reader extends Partial<FormatName> {
  /** In the planner: finds documents in a data set, or in a file that is read front to back. */
  stream?: StreamReader;
  /** In the planner: makes documents of whole files that came together. */
  files?: FileReader;
  /** In the thread: reads a component that is not the document's text. */
  component?: ComponentReader;
  /** In the thread: gives a text's tree. */
  text?: TextReader;
}

export interface StreamReader {
  /** The format is text without record prefixes, so damage cannot be seen from those. */
  isText: boolean;
  /** Whether an undamaged data set of this format starts here. Reads no more than it needs. */
  starts(window: Window): Promise<boolean>;
  /** Where the first record or document in `bytes` is, or -1. */
  find(bytes: Buffer): number;
  /** False if the first bytes already hint at an unknown framing. Reads no more than it needs. */
  beginsWell(window: Window): Promise<boolean>;
  /** Whether the first bytes of a data set prove a framing that Unreel does not know. */
  isMisframed(sample: Buffer): boolean;
  cut(window: Window, ledger: Ledger): AsyncGenerator<RawDocument>;
}

export interface FileReader {
  /** The kind of file that this is, if this reader should get it whole rather than as a stream. */
  kindOf?(file: InputFile, start: Window): Promise<string | undefined>;
  /** The same, but asked only about an archive, before it is unpacked, and about a file that nothing else recognises. */
  kindOfOther?(file: InputFile, start: Window): Promise<string | undefined>;
  /** Returns a test for the files that belong to the format but are not documents. */
  extras?(files: Set<InputFile>): (file: InputFile) => boolean;
  /** Returns a test for the files that it will claim even if a text names them. */
  reserves?(files: Set<InputFile>): Promise<(file: InputFile) => boolean>;
  /** Reads its documents, and removes their files from `files`. `encoding` is the one that the user named. */
  claim(files: Set<InputFile>, ledger: Ledger, encoding?: Encoding): AsyncGenerator<RawDocument>;
}

export interface Reading {
  component: RawComponent;
  identity: Identity;
  /** The component's undamaged data. Positions given to `report` count from its start. */
  data: Buffer;
  report: Report;
  /** The page number to use if the source states none. */
  nextPage: number;
}

export interface ComponentReader {
  /** The `format` of the components that it reads. */
  format: string;
  pictures(reading: Reading): Promise<Picture[]> | Picture[];
  stated?(component: RawComponent): Stated;
  /** Selects the text components that make up the document's text. By default all do. */
  texts?(texts: RawComponent[], all: RawComponent[]): RawComponent[];
}

export interface TextReader {
  /** Whether a decoded text is in this format. The last reader in the list accepts any text. */
  matches(text: string): boolean;
  /** Reads the identity from the first few thousand characters, without parsing. A part that is not found is empty. */
  identify(head: string): Identity;
  /** Never throws: faults are reported at their positions in `text`, and the text is kept. */
  parse(text: string, report: Report): SgmlDocument;
}
