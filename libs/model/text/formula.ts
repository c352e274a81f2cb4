// ST.32's formulae (paragraphs 20–23 and 51–83) as the nodes of presentation MathML.
import { attribute, isBlank, made, type Node } from './tree.ts';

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
const OPERATORS: Record<string, string> = { SUM: '∑', INTEGRAL: '∫', PRODUCT: '∏' };
const VARIANTS: Record<string, string> = { ROMAN: 'normal', ITALIC: 'italic', I: 'italic', B: 'bold' };
const SCRIPTS: Record<string, 'sub' | 'sup'> = { SUB: 'sub', SB: 'sub', SUP: 'sup', SP: 'sup' };
/** A construct makes up to four levels of MathML, and XML parsers stop at 256. Deeper ones are written on one line. */
const DEEPEST = 20;
const TOKEN = /(\d+(?:[.,]\d+)*)|(\p{L}[\p{L}\p{M}]*)|([ \t\n]+)|(\s+)|./gsu;

const stated = (node: Node | undefined, name: string): string => attribute(node, name).toLowerCase();
const token = (name: string, text: string): Node => made(name, text);
const row = (nodes: Node[]): Node => (nodes.length === 1 ? (nodes[0] as Node) : made('MROW', nodes));
const space = (width: string): Node => made('MSPACE', [], { WIDTH: width });
const isOperator = (node: Node | undefined): boolean => node === undefined || node.rule.name === 'MO';

/** The spaces at the two ends of a node's content, which mean nothing to MathML but part it from the words around. */
export function spacesAround(node: Node): [before: string, after: string] {
  const edge = (end: 0 | -1): string => {
    let leaf = node;
    while (leaf.children.length > 0) leaf = leaf.children.at(end) as Node;
    return isBlank(leaf.text.at(end) ?? 'x') ? ' ' : '';
  };
  return [edge(0), edge(-1)];
}

