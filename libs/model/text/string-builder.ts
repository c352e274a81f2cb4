const BATCH = 1024;

/**
 * Joins very many small strings. With `+=`, each piece costs some 60 bytes until the result is first read, which for a
 * large table is several times the text itself.
 */
export class StringBuilder {
  private batches = '';
  private pieces: string[] = [];
  private readonly store: (batch: string) => string;

  /** `store` is given each full batch but the last, and returns what stands for it in the result. */
  constructor(store = (batch: string): string => batch) {
    this.store = store;
  }

  add(piece: string): void {
    if (this.pieces.length === BATCH) this.batches += this.store(this.pieces.splice(0).join(''));
    this.pieces.push(piece);
  }

  toString(): string {
    return this.batches + this.pieces.join('');
  }
}
