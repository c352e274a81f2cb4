// Types for listing and reading a stored result.

export interface ResultPageRequest {
  limit: number;
  /** The `next` of the previous result page. */
  cursor?: string;
}

export interface ResultPage<T> {
  items: T[];
  next: string | null;
}

export interface StoredFile {
  size: number;
  /** `end` is exclusive. With no range, the whole file. */
  read(start?: number, end?: number): AsyncIterable<Uint8Array>;
}