/** The content of a formula, or of a character construct. `foreign` gives the text of what MathML cannot hold. */
export function mathmlOf(formula: Node, foreign: (node: Node) => string): Node[] {
  const all = (nodes: readonly Node[]): Node => row(sequence(nodes));

  /** What comes before the first tag of that name, and then what each holds. */
  function partedBy({ children }: Node, name: string): Node[] {
    const parts: Node[][] = [[]];
    for (const node of children) {
      if (node.rule.name === name) parts.push([...node.children]);
      else parts.at(-1)?.push(node);
    }
    return parts.map(all);
  }

  function pair(node: Node, name: string): [Node, Node] {
    const [first, ...rest] = partedBy(node, name);
    return [first as Node, row(rest)];
  }

  let depth = 0;
  function sequence(nodes: readonly Node[]): Node[] {
    if (depth === DEEPEST) return nodes.map((node) => token('MTEXT', foreign(node)));
    depth++;
    const out: Node[] = [];
    let spaced = false;
    let lastScripted: Node | undefined;
    const add = (node: Node): void => {
      // Operators bring their own space.
      if (spaced && !isOperator(out.at(-1)) && !isOperator(node)) out.push(space('0.25em'));
      out.push(node);
      spaced = false;
    };
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i] as Node;
      if (node.rule.content === 'text') {
        for (const [text, number, word, layout, wide] of node.text.matchAll(TOKEN)) {
          if (layout) spaced = true;
          else add(token(number ? 'MN' : word ? 'MI' : wide ? 'MTEXT' : 'MO', text));
        }
      } else if (SCRIPTS[node.rule.name]) {
        const scripts = [node];
        const next = nodes[i + 1]?.rule.content === 'text' && isBlank(nodes[i + 1]?.text ?? '') ? i + 2 : i + 1;
        if (stacks(node, nodes[next])) {
          scripts.push(nodes[next] as Node);
          i = next;
        }
        // A further script is staggered: it follows the others.
        const base = out.at(-1) === lastScripted ? undefined : out.pop();
        lastScripted = scripted(base ?? row([]), scripts);
        out.push(lastScripted);
        spaced = false;
      } else if (node.rule.name !== '#NOTE') {
        const [before, after] = spacesAround(node);
        spaced ||= before !== '';
        for (const part of construct(node)) add(part);
        spaced = after !== '';
      }
    }
    depth--;
    return out;
  }

  function scripted(base: Node, scripts: Node[]): Node {
    const [sub, sup] = ['sub', 'sup'].map((side) => {
      const script = scripts.find(({ rule }) => SCRIPTS[rule.name] === side);
      return script && all(script.children);
    });
    const position = stated(scripts[0], 'POS');
    if (position !== 'pre') return withScripts(base, sub, sup, position === 'mid');
    return made('MMULTISCRIPTS', [base, made('MPRESCRIPTS'), sub ?? made('NONE'), sup ?? made('NONE')]);
  }

  function construct(node: Node): Node[] {
    const { name } = node.rule;
    switch (name) {
      case 'FRAC':
        return [made('MFRAC', pair(node, 'OVER'))];
      case 'CHF':
        return [characterFraction(node, ...pair(node, 'CHFBR'))];
      case 'SQRT':
        return [made('MSQRT', [all(node.children)])];
      case 'ROOT':
        return [made('MROOT', pair(node, 'OF').reverse())];
      case 'SQUARE':
        return [made('MSUP', [enclosed(all(node.children)), token('MN', '2')])];
      case 'POWER': {
        const [degree, base] = pair(node, 'OF');
        return [made('MSUP', [enclosed(base), degree])];
      }
      case 'PLEX':
      case 'SUM':
      case 'INTEGRAL':
      case 'PRODUCT':
        return plex(node);
      case 'FENCE':
        return [fenced(node, sequence(node.children))];
      case 'MIDDLE':
        return [token('MO', doubled(node.children.map(foreign).join('').trim(), node))];
      case 'BOX':
        return [made('MENCLOSE', [all(node.children)], { NOTATION: 'box' })];
      case 'VEC':
        return [accented(all(node.children), token('MO', '→'), 'above')];
      case 'OV':
      case 'O':
      case 'U':
        return [embellished(node, all(node.children))];
      case 'FLA':
        return [accented(...pair(node, 'FLAC'), stated(node.children.find(isNamed('FLAC')), 'POS'))];
      case 'TENSOR':
        return [tensor(node, all(node.children))];
      case 'PILE':
        return [matrix([node], [partedBy(node, 'ABOVE')])];
      case 'MATRIX': {
        const columns = node.children.filter((part) => part.rule.content !== 'text' || !isBlank(part.text));
        const cellsOf = (part: Node): Node[] => (part.rule.name === 'COL' ? partedBy(part, 'ABOVE') : [all([part])]);
        return [matrix(columns, columns.map(cellsOf))];
      }
      case 'BREAK':
      case 'BR':
        return [made('MSPACE', [], { LINEBREAK: stated(node, 'TYPE') === 'optional' ? 'goodbreak' : 'newline' })];
      case 'MARK':
      case 'MARKREF':
        return [made('MALIGNMARK')];
    }
    const variant = VARIANTS[name];
    if (variant) return [made('MSTYLE', sequence(node.children), { MATHVARIANT: variant })];
    if (/^(F|DF|DFG|OVER|OF|FROM|TO|ABOVE|COL|OPERATOR|DEGREE|CHFBR|FLAC)$/.test(name)) return [all(node.children)];
    return [token('MTEXT', foreign(node) || ' ')];
  }

  function plex(node: Node): Node[] {
    const part = (name: string): Node | undefined => {
      const found = node.children.filter(isNamed(name));
      return found.length > 0 ? all(found) : undefined;
    };
    const rest = sequence(node.children.filter(({ rule }) => !/^(FROM|TO|OF)$/.test(rule.name)));
    const sign = OPERATORS[node.rule.name];
    const operator = sign ? token('MO', sign) : row(rest);
    const limited = withScripts(operator, part('FROM'), part('TO'), node.rule.name !== 'INTEGRAL');
    return [limited, ...(sign ? rest : []), space('0.1em'), part('OF') ?? row([])];
  }

  return construct(formula).flatMap((node) => (node.rule.name === 'MROW' ? node.children : [node]));
}

const isNamed =
  (name: string) =>
  ({ rule }: Node): boolean =>
    rule.name === name;

/** A subscript and a superscript that follow each other stand one above the other. */
function stacks(first: Node, second: Node | undefined): boolean {
  const side = SCRIPTS[second?.rule.name ?? ''];
  const position = (node: Node | undefined): string => stated(node, 'POS') || 'post';
  return side !== undefined && side !== SCRIPTS[first.rule.name] && position(first) === position(second);
}

