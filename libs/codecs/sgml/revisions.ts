// As a printed reissue has it: deleted matter stands in brackets, and added matter in italics.
import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { namesIn } from '../../model/text/grammar.ts';
import { CONSTRUCTS, IMAGES } from '../../model/text/names.ts';
import { attribute, isBlankText, makeNode, type Node, type Revision } from '../../model/text/tree.ts';
import { fieldValue } from './field.ts';

const IS_MARK = /^(CHG|(INS|DEL)-[SE])$/;
/** Inline elements. Brackets are closed before any other element, and reopened within it.  */
const IN_LINE = new Set(
  namesIn(`B I U O SB SP SUB SUP BAI HAN DULINE SMALLCAPS CLREF FGREF FOR CHE CHR CIT LTL MATH MATH-US CHEM-US DFG ALTMATH
    ${CONSTRUCTS} ${IMAGES}`),
);
/** ST.32 leaves CHG's STATUS open, and suggests D for deleted and O for original text. */
const IS_OLD = /^(D|O|(DEL|ORIG|OLD|CANC|STRUCK|REMOV|WITHDR).*)$/i;

const kindOf = (change: Node): 'DEL' | 'INS' => (IS_OLD.test(attribute(change, 'STATUS')) ? 'DEL' : 'INS');

/** Lets a CHG continue past the end of its paragraph, and returns the mark that will end it. */
export function runOn(change: Node): Node {
  change.attributes = new Map(change.attributes).set('#RUNS-ON', '');
  return makeNode(`${kindOf(change)}-E`);
}

const holdsMark = (node: Node): boolean =>
  node.children.some((part) => IS_MARK.test(part.rule.name) || holdsMark(part));

/** Replaces CHG, and the Red Book's pairs of marks, which may have whole paragraphs and claims between them. */
export function showRevisions(root: Node, report: Report): Revision[] {
  const revisions: Revision[] = [];
  const depth = { DEL: 0, INS: 0 };
  let inBrackets = false;
  let lastStart = 0;
  /** The revision that has just begun. A comment will mark its first words. */
  let begun: Node | undefined;

  const closeBracket = (out: Node[]): void => {
    if (inBrackets) out.push(makeNode('#TEXT', ']'));
    inBrackets = false;
  };
  const begin = (kind: keyof typeof depth, mark: Node): void => {
    depth[kind]++;
    lastStart = mark.at;
    begun = mark;
    if (attribute(mark, 'DATE') || attribute(mark, 'STATUS')) revisions.push({ mark });
  };
  const end = (kind: keyof typeof depth, out: Node[]): void => {
    depth[kind] = Math.max(0, depth[kind] - 1);
    if (depth.DEL === 0) closeBracket(out);
  };

  function place(node: Node, out: Node[], isDrawings: boolean): void {
    const { name, content } = node.rule;
    if (name === 'CHG') {
      const kind = kindOf(node);
      begin(kind, node);
      for (const part of node.children) place(part, out, isDrawings);
      if (!node.attributes.has('#RUNS-ON')) end(kind, out);
    } else if (IS_MARK.test(name)) {
      const kind = name.startsWith('DEL') ? 'DEL' : 'INS';
      if (name.endsWith('S')) begin(kind, node);
      else end(kind, out);
    } else if (isBlankText(node) || (content === 'empty' && !IN_LINE.has(name))) out.push(node);
    else if (content !== 'text' && !IN_LINE.has(name)) {
      closeBracket(out);
      out.push(revise(node, true));
    } else if (isDrawings && content !== 'text') {
      const change = depth.DEL > 0 ? 'deleted' : depth.INS > 0 ? 'added' : '';
      node.attributes = new Map([...node.attributes, ['CHANGE', change]]);
      out.push(node);
    } else {
      if (begun && depth.DEL + depth.INS > 0) {
        out.push(makeNode('#NOTE', [], { TEXT: begun.rule.name }));
        const last = revisions.at(-1);
        if (last?.mark === begun) last.first = node;
      }
      begun = undefined;
      if (depth.DEL > 0 && !inBrackets) out.push(makeNode('#TEXT', '['));
      inBrackets ||= depth.DEL > 0;
      if (holdsMark(node)) out.push(revise(node, false));
      else out.push(depth.INS > 0 ? makeNode('I', [node]) : node);
    }
  }

  function revise(node: Node, isBlock: boolean): Node {
    // A value without markup, such as a DNUM in a sentence.
    if (node.children.length === 0 && depth.DEL > 0 && node.text !== '') node.text = `[${node.text}]`;
    if (node.children.length === 0) return node;
    const out: Node[] = [];
    for (const part of node.children) place(part, out, node.rule.name === 'SDODR');
    if (isBlock) closeBracket(out);
    node.children = out;
    for (const part of out) part.parent = node;
    if (node.rule.content === 'field') node.text = fieldValue(node);
    if (node.parent === root && depth.DEL + depth.INS > 0) {
      report('sgml-markup-repaired', lastStart, `A revision has no end, and was ended with <${node.rule.name}>.`);
      depth.DEL = depth.INS = 0;
    }
    return node;
  }

  revise(root, true);
  return revisions;
}
