/** A browser opens six connections to a server, and the pictures in view need some of them. */
const LANES = 3;

/** Loads the pictures that are out of view a few at a time, so that all are there to be printed. */
export class Background {
  private readonly lanes = Array.from({ length: LANES }, () => Promise.resolve());
  private added = 0;
  private onAdded = (): void => {};

  add(load: () => Promise<void>): void {
    const lane = this.added++ % LANES;
    this.lanes[lane] = (this.lanes[lane] as Promise<void>).then(load);
    this.onAdded();
  }

  /** `expected` is how many pictures there will be, if some of them have not been rendered yet. */
  async finished(expected = 0): Promise<void> {
    while (this.added < expected) {
      await new Promise<void>((resolve) => {
        this.onAdded = resolve;
      });
    }
    await Promise.all(this.lanes);
  }
}
