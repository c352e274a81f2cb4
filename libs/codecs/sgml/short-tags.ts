// ST.32 declares SHORTTAG YES, so `<B/bold/`, `<B330<CTRY>` and `<U DOUBLE>` are tags, which prose may resemble.
import type { Grammar, Rule } from '../../model/text/grammar.ts';
import { matchesAt } from '../../model/text/matches-at.ts';
import { type Markup, readAttributes, type TagEnd } from './markup.ts';

/** A slash, other than an end tag's, that is near enough to end what `<B/` began. */
const SLASH_FOLLOWS = /.{0,4096}?(?<!<)\//sy;
const TAG_FOLLOWS = /<\/?([A-Z][\w-]{0,63})/iy;

/** What follows a tag's name, in any of SGML's forms, or null where it reads as prose. */
export function restOfTag(
  markup: Markup & { grammar: Grammar },
  rule: Rule | undefined,
  isEnd: boolean,
  from: number,
): TagEnd | null {
  const { source, grammar } = markup;
  const whole = readAttributes(markup, from);
  if (whole?.bareWords.length === 0) return whole;
  if (!rule) return null;
  const takesValues = ({ bareWords, attributes }: TagEnd): boolean =>
    bareWords.filter((value) => {
      const name = isEnd ? undefined : grammar.attributeOf(rule, value);
      return !(name && attributes.set(name, value));
    }).length === 0;
  if (whole && takesValues(whole)) return whole;

  // In `a<b/2 and c/3`, the name is not even in the case of the document's tags.
  const isOtherCase = /[a-z]/.test(source[from - 1] as string) && /<[A-Z]{2}/.test(source.slice(0, 2048));
  const slashed = isEnd || isOtherCase ? null : readAttributes(markup, from, '/');
  const isEnded = slashed && (rule.content === 'empty' || matchesAt(SLASH_FOLLOWS, source, slashed.end));
  if (isEnded && takesValues(slashed)) return slashed;
  const unclosed = whole ? null : readAttributes(markup, from, '<');
  if (unclosed && startsKnownTag(source, grammar, unclosed.end) && takesValues(unclosed)) return unclosed;

  // A tag with a mistyped attribute, unlike prose such as `a<b and c>d`.
  const isMistyped = whole && !isEnd && (whole.attributes.size > 0 || rule.content === 'group');
  return isMistyped ? whole : null;
}

function startsKnownTag(source: string, grammar: Grammar, at: number): boolean {
  TAG_FOLLOWS.lastIndex = at;
  const name = TAG_FOLLOWS.exec(source)?.[1]?.toUpperCase();
  return name !== undefined && grammar.rules.some((rule) => rule.name === name);
}

/** Whether `<>` means "not equal": it stands between spaces or operands, or repeating the `open` element makes no sense. */
export function isNotEqualSign(source: string, at: number, open: Rule): boolean {
  if (/^(LI|CEL|TCH|TSH|CTRY)$/.test(open.name)) return source[at - 1] === ' ' && source[at + 2] === ' ';
  if (open.name === 'PATDOC' || open.accepts[open.id] === 1 || /^D?F$/.test(open.name)) return true;
  const [before, after] = [source.slice(Math.max(0, at - 2), at), source.slice(at + 2, at + 4)];
  return (before.endsWith(' ') && after.startsWith(' ')) || (/(\W\w|\d)$/.test(before) && /^(\w\W|\d)/.test(after));
}
