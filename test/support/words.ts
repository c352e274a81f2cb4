// Checks, without knowing the mapping, that a conversion loses no word or number and joins none together.
import { spawnSync } from 'node:child_process';
import { SaxesParser } from 'saxes';

/** Stands for a tag in a text: it may or may not separate the words on either side. */
export const TAG = '\0';

const PROLOGUE = /^\s*(<\?xml[^>]*>\s*)?(<!DOCTYPE[^>[]*(\[[^\]]*\])?\s*>)?/i;

/** The character data that OpenSP finds in each document, even where it reports errors. */
export function openSpTexts(documents: string[], dtd: string): string[] {
  const instances = documents.map((sgml) => `<ONE>${sgml.replace(PROLOGUE, '')}</ONE>`);
  // An entity becomes a sign that is not compared.
  const subset = '<!ENTITY #DEFAULT "§"><!ELEMENT (ALL|ONE) - - ANY>';
  const input = `<!DOCTYPE ALL SYSTEM "${dtd}" [${subset}]><ALL>${instances.join('')}</ALL>`;
  const env = { ...process.env, SP_CHARSET_FIXED: '1', SP_ENCODING: 'utf-8' };
  const { stdout } = spawnSync('onsgmls', ['-E0', '-f/dev/null'], { input, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const data = (line: string) =>
    line.slice(1).replace(/\\(?:(n|01[12])|\|.*?\\\||\d{3}|#\d+;|\\)/g, (_, space) => (space ? ' ' : '§'));
  const textOf = (line: string) => (line[0] === '-' ? data(line) : /^[()]/.test(line) ? TAG : '');
  return stdout
    .split('\n(ONE\n')
    .slice(1)
    .map((one) => one.split('\n').map(textOf).join(''));
}

/** Inline elements: a browser would not start a new line or cell for them. */
const IN_LINE =
  /^(b|i|u|o|su[bp]2?|smallcaps|figref|crossref|claim-ref|m[ino]|mtext|mrow|mstyle|maths?|chemistry|formula-text)$/;

/** The XML's text without its comments, plus its language codes, which ST.36 keeps in attributes. */
export function visibleText(xml: string): string {
  let [text, languages] = ['', ''];
  const parser = new SaxesParser();
  const tag = ({ name }) => {
    text += IN_LINE.test(name) ? TAG : ' ';
  };
  parser.on('opentag', (node) => {
    tag(node);
    languages += ` ${node.attributes.lang ?? ''}`;
  });
  parser.on('closetag', tag);
  parser.on('text', (data) => {
    text += data;
  });
  parser.write(xml).close();
  return text + languages;
}

const RAISED = /[⁰¹²³⁴-⁹ⁱⁿʰ-ʸˡ-ˣᴬ-ᵛᶜᶠᶻⱽ]+/g;
const LOWERED = /[₀-₉ₐ-ₜᵢ-ᵥⱼ]+/g;
/** Any character beyond ASCII counts as a word, except the sign that stands for an entity. */
const WORD = /[a-z]+|\d+|[^\0-\x7f§\s]/gu;

/** A run of superscripts or subscripts counts as a word. */
const folded = (text: string) =>
  [RAISED, LOWERED]
    .reduce((all, run) => all.replace(run, (found) => ` ${found.normalize('NFKC')} `), text)
    .toLowerCase();

/** The pairs of words, or of numbers, that have only tags between them. */
const touching = (text: string) =>
  [...text.matchAll(/(?<![a-z])([a-z]+)\0+(?=([a-z]+))|(?<!\d)(\d+)\0+(?=(\d+))/g)].map(([, a, b, c, d]) => [
    a ?? c,
    b ?? d,
  ]);

/**
 * How `output` differs from `source`. Both are text with `TAG` for markup. Letters that only a tag separated may
 * have become one word, as in a title that cannot be in italics. Digits may not: 10³ is not 103.
 */
export function wordFaults(source: string, output: string): string[] {
  const [from, to] = [folded(source), folded(output)];
  const left = new Map<string, number>();
  for (const word of to.match(WORD) ?? []) left.set(word, (left.get(word) ?? 0) + 1);
  const pairs = touching(from);
  const merged = new Set(pairs.filter(([a, b]) => /\D/.test(a) && to.includes(a + b)).flat());
  const lost = (from.match(WORD) ?? []).filter((word) => {
    left.set(word, (left.get(word) ?? 0) - 1);
    return left.get(word) < 0 && !merged.has(word);
  });
  const allowed = new Set(pairs.map(String));
  const joined = touching(to).filter((pair) => !allowed.has(String(pair)));
  return [...lost.map((word) => `lost ${word}`), ...joined.map(([a, b]) => `joined ${a} ${b}`)];
}

/** All that a reader of a result sees of one document: its XML, and what the index has set aside. */
export const visibleIn = ({ xml, facts }: { xml: string; facts: { setAside?: { text: string }[] } }): string =>
  [visibleText(xml), ...(facts.setAside ?? []).map(({ text }) => text)].join(' ');
