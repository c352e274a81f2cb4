import type { Progress } from '../../libs/model/bytes/ports.ts';
import { counted, inUnits } from './terminal.ts';

export interface ProgressBar {
  /** `total` is null where it is not known. */
  update(done: number, total: number | null, text: string): void;
  stop(): void;
}

/** Runs `work` with a bar on stderr, if that is a terminal, and takes the bar away afterwards. */
export async function withProgressBar<T>(work: (bar: ProgressBar) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work({ update() {}, stop() {} });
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
  };
  try {
    return await work(progressBar);
  } finally {
    bar.stop();
  }
}

export const showConversion =
  (bar: ProgressBar) =>
  ({ bytes, totalBytes, documents, damaged }: Progress): void =>
    bar.update(
      bytes,
      totalBytes,
      `${inUnits(bytes)}, ${counted(documents, 'document')}${damaged ? `, ${damaged} damaged` : ''}`,
    );
