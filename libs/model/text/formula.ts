// ST.32's formulae (paragraphs 20–23 and 51–83) as the nodes of presentation MathML.
import {
  accented,
  characterFraction,
  doubled,
  embellished,
  enclosed,
  fenced,
  isNamed,
  matrix,
  row,
  tensor,
  token,
  withScripts,
} from './layouts.ts';
import { isBlank, lowerCaseAttribute, makeNode, type Node } from './tree.ts';

const OPERATORS: Record<string, string> = { SUM: '∑', INTEGRAL: '∫', PRODUCT: '∏' };
const VARIANTS: Record<string, string> = { ROMAN: 'normal', ITALIC: 'italic', I: 'italic', B: 'bold' };
const SCRIPTS: Record<string, 'sub' | 'sup'> = { SUB: 'sub', SB: 'sub', SUP: 'sup', SP: 'sup' };
/** A construct makes up to four levels of MathML, and XML parsers stop at 256. Deeper ones are written on one line. */
const DEEPEST = 20;
const TOKEN = /(\d+(?:[.,]\d+)*)|(\p{L}[\p{L}\p{M}]*)|([ \t\n]+)|(\s+)|./gsu;

const space = (width: string): Node => makeNode('MSPACE', [], { WIDTH: width });
const isOperator = (node: Node | undefined): boolean => node === undefined || node.rule.name === 'MO';
const isSign = (node: Node | undefined): boolean => /^[-+−=×·→⇄⇌(,]$/.test(node?.text ?? '');

/** The spaces at the two ends of a node's content, which mean nothing to MathML but separate it from the words around. */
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

  /** Splits a construct at the tags of that name: what comes before the first, and then the content of each. */
  function splitAt({ children }: Node, name: string): Node[] {
    const parts: Node[][] = [[]];
    for (const node of children) {
      if (node.rule.name === name) parts.push([...node.children]);
      else parts.at(-1)?.push(node);
    }
    return parts.map(all);
  }

  function pair(node: Node, name: string): [Node, Node] {
    const [first, ...rest] = splitAt(node, name);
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
          // Only a FENCE grows with what it holds.
          else if ('()[]{}|'.includes(text)) add(makeNode('MO', text, { STRETCHY: 'false' }));
          else add(token(number ? 'MN' : word ? 'MI' : wide ? 'MTEXT' : 'MO', text));
        }
      } else if (SCRIPTS[node.rule.name]) {
        const scripts = [node];
        const next = nodes[i + 1]?.rule.content === 'text' && isBlank(nodes[i + 1]?.text ?? '') ? i + 2 : i + 1;
        if (stacks(node, nodes[next])) {
          scripts.push(nodes[next] as Node);
          i = next;
        }
        // A further script gets an empty base, so that it follows the others. So does a prescript after an operator.
        const standsAlone =
          out.at(-1) === lastScripted || (lowerCaseAttribute(node, 'POS') === 'pre' && isSign(out.at(-1)));
        const base = standsAlone ? undefined : out.pop();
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
    const position = lowerCaseAttribute(scripts[0], 'POS');
    if (position !== 'pre') return withScripts(base, sub, sup, position === 'mid');
    return makeNode('MMULTISCRIPTS', [base, makeNode('MPRESCRIPTS'), sub ?? makeNode('NONE'), sup ?? makeNode('NONE')]);
  }

  function construct(node: Node): Node[] {
    const { name } = node.rule;
    switch (name) {
      case 'FRAC':
        return [makeNode('MFRAC', pair(node, 'OVER'))];
      case 'CHF':
        return [characterFraction(node, ...pair(node, 'CHFBR'))];
      case 'SQRT':
        return [makeNode('MSQRT', [all(node.children)])];
      case 'ROOT':
        return [makeNode('MROOT', pair(node, 'OF').reverse())];
      case 'SQUARE':
        return [makeNode('MSUP', [enclosed(all(node.children)), token('MN', '2')])];
      case 'POWER': {
        const [degree, base] = pair(node, 'OF');
        return [makeNode('MSUP', [enclosed(base), degree])];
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
        return [makeNode('MENCLOSE', [all(node.children)], { NOTATION: 'box' })];
      case 'VEC':
        return [accented(all(node.children), token('MO', '→'), 'above')];
      case 'OV':
      case 'O':
      case 'U':
        return [embellished(node, all(node.children))];
      case 'FLA':
        return [accented(...pair(node, 'FLAC'), lowerCaseAttribute(node.children.find(isNamed('FLAC')), 'POS'))];
      case 'TENSOR':
        return [tensor(node, all(node.children))];
      case 'PILE':
        return [matrix([node], [splitAt(node, 'ABOVE')])];
      case 'MATRIX': {
        const columns = node.children.filter((part) => part.rule.content !== 'text' || !isBlank(part.text));
        const cellsOf = (part: Node): Node[] => (part.rule.name === 'COL' ? splitAt(part, 'ABOVE') : [all([part])]);
        return [matrix(columns, columns.map(cellsOf))];
      }
      case 'BREAK':
      case 'BR':
        return [
          makeNode('MSPACE', [], {
            LINEBREAK: lowerCaseAttribute(node, 'TYPE') === 'optional' ? 'goodbreak' : 'newline',
          }),
        ];
      case 'MARK':
      case 'MARKREF':
        return [makeNode('MALIGNMARK')];
    }
    const variant = VARIANTS[name];
    if (variant) return [makeNode('MSTYLE', sequence(node.children), { MATHVARIANT: variant })];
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

/** A subscript and a superscript that follow each other stand one above the other. */
function stacks(first: Node, second: Node | undefined): boolean {
  const side = SCRIPTS[second?.rule.name ?? ''];
  const position = (node: Node | undefined): string => lowerCaseAttribute(node, 'POS') || 'post';
  return side !== undefined && side !== SCRIPTS[first.rule.name] && position(first) === position(second);
}
