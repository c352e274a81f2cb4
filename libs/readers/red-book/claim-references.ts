// A reference from one claim to another leads to the claim whose number it prints. The Green Book tags no references,
// the other formats only some, and the applications of late 2002 tag many with the wrong target.
import { claimNumber } from '../../model/text/claim-number.ts';
import { append, attribute, childrenNamed, type Node } from '../../model/text/tree.ts';
import { add, addText } from './tree.ts';

/** `claim 4`, `claims 1, 2 or 5`, `claims 1-3`. A number after a comma counts only if the list goes on. */
const REFERENCE = /\bclaims?\s+\d{1,4}(?:(?:,\s*\d{1,4}){0,99},?\s*(?:or|and|to|through|[-–])\s*\d{1,4}){0,99}(?!\d)/gi;
/** Each number of a reference, the first with the word "claim". */
const MEMBER = /(?:^\D+)?(\d+)/g;
/** The elements that a reference may run through, and the blocks that hold references. */
const INLINE = /^(B|I|U|CLREF|#NOTE)$/;
const BLOCK = /^(CLM|P|CLMSTEP)$/;
/** Stands for any other markup in a claim's text, so that no reference runs through it. */
const BARRIER = '\0';

/** A stretch of a claim's text. */
interface Range {
  start: number;
  end: number;
}

interface Mention extends Range {
  number: number;
}

/** Gives each mention of another claim, in a document's claims, a CLREF that leads to it. */
export function linkClaims(root: Node): void {
  for (const sdocl of childrenNamed(root, 'SDOCL')) {
    const claims = childrenNamed(sdocl, 'CLM');
    // Where a number comes twice, references lead to the first claim, unless the source tags them with the second.
    const ids = new Map(claims.toReversed().map((claim) => [claimNumber(claim), attribute(claim, 'ID')]));
    const numbers = new Map(claims.map((claim) => [attribute(claim, 'ID'), claimNumber(claim)]));
    for (const claim of claims) {
      link(claim, (number, taggedId) => {
        if (taggedId && numbers.get(taggedId) === number) return taggedId;
        return ids.get(number) === attribute(claim, 'ID') ? undefined : ids.get(number);
      });
    }
  }
}

/** A claim's text as one string, and the range of each of its runs and inline elements. */
function flatten(claim: Node): { text: string; ranges: Map<Node, Range> } {
  let text = '';
  const ranges = new Map<Node, Range>();
  const visit = (node: Node): void => {
    const { name, content } = node.rule;
    const start = text.length;
    if (content === 'text') text += node.text;
    else if (INLINE.test(name)) node.children.forEach(visit);
    else {
      text += BARRIER;
      if (!BLOCK.test(name)) return;
      node.children.forEach(visit);
    }
    ranges.set(node, { start, end: text.length });
  };
  visit(claim);
  return { text, ranges };
}

/** Blanks out what stands in brackets, as deleted matter does. A claim that is cancelled as a whole keeps its text. */
function withoutDeletions(text: string): string {
  const remaining = text.replace(/\[(?:[^[\]]|\[[^[\]]*\]){0,20000}\]/g, (deleted) => ' '.repeat(deleted.length));
  return /\p{L}/u.test(remaining) ? remaining : text;
}

function mentionsIn(text: string): Mention[] {
  return [...text.matchAll(REFERENCE)].flatMap((list) =>
    [...list[0].matchAll(MEMBER)].map(({ 0: words, 1: number, index }) => {
      const start = list.index + index;
      return { start, end: start + words.length, number: Number(number) };
    }),
  );
}

function link(claim: Node, targetOf: (number: number, taggedId?: string) => string | undefined): void {
  const { text, ranges } = flatten(claim);
  const current = withoutDeletions(text);
  const mentions = mentionsIn(current);
  /** The first mention that the walk has not passed. */
  let next = 0;
  const mentionsUpTo = (end: number): Mention[] => {
    let last = next;
    while ((mentions[last]?.end ?? Number.POSITIVE_INFINITY) <= end) last++;
    return mentions.slice(next, last);
  };
  const isAmended = ({ start, end }: Range): boolean => text.slice(start, end) !== current.slice(start, end);
  const withTarget = (reference: Node, id: string): Node =>
    Object.assign(reference, { attributes: new Map([['ID', id]]) });

  function placeText(parent: Node, run: Node, { start, end }: Range): void {
    let from = start;
    for (const mention of mentionsUpTo(end)) {
      next++;
      const id = targetOf(mention.number);
      if (!id) continue;
      // Where markup or deleted matter stands after the word "claim", the link holds only the number.
      const isWhole = mention.start >= start && !isAmended(mention);
      const first = isWhole ? mention.start : Math.max(start, mention.end - String(mention.number).length);
      addText(parent, text.slice(from, first), run.at);
      addText(withTarget(add(parent, 'CLREF', run.at), id), text.slice(first, mention.end), run.at);
      from = mention.end;
    }
    if (from === start) append(parent, run);
    else addText(parent, text.slice(from, end), run.at);
  }

  /** A tag of the source stays if it holds one mention, or words that name no number. Otherwise its text is linked anew. */
  function placeTagged(parent: Node, tag: Node, range: Range): void {
    const [only, ...more] = mentionsUpTo(range.end);
    // Red Book 2.4 has an empty tag ahead of the words.
    const touchesMention = (mentions[next]?.start ?? Number.POSITIVE_INFINITY) <= range.end;
    const id = only && more.length === 0 && targetOf(only.number, attribute(tag, 'ID'));
    if (isAmended(range) || (touchesMention && !id)) for (const node of tag.children) place(parent, node);
    else if (id) {
      next++;
      append(parent, withTarget(tag, id));
    } else append(parent, tag);
  }

  function place(parent: Node, node: Node): void {
    const range = ranges.get(node);
    if (!range) append(parent, node);
    else if (node.rule.content === 'text') placeText(parent, node, range);
    else if (node.rule.name === 'CLREF') placeTagged(parent, node, range);
    else rebuild(append(parent, node));
  }

  function rebuild(element: Node): void {
    const { children } = element;
    element.children = [];
    for (const node of children) place(element, node);
  }

  rebuild(claim);
}
