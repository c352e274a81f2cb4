export const EXIT = { whole: 0, failed: 1, usage: 2, partial: 3 } as const;

/** Names and labels come from the input, and must not be able to steer the terminal or forge a line. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '?');

export const grouped = (count: number): string => count.toLocaleString('en-US');

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

export function inUnits(bytes: number): string {
  const unit = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return unit === 0 ? counted(bytes, 'byte') : `${(bytes / 1000 ** unit).toFixed(1)} ${' kMGT'[unit]}B`;
}

export function print(lines: readonly string[]): void {
  console.log(lines.map(printable).join('\n'));
}
