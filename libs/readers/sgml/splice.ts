const TAG = /<(\/?)(B\d{3}\w*|SDO[A-Z]{2})[\s>]/gi;
const ONLY_ONCE = /^(SDOBI|B[12457]00)$/;

/** The end tags that lack their start, and the start tags of what a document has only once and has had. */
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

/** Whether the markup of `text` is in order within `head`, with which it starts, and then does not go on from there. */
export const breaksAfter = (head: string, text: string): boolean => misfitsIn(text) > 0 && misfitsIn(head) === 0;
