// What is asked of a stored result, and what it gives.

export interface PageRequest {
  limit: number;
  /** The `next` of the page before. */
  cursor?: string;
}

export interface Page<T> {
  items: T[];
  next: string | null;
}

export interface StoredFile {
  size: number;
  /** `end` is exclusive. With no range, the whole file. */
  read(start?: number, end?: number): AsyncIterable<Uint8Array>;
}
