import type { St33Prefix } from './prefix.ts';

/** Says which of 1 to `last` are absent, as ranges: `2, 5–7`. */
function gapsIn(present: Iterable<number>, last: number): string {
  const gaps: string[] = [];
  let next = 1;
  for (const number of [...present, last + 1].sort((a, b) => a - b)) {
    if (number > next) gaps.push(number - 1 === next ? `${next}` : `${next}–${number - 1}`);
    next = Math.max(next, number + 1);
  }
  return gaps.length > 10 ? `${gaps.slice(0, 10).join(', ')} and more` : gaps.join(', ');
}

/** What is missing from an ST.33 document, given the prefix of each frame. */
export function missingPages(frames: St33Prefix[]): string | null {
  // A replacement or deletion may deliver only some pages.
  const partial = (prefix: St33Prefix): boolean =>
    /[RD]/.test(prefix.raw('status') + prefix.raw('frameStatus')) || prefix.raw('revisory') === '1';
  if (frames.every(partial)) return null;

  const pages = new Map<number, { frames: number[]; last: number }>();
  for (const prefix of frames) {
    const page = pages.get(prefix.number('page') ?? 0) ?? { frames: [], last: prefix.number('lastFrame') ?? 0 };
    page.frames.push(prefix.number('frame') ?? 0);
    pages.set(prefix.number('page') ?? 0, page);
  }
  for (const [number, page] of pages) {
    const gaps = page.frames.includes(0) ? '' : gapsIn(page.frames, page.last);
    if (gaps) return `Page ${number} lacks frame ${gaps}.`;
  }
  // Where only embedded images are recorded, a page without any has no record (Appendix IV).
  if (![...pages.values()].every((page) => page.frames.includes(0))) return null;
  // It is the last record's total that ends a document (paragraph 15).
  const total = frames.at(-1)?.number('pages') ?? 0;
  const gaps = gapsIn(pages.keys(), total);
  if (!gaps) return null;
  return gapsIn(pages.keys(), 0)
    ? `The document lacks page ${gaps}.`
    : `The document lacks page ${gaps}, unless its prefix is wrong to count ${total} pages.`;
}
