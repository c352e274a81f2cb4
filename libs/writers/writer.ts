import type { Recogniser } from '../codecs/ocr/recogniser.ts';
import type { Sink } from '../model/bytes/ports.ts';
import type { DiagnosticCode } from '../model/diagnostics/catalogue.ts';
import type { DiagnosticLog } from '../model/diagnostics/log.ts';
import type { Document } from '../model/document/document.ts';
import type { Frame } from '../model/document/frame.ts';
import type { DocumentRecord, PartialFile } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';

/** An output format. It writes files for each document, or files about the whole result. */
export interface Writer {
  /** Whether the options ask for it. Without this method it always runs. */
  wanted?(options: Options): boolean;
  /** Runs on a conversion thread. The same document and options must give the same bytes. */
  document?(document: Document, writing: Writing): DocumentFile[] | Promise<DocumentFile[]>;
  summary?(): Summary;
}

export interface Writing {
  options: Options;
  log: DiagnosticLog;
  /** Reports something about the document as a whole. */
  warn(code: DiagnosticCode, detail: string): void;
  /** There is one if the option `ocr` is set. */
  recogniser?: Recogniser;
  /** What the writers before this one made of the document. */
  files: readonly DocumentFile[];
  /** What the index will say of its damage, as far as that has been found. */
  damage(): DocumentRecord['damage'];
}

export interface DocumentFile {
  /** In the document's folder. */
  name: string;
  data: Uint8Array;
  /** On a TIFF that the XML refers to. */
  image?: Frame;
  /** On what is left of a damaged image, which is kept apart from the document's files. */
  partial?: Pick<PartialFile, 'rows' | 'of'>;
}

export interface Summary {
  /** Index entries come in order, while later documents are still being converted. */
  add(entries: AsyncIterable<DocumentRecord[]> | DocumentRecord[][]): Promise<void>;
  /** Gives the paths that it wrote. `date` is the run's, `YYYY-MM-DD`. */
  write(sink: Sink, date: string): Promise<string[]>;
  close(): Promise<void>;
}
