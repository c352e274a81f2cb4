import type { InputFile } from '../../media/input-file.ts';
import { Tape } from '../../media/tape/tape.ts';
import { placeIn, type Span } from '../../model/bytes/span.ts';
import { glance, Window } from '../../model/bytes/window.ts';
import type { Encoding } from '../../model/charset/encodings.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import type { DataSet } from '../../model/result/format.ts';
import { DATA_PROBE, dataSetDocuments } from './data-set.ts';
import { withEncodings } from './encodings.ts';

/** A tape or plain file, with the first data set on it where that may matter for the order. */
export interface Volume {
  entry: InputFile;
  first: DataSet | null;
}

export async function peekVolume(entry: InputFile): Promise<Volume> {
  const tape = new Tape({ framing() {}, unpacked() {}, report() {} });
  await glance(entry.peek(), (window) => tape.read(window, DATA_PROBE).next());
  return { entry, first: tape.labels.dataSets[0] ?? null };
}

export const volumeNumber = (dataSet: DataSet | null): number => dataSet?.volumeSequence || 1;

/** Whether `next` goes on with `dataSet` on a later volume. */
function continues(dataSet: DataSet | null | undefined, next: DataSet | null | undefined): boolean {
  if (!dataSet?.name || dataSet.trailer === 'EOF' || dataSet.name !== next?.name) return false;
  return volumeNumber(next) > volumeNumber(dataSet);
}

const sizeOf = ({ entry }: Volume): number => entry.source?.size ?? Number.POSITIVE_INFINITY;

const isSameVolume = (a: DataSet | null, b: DataSet | null): boolean =>
  a?.name === b?.name && a?.serial === b?.serial && volumeNumber(a) === volumeNumber(b);

/** Takes from `unread` the volume that goes on where `volume` stops, at `dataSet`. */
function takeSuccessor(volume: Volume, dataSet: DataSet | null, unread: Set<Volume>): Volume | undefined {
  if (!dataSet?.name || dataSet.trailer === 'EOF') return undefined;
  // Every volume should carry the serial of the first, but some systems write each volume's own.
  const rank = ({ first }: Volume): number => 2 * volumeNumber(first) + (first?.serial === dataSet.serial ? 0 : 1e6);
  const later = [...unread].filter(({ first }) => continues(dataSet, first)).sort((a, b) => rank(a) - rank(b));
  const readings = later.filter((other) => rank(other) === rank(later[0] as Volume));
  const rivals = [...unread].filter(({ first }) => isSameVolume(first, volume.first));

  // A reading that broke off or lost blocks leaves the next volume to a longer reading of its own.
  const isShort = !dataSet.trailer || dataSet.blocks - dataSet.repeatedBlocks < (dataSet.statedBlocks ?? 0);
  if (isShort && readings.length <= rivals.filter((rival) => sizeOf(rival) >= sizeOf(volume)).length) return undefined;
  // Sets that are labelled alike pair off in the order given. Where readings are to spare, the longest is taken.
  if (readings.length > rivals.length + 1) readings.sort((a, b) => sizeOf(b) - sizeOf(a) || 0);
  const [next] = readings;
  if (next) unread.delete(next);
  return next;
}

function checkLabels(tape: Tape, entry: InputFile, previous: DataSet | null, isLast: boolean, ledger: Ledger): void {
  const { dataSets, volume } = tape.labels;
  const [start, end] = [0, ledger.accountOf(entry.origin).bytes.total].map((at) => placeIn(entry.origin, at));
  const [first, last] = [dataSets[0], tape.dataSet];
  if (!start || !end || !first || !last) return;

  const [from, to] = [previous ? volumeNumber(previous) + 1 : 1, volumeNumber(first) - 1];
  if (from <= to) {
    const serial = from === 1 && first.serial && first.serial !== volume ? ` (${first.serial})` : '';
    const which = from === to ? `Volume ${from}${serial}` : `Each of volumes ${from}${serial} to ${to}`;
    ledger.report(
      'volume-missing',
      start,
      `${which} of data set ${first.name} is missing; it comes before ${volume ?? 'this one'}.`,
    );
  }
  if (isLast && last.trailer === 'EOV') {
    const detail = `Volume ${volumeNumber(last) + 1} of data set ${last.name} is missing; it comes after ${volume ?? 'this one'}.`;
    ledger.report('volume-missing', end, detail);
  }
  for (const { name, trailer, blocks, repeatedBlocks, statedBlocks } of dataSets) {
    if (name && !trailer) ledger.report('trailer-missing', end, `Data set ${name} has no trailer label.`);
    // A plain file without block descriptors has no blocks to count.
    if (!statedBlocks || (tape.container === 'file' && blocks === 0)) continue;
    const read = blocks - repeatedBlocks;
    if (read === statedBlocks || blocks === statedBlocks) continue;
    const detail = `The trailer of data set ${name} counts ${statedBlocks} blocks; ${read} were read.`;
    ledger.report(read < statedBlocks ? 'blocks-missing' : 'blocks-extra', end, detail);
  }
}

/** The documents on `first` and on those of `others` that continue it. All of these are taken from `others`. */
export async function* volumeDocuments(
  first: Volume,
  others: Set<Volume>,
  encoding: Encoding | undefined,
  ledger: Ledger,
): AsyncGenerator<RawDocument> {
  others.delete(first);
  const read: { tape: Tape; entry: InputFile }[] = [];

  async function* spansOfSet(): AsyncGenerator<Span> {
    for (let volume: Volume | undefined = first; volume; ) {
      const { entry }: Volume = volume;
      const tape = new Tape(ledger);
      const account = ledger.accountOf(entry.origin);
      const window = new Window(ledger.read(entry.read()));
      read.push({ tape, entry });
      try {
        for await (const span of tape.read(window, DATA_PROBE)) {
          account.detected.container = tape.container;
          yield span;
        }
      } finally {
        await window.close();
      }
      account.detected.container = tape.container;
      if (tape.container !== 'file' || tape.labels.dataSets[0]?.name) account.labels = tape.labels;
      volume = takeSuccessor(volume, tape.dataSet, others);
    }
  }

  const set = new Window(spansOfSet());
  async function* spansOfDataSet(): AsyncGenerator<Span> {
    for (let { dataSet } = set.next.origin; await set.fill(1); yield* set.take(set.next.data.length)) {
      const next = set.next.origin.dataSet;
      // What lies on either side of a missing volume must not be joined.
      const follows = continues(dataSet, next) && volumeNumber(next ?? null) === volumeNumber(dataSet ?? null) + 1;
      if (next !== dataSet && !follows) return;
      dataSet = next;
    }
  }

  try {
    while (await set.fill(1)) yield* withEncodings(dataSetDocuments(spansOfDataSet(), ledger), encoding);
  } finally {
    await set.close();
  }
  for (const [index, { tape, entry }] of read.entries()) {
    checkLabels(tape, entry, read[index - 1]?.tape.dataSet ?? null, index === read.length - 1, ledger);
  }
}
