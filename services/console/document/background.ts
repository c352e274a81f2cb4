/** A browser has six connections to a server, and the pictures in view need some. */
const LANES = 3;

/** Loads the pictures that are out of view a few at a time, so that all are there to be printed. */
export class Background {
  private readonly lanes = Array.from({ length: LANES }, () => Promise.resolve());
  private added = 0;

  add(load: () => Promise<void>): void {
    const lane = this.added++ % LANES;
    this.lanes[lane] = (this.lanes[lane] as Promise<void>).then(load);
  }

  async finished(): Promise<void> {
    await Promise.all(this.lanes);
  }
}
