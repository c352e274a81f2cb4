// The MathML for each of ST.32's marks, fences and arrays, given the MathML of their content.
import { attribute, lowerCaseAttribute, makeNode, type Node } from './tree.ts';

/** By TYPE: the mark as an operator, and as a combining character. */
const ACCENTS = new Map(
  `bar ¯ 305|dot ˙ 307|dotdot ¨ 308|dot3 ⋯ 20db|dot4 ⋯⋅ 20dc|tie ⁀ 311|tiebrace ⏞ -|circle ○ 30a|hat ^ 302|hacek ˇ 30c|
  acute ´ 301|grave \` 300|cedil ¸ 327|ring ˚ 30a|macron ˉ 304|ogonek ˛ 328|dblac ˝ 30b|breve ˘ 306|tilde ˜ 303|vec → 20d7|
  rvec ← 20d6|dyad ↔ 20e1|caret ˆ 302|prime ′ -|dprime ″ -|plus + -|bullet • 307|wave ~ 303`
    .split(/\|\s*/)
    .map((row) => row.split(' ') as [string, string, string])
    .map(([type, mark, code]) => [
      type,
      { mark, combining: code === '-' ? '' : String.fromCharCode(Number(`0x${code}`)) },
    ]),
);
const COMBINING = new Map([...ACCENTS.values()].map(({ mark, combining }) => [mark, combining]));
/** The combining character that puts this mark over a letter, if there is one. */
export const combining = (mark: string): string => COMBINING.get(mark) ?? '';

const FENCES = new Map(
  Object.entries({ paren: '()', bracket: '[]', brace: '{}', bar: '||', angbrack: '⟨⟩', solidus: '//', none: '' }),
);
const TIMES = new Map(Object.entries({ double: 2, triple: 3 }));

export const token = (name: string, text: string): Node => makeNode(name, text);
export const row = (nodes: Node[]): Node => (nodes.length === 1 ? (nodes[0] as Node) : makeNode('MROW', nodes));

export const isNamed =
  (name: string) =>
  ({ rule }: Node): boolean =>
    rule.name === name;

export function withScripts(base: Node, low: Node | undefined, high: Node | undefined, centred: boolean): Node {
  if (low && high) return makeNode(centred ? 'MUNDEROVER' : 'MSUBSUP', [base, low, high]);
  if (low) return makeNode(centred ? 'MUNDER' : 'MSUB', [base, low]);
  return high ? makeNode(centred ? 'MOVER' : 'MSUP', [base, high]) : base;
}

/** The square of a+b is (a+b)², and that of ab is (ab)². */
export function enclosed(base: Node): Node {
  const isWhole =
    base.rule.name === 'MN' || /^.\p{M}*$/u.test(base.text) || attribute(base.children[0], 'FENCE') !== '';
  return isWhole ? base : row([token('MO', '('), base, token('MO', ')')]);
}

export function doubled(mark: string, styled: Node): string {
  const times = TIMES.get(lowerCaseAttribute(styled, 'STYLE')) ?? 1;
  return mark === '|' && times === 2 ? '‖' : mark.repeat(times);
}

export function fenced(fence: Node, content: Node[]): Node {
  const [open = '', close = ''] = FENCES.get(lowerCaseAttribute(fence, 'TYPE')) ?? '()';
  const side = (name: string, usual: string): Node[] => {
    const mark = doubled(fence.attributes.get(name) ?? usual, fence);
    return mark ? [makeNode('MO', mark, { FENCE: 'true' })] : [];
  };
  return makeNode('MROW', [...side('OPEN', open), ...content, ...side('CLOSE', close)]);
}

export function accented(base: Node, mark: Node, position: string): Node {
  if (position === 'below') return makeNode('MUNDER', [base, mark], { ACCENTUNDER: 'true' });
  if (position !== 'mid') return makeNode('MOVER', [base, mark], { ACCENT: 'true' });
  return makeNode('MROW', [makeNode('MPADDED', [base], { WIDTH: '0' }), mark]);
}

export function embellished(node: Node, base: Node): Node {
  const type = lowerCaseAttribute(node, 'TYPE') || 'bar';
  const position = node.rule.name === 'U' ? 'below' : lowerCaseAttribute(node, 'POS');
  const accent = ACCENTS.get(type);
  if (!accent) return base;
  if (type === 'bar' && position === 'mid') return makeNode('MENCLOSE', [base], { NOTATION: 'horizontalstrike' });
  const mark = token('MO', type === 'bar' && position === 'below' ? '_' : accent.mark);
  const marks = Array.from({ length: TIMES.get(lowerCaseAttribute(node, 'STYLE')) ?? 1 }, () => mark);
  return marks.reduce((under, next) => accented(under, next, position), base);
}

/** Its TYPE says what separates the two halves: a bar, nothing, or a mark such as a reaction's arrow. */
export function characterFraction(node: Node, above: Node, below: Node): Node {
  const type = lowerCaseAttribute(node.children.find(isNamed('CHFBR')), 'TYPE') || 'bar';
  if (type === 'bar') return makeNode('MFRAC', [above, below]);
  const mark = ACCENTS.get(type)?.mark;
  return withScripts(mark ? token('MO', mark) : row([]), below, above, mark !== undefined);
}

/** A space in SUFFIX changes between upper and lower. */
export function tensor(node: Node, base: Node): Node {
  const first = lowerCaseAttribute(node, 'POSF') === 'sub' ? 0 : 1;
  const scripts = (attribute(node, 'SUFFIX').match(/\S+/g) ?? []).flatMap((suffix, i) =>
    (first + i) % 2 === 0 ? [token('MI', suffix), makeNode('NONE')] : [makeNode('NONE'), token('MI', suffix)],
  );
  return makeNode('MMULTISCRIPTS', [base, ...scripts]);
}

/** ST.32 gives columns, and MathML wants rows. */
export function matrix(sources: Node[], columns: Node[][]): Node {
  const rows: Node[][] = [];
  columns.forEach((cells, x) => {
    cells.forEach((cell, y) => {
      const own = rows[y] ?? [];
      rows[y] = own;
      // A short column leaves a gap, which one empty cell spans.
      const gap = x - Number(attribute(own.at(-1), 'COLUMN') || -1) - 1;
      if (gap > 0) own.push(makeNode('MTD', [], { COLUMNSPAN: String(gap) }));
      own.push(makeNode('MTD', [cell], { COLUMN: String(x) }));
    });
  });
  const aligned = sources.map((column) => /^(left|right)$/.exec(lowerCaseAttribute(column, 'ALIGN'))?.[0] ?? 'center');
  return makeNode(
    'MTABLE',
    rows.map((cells) => makeNode('MTR', cells)),
    { COLUMNALIGN: aligned.join(' ') },
  );
}