function withScripts(base: Node, low: Node | undefined, high: Node | undefined, centred: boolean): Node {
  if (low && high) return made(centred ? 'MUNDEROVER' : 'MSUBSUP', [base, low, high]);
  if (low) return made(centred ? 'MUNDER' : 'MSUB', [base, low]);
  return high ? made(centred ? 'MOVER' : 'MSUP', [base, high]) : base;
}

/** The square of a+b is (a+b)². */
function enclosed(base: Node): Node {
  const isWhole = base.text !== '' || attribute(base.children[0], 'FENCE') !== '';
  return isWhole ? base : row([token('MO', '('), base, token('MO', ')')]);
}

function doubled(mark: string, styled: Node): string {
  const times = TIMES.get(stated(styled, 'STYLE')) ?? 1;
  return mark === '|' && times === 2 ? '‖' : mark.repeat(times);
}

function fenced(fence: Node, content: Node[]): Node {
  const [open = '', close = ''] = FENCES.get(stated(fence, 'TYPE')) ?? '()';
  const side = (name: string, usual: string): Node[] => {
    const mark = doubled(fence.attributes.get(name) ?? usual, fence);
    return mark ? [made('MO', mark, { FENCE: 'true' })] : [];
  };
  return made('MROW', [...side('OPEN', open), ...content, ...side('CLOSE', close)]);
}

function accented(base: Node, mark: Node, position: string): Node {
  if (position === 'below') return made('MUNDER', [base, mark], { ACCENTUNDER: 'true' });
  if (position !== 'mid') return made('MOVER', [base, mark], { ACCENT: 'true' });
  return made('MROW', [made('MPADDED', [base], { WIDTH: '0' }), mark]);
}

function embellished(node: Node, base: Node): Node {
  const type = stated(node, 'TYPE') || 'bar';
  const position = node.rule.name === 'U' ? 'below' : stated(node, 'POS');
  const accent = ACCENTS.get(type);
  if (!accent) return base;
  if (type === 'bar' && position === 'mid') return made('MENCLOSE', [base], { NOTATION: 'horizontalstrike' });
  const mark = token('MO', type === 'bar' && position === 'below' ? '_' : accent.mark);
  const marks = Array.from({ length: TIMES.get(stated(node, 'STYLE')) ?? 1 }, () => mark);
  return marks.reduce((under, next) => accented(under, next, position), base);
}

/** Its TYPE says what parts the two halves: a bar, nothing, or a mark such as a reaction's arrow. */
function characterFraction(node: Node, above: Node, below: Node): Node {
  const type = stated(node.children.find(isNamed('CHFBR')), 'TYPE') || 'bar';
  if (type === 'bar') return made('MFRAC', [above, below]);
  const mark = ACCENTS.get(type)?.mark;
  return withScripts(mark ? token('MO', mark) : row([]), below, above, mark !== undefined);
}

/** A space in SUFFIX changes between upper and lower. */
function tensor(node: Node, base: Node): Node {
  const first = stated(node, 'POSF') === 'sub' ? 0 : 1;
  const scripts = (attribute(node, 'SUFFIX').match(/\S+/g) ?? []).flatMap((suffix, i) =>
    (first + i) % 2 === 0 ? [token('MI', suffix), made('NONE')] : [made('NONE'), token('MI', suffix)],
  );
  return made('MMULTISCRIPTS', [base, ...scripts]);
}

/** ST.32 gives columns, and MathML wants rows. */
function matrix(sources: Node[], columns: Node[][]): Node {
  const rows: Node[][] = [];
  columns.forEach((cells, x) => {
    cells.forEach((cell, y) => {
      const own = rows[y] ?? [];
      rows[y] = own;
      // A short column leaves a gap, which one empty cell spans.
      const gap = x - Number(attribute(own.at(-1), 'COLUMN') || -1) - 1;
      if (gap > 0) own.push(made('MTD', [], { COLUMNSPAN: String(gap) }));
      own.push(made('MTD', [cell], { COLUMN: String(x) }));
    });
  });
  const aligned = sources.map((column) => /^(left|right)$/.exec(stated(column, 'ALIGN'))?.[0] ?? 'center');
  return made(
    'MTABLE',
    rows.map((cells) => made('MTR', cells)),
    { COLUMNALIGN: aligned.join(' ') },
  );
}
