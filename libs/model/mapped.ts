/**
 * As `map`, for code that runs on every document. Once V8 has optimised a call of `map`, it gives another kind of array,
 * and all the code that was optimised for the first kind is thrown away.
 */
export function mapped<From, To>(items: readonly From[], to: (item: From, index: number) => To): To[] {
  const result: To[] = [];
  for (const item of items) result.push(to(item, result.length));
  return result;
}
