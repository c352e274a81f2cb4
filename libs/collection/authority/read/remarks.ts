// Notes on what was skipped or changed in reading, with line numbers. Ten million stray cells in one column make one
// remark.

const MAX_REMARKS = 200;
const MAX_RANGES = 50;

interface Remark {
  file: string;
  sentence: string;
  line: number;
  /** The other lines with the same remark, as ranges. Past the limit, `more` only counts them. */
  ranges: [first: number, last: number][];
  more: number;
}

export class Remarks {
  readonly #all = new Map<string, Remark>();

  /** Lines of one file with the same topic share the first one's sentence. Line 0 stands for the whole file. */
  add(file: string, line: number, topic: string, sentence: () => string = () => topic): void {
    const isCrowded = this.#all.size >= MAX_REMARKS && !this.#all.has(`${file}\n${topic}`);
    const key = isCrowded ? file : `${file}\n${topic}`;
    const remark = this.#all.get(key);
    if (!remark) {
      const words = isCrowded ? 'Something else is not read, or is changed.' : sentence();
      this.#all.set(key, { file, sentence: words, line, ranges: [], more: 0 });
      return;
    }
    const range = remark.ranges.at(-1);
    if (line === (range?.[1] ?? remark.line)) return;
    if (range && line === range[1] + 1) range[1] = line;
    else if (remark.ranges.length < MAX_RANGES) remark.ranges.push([line, line]);
    else remark.more++;
  }

  sentences(): string[] {
    return [...this.#all.values()].map(({ file, sentence, line, ranges, more }) => {
      const others = ranges.map(([first, last]) => (first === last ? `line ${first}` : `lines ${first} to ${last}`));
      const likewise = others.length > 0 ? ` Likewise ${others.join(', ')}${more > 0 ? ` and ${more} more` : ''}.` : '';
      return `${file && `${file}: `}${line > 0 ? `Line ${line}: ` : ''}${sentence}${likewise}`;
    });
  }
}
