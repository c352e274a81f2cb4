import { Tape } from '../../media/tape/tape.ts';
import type { Span } from '../../model/bytes/span.ts';
import { Window } from '../../model/bytes/window.ts';
import type { Encoding } from '../../model/charset/encodings.ts';
import type { RawDocument } from '../../model/document/raw-document.ts';
import type { Ledger } from '../../model/ledger.ts';
import { DATA_PROBE, dataSetDocuments } from './data-set.ts';
import { withEncodings } from './encodings.ts';
import { reportEmpty } from './extras.ts';
import { checkLabels, followsDirectly, type ReadVolume } from './label-checks.ts';
import type { Volume, VolumeLinks } from './volume-links.ts';

async function* spansOfVolume({ volume, tape }: ReadVolume, ledger: Ledger): AsyncGenerator<Span> {
  const { file } = volume;
  const account = ledger.accountOf(file.origin);
  const window = new Window(ledger.read(file.read()));
  try {
    if (!(await window.fill(1))) reportEmpty(file, ledger);
    for await (const span of tape.read(window, DATA_PROBE)) {
      account.detected.container = tape.container;
      yield span;
    }
  } finally {
    await window.close();
  }
  account.detected.container = tape.container;
  if (tape.container !== 'file' || tape.labels.dataSets[0]?.name) account.labels = tape.labels;
  volume.last = tape.dataSet;
}

/** The documents on `first` and on the volumes that continue it, all of which are taken from `links.unread`. */
export async function* volumeDocuments(
  first: Volume,
  links: VolumeLinks,
  encoding: Encoding | undefined,
  ledger: Ledger,
): AsyncGenerator<RawDocument> {
  links.unread.delete(first);
  const chain: ReadVolume[] = [];

  async function* spansOfSet(): AsyncGenerator<Span> {
    for (let volume: Volume | undefined = first; volume; volume = chain.at(-1)?.next) {
      const read: ReadVolume = { volume, tape: new Tape(ledger), previous: chain.at(-1)?.volume };
      chain.push(read);
      yield* spansOfVolume(read, ledger);
      Object.assign(read, await links.takeNext(volume));
    }
  }

  const set = new Window(spansOfSet());
  async function* spansOfDataSet(): AsyncGenerator<Span> {
    for (let { dataSet } = set.next.origin; await set.fill(1); yield* set.take(set.next.data.length)) {
      const next = set.next.origin.dataSet;
      if (next !== dataSet && !followsDirectly(dataSet, next, (chain.at(-1) as ReadVolume).tape)) return;
      dataSet = next;
    }
  }

  try {
    while (await set.fill(1)) yield* withEncodings(dataSetDocuments(spansOfDataSet(), ledger), encoding);
  } finally {
    await set.close();
  }
  for (const read of chain) checkLabels(read, links, ledger);
}
