const ONE_LETTER = new Map([
  ['e', 'en'],
  ['d', 'de'],
  ['f', 'fr'],
]);

/** `E`, `En` and `EN` are all `en`. Anything longer than a language code stays as it is. */
export function language(code: string): string {
  const lower = code.trim().toLowerCase();
  return lower.length > 2 ? code : (ONE_LETTER.get(lower) ?? lower);
}
