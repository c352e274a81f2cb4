import type { Progress } from '../../libs/model/bytes/ports.ts';
import { counted, grouped, inUnits } from './terminal.ts';

export interface ProgressBar {
  /** `total` is null where it is not known. */
  update(done: number, total: number | null, text: string): void;
  /** Hides the bar until the next update. */
  stop(): void;
  /** Removes the bar for good, so that something can be printed. */
  hide(): void;
}

/** Runs `work` with a bar on stderr, if that is a terminal, and takes the bar away afterwards. */
export async function withProgressBar<T>(work: (bar: ProgressBar) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work({ update() {}, stop() {}, hide() {} });
  const { SingleBar, Presets, Format } = (await import('cli-progress')).default;
  const bar = new SingleBar(
    {
      clearOnComplete: true,
      linewrap: true,
      barsize: 24,
      format: (options, { progress }, { known, text }) =>
        `${known ? `${Format.BarFormat(progress, options)} ${Math.floor(progress * 100)}%  ` : ''}${text}`.slice(
          0,
          (process.stderr.columns || 80) - 1,
        ),
    },
    Presets.shades_classic,
  );
  const progressBar: ProgressBar = {
    update(done, total, text) {
      const payload = { known: total !== null, text };
      if (!bar.isActive) bar.start(total ?? 1, done, payload);
      bar.setTotal(total ?? done + 1);
      bar.update(done, payload);
    },
    stop: () => bar.stop(),
    hide() {
      this.update = () => {};
      bar.stop();
    },
  };
  try {
    return await work(progressBar);
  } finally {
    bar.stop();
  }
}

export function showConversion(bar: ProgressBar): (progress: Progress) => void {
  return ({ bytes, totalBytes, documents, damaged, ocrPages }) => {
    const faults = damaged ? `, ${damaged} damaged` : '';
    const ocr = ocrPages ? `, ${counted(ocrPages, 'page')} read by OCR` : '';
    bar.update(bytes, totalBytes, `${inUnits(bytes)}, ${counted(documents, 'document')}${faults}${ocr}`);
  };
}

export function showEntries(bar: ProgressBar): (read: number, merged: number) => void {
  return (read, merged) => bar.update(merged, merged > 0 ? read : null, `${grouped(read)} entries read`);
}

export function showFiles(bar: ProgressBar): (done: number, total: number) => void {
  return (done, total) => bar.update(done, total, counted(done, 'file'));
}
