import { type Accounting, bytesOf, type Origin, type Span, sizeOf } from '../../model/bytes/span.ts';
import type { Window } from '../../model/bytes/window.ts';
import type { DataSet, Labels, TapeFile } from '../../model/result/format.ts';
import { countRecords } from '../descriptors.ts';
import { findAwsHeader, readAws, startsLikeAws } from './aws.ts';
import { type DataEvent, type DataProbe, SEARCH_BYTES, type TapeEvent } from './event.ts';
import { labelOffset, readFlat } from './flat.ts';
import { dataSetLabel, LABEL_BYTES, labelIn, unlabelledDataSet, volumeLabel } from './labels.ts';
import { type Order, readSimh, simhOrder, simhOrderWithin } from './simh.ts';
import { TextBlocks } from './text-blocks.ts';
import { readTpc, startsLikeTpc } from './tpc.ts';

export type Container = 'aws' | 'het' | 'simh' | 'e11' | 'tpc' | 'file';

/** IBM labels number the files of a tape up to 9,999. Further ones are read, but not listed. */
const MAX_LISTED = 10_000;
/** Within this many bytes of the end, a chain of headers is too short to prove anything. */
const MIN_IMAGE_BYTES = 256;

/** One volume: a tape image of any kind, or a plain file, which is read as a tape of one data set. */
export class Tape {
  container: Container = 'file';
  readonly labels: Labels = { volume: null, owner: null, dataSets: [], files: [] };
  /** The data set being read, or the last one. */
  dataSet: DataSet | null = null;
  #file: TapeFile | null = null;
  readonly #accounting: Accounting;

  constructor(accounting: Accounting) {
    this.#accounting = accounting;
  }

  /** The bytes of its data sets. Each span's origin names the data set. */
  async *read(window: Window, data: DataProbe): AsyncGenerator<Span> {
    let origin: Origin | undefined;
    let afterMark = false;
    let afterLabel = false;
    let text: TextBlocks | null = null;
    for await (const event of await this.#events(window, data)) {
      if (event.kind === 'mark') {
        this.#file = null;
        afterMark = true;
        afterLabel = false;
        continue;
      }
      const size = sizeOf(event.spans);
      if (this.container !== 'file') this.#countBlock(size);
      const label = size === LABEL_BYTES ? labelOf(event) : null;
      // A line of text may begin like a user label, but a real one follows another label.
      afterLabel = label !== null && (afterLabel || !label.startsWith('U'));
      if (label && afterLabel) {
        this.#accounting.framing(event.spans);
        this.#readLabel(label);
        continue;
      }
      // Labels say where a data set ends; without them, a tape mark does.
      const open = this.dataSet?.trailer === null && (this.dataSet.name !== null || !afterMark);
      const dataSet = open && this.dataSet ? this.dataSet : this.#beginDataSet();
      afterMark = false;
      if (this.container !== 'file') {
        const block = bytesOf(event.spans);
        if (dataSet.blocks === 0) text = data.isText(block) ? new TextBlocks(dataSet, this.#accounting) : null;
        countData(dataSet, block);
      }
      const isSuspect = this.container !== 'file' && isOfWrongLength(event);
      for (const span of text?.checked(event) ?? event.spans) {
        if (isSuspect) span.suspect = true;
        const block = text?.block;
        if (origin?.dataSet !== dataSet || origin.block !== block) origin = { ...span.origin, dataSet, block };
        span.origin = origin;
        yield span;
      }
    }
  }

  /** Detects the kind of tape image, and starts reading it. */
  async #events(window: Window, data: DataProbe): Promise<AsyncGenerator<TapeEvent>> {
    const accounting = this.#accounting;
    const readAs = (container: Container, events: AsyncGenerator<TapeEvent>): AsyncGenerator<TapeEvent> => {
      this.container = container;
      return events;
    };
    const becomes = (container: Container) => (): void => {
      this.container = container;
    };
    const aws = (): AsyncGenerator<TapeEvent> => readAs('aws', readAws(window, accounting, becomes('het')));
    const simh = (order: Order): AsyncGenerator<TapeEvent> =>
      readAs('simh', readSimh(window, order, accounting, becomes('e11')));

    if (await startsLikeAws(window)) return aws();
    const order = await simhOrder(window);
    if (order) return simh(order);
    if (await startsLikeTpc(window, data)) return readAs('tpc', readTpc(window, accounting, data));
    if ((await data.isAtStart(window)) || (await labelOffset(window)) === 0) return readFlat(window, accounting, data);
    // The image's first header may be the damaged one.
    const bytes = await window.head(2 * SEARCH_BYTES);
    if (findAwsHeader(bytes, Math.min(bytes.length - MIN_IMAGE_BYTES, SEARCH_BYTES), 3) >= 0) return aws();
    const laterOrder = simhOrderWithin(bytes);
    return laterOrder ? simh(laterOrder) : readFlat(window, accounting, data);
  }

  #beginDataSet(): DataSet {
    this.dataSet = unlabelledDataSet();
    if (this.labels.dataSets.length < MAX_LISTED) this.labels.dataSets.push(this.dataSet);
    return this.dataSet;
  }

  #readLabel(label: string): void {
    if (label.startsWith('VOL1')) Object.assign(this.labels, volumeLabel(label));
    if (label.startsWith('HDR1')) this.#beginDataSet();
    if (this.dataSet) Object.assign(this.dataSet, dataSetLabel(label));
  }

  #countBlock(size: number): void {
    if (!this.#file) {
      this.#file = { blocks: 0, minBlock: size, maxBlock: size, bytes: 0 };
      if (this.labels.files.length < 3 * MAX_LISTED) this.labels.files.push(this.#file);
    }
    this.#file.blocks++;
    this.#file.bytes += size;
    this.#file.minBlock = Math.min(this.#file.minBlock, size);
    this.#file.maxBlock = Math.max(this.#file.maxBlock, size);
  }
}

function labelOf({ kind, spans, suspect }: DataEvent): string | null {
  const bytes = bytesOf(spans);
  // A label that has lost bytes would swallow the start of the first record, whose descriptors hold zeros.
  return kind === 'block' && !(suspect && bytes.includes(0)) ? labelIn(bytes) : null;
}

/** Descriptors that add up show that a block is whole, and that only the image's header after it is damaged. */
const isOfWrongLength = ({ kind, spans, suspect }: DataEvent): boolean =>
  (suspect || kind === 'loose') && countRecords(bytesOf(spans)) === null;

function countData(dataSet: DataSet, block: Buffer): void {
  dataSet.blocks++;
  const { recordFormat, recordLength } = dataSet;
  const fixed = recordFormat?.startsWith('F') && recordLength;
  const records = fixed ? Math.floor(block.length / recordLength) : countRecords(block);
  if (records !== null) dataSet.records = (dataSet.records ?? 0) + records;
}
