/** Whether a sticky pattern matches at that position. Its `lastIndex` is then the end of the match. */
export function matchesAt(sticky: RegExp, text: string, at: number): boolean {
  sticky.lastIndex = at;
  return sticky.test(text);
}
