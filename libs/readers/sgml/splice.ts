const TAG = /<(\/?)(B\d{3}\w*|SDO[A-Z]{2})[\s>]/gi;
const ONLY_ONCE = /^(SDOBI|B[12457]00)$/;

/** Counts end tags without a start tag, and second start tags of elements that a document has only once. */
function misfitsIn(text: string): number {
  const open = new Map<string, number>();
  let misfits = 0;
  // A program that wraps lines may have done so within a tag.
  for (const [, isEnd, spelled = ''] of text.replace(/[\r\n\x85](?=[\w/]*>)/g, '').matchAll(TAG)) {
    const name = spelled.toUpperCase();
    const count = open.get(name);
    if (isEnd ? !count : count !== undefined && ONLY_ONCE.test(name)) misfits++;
    else open.set(name, (count ?? 0) + (isEnd ? -1 : 1));
  }
  return misfits;
}

/** Whether the markup is sound in `head`, the start of `text`, but not in the whole text. */
export const breaksAfter = (head: string, text: string): boolean => misfitsIn(text) > 0 && misfitsIn(head) === 0;
