/** An input that can be read at any place: a file, or an object in a store. */
export interface Source {
  name: string;
  size: number;
  /** The bytes from `start` up to, but not including, `end`. */
  read(start: number, end: number): AsyncIterable<Uint8Array>;
}

/** An input that can be read only once. One that needs random access (ZIP, ISO) is spooled to a temporary file. */
export interface StreamSource {
  name: string;
  stream: AsyncIterable<Uint8Array>;
}

/** A path names a file, a folder, or a pipe. */
export type Input = string | Source | StreamSource;

/** Where a result goes. Several writes may be under way at once; a slow one holds the conversion back. */
export interface Sink {
  write(path: string, data: Uint8Array | AsyncIterable<Uint8Array>): Promise<void>;
}

/** Where the steps of a conversion leave things for each other. */
export interface Scratch extends Sink {
  read(path: string): AsyncIterable<Uint8Array>;
}

export interface Progress {
  bytes: number;
  /** Null for a stream. */
  totalBytes: number | null;
  documents: number;
  damaged: number;
  /** The pages that OCR has read, where it was asked for. */
  ocrPages?: number;
}

export interface RunControls {
  /** Worker threads; 0 converts on the calling thread. By default, one a core up to 4, with the caller's as one of them if cores are few. */
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
