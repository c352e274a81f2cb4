import { attribute, isBlankText, type Node } from '../../model/text/tree.ts';
import { hasOnlyHighlights } from './context.ts';
import type { Flow } from './flow.ts';
import { attr, comment, element } from './xml.ts';

/** The USPTO's sections of a description, which ST.36 divides otherwise. A comment marks where each begins. */
const SECTION = /^(RELAPP|GOVINT|BRFSUM|DRWDESC|DETDESC)$/;

/** For a paragraph without a number among numbered ones, as in the offices' own ST.36. Counting would clash with them. */
const UNNUMBERED = '0000';

interface Block {
  /** The H, P or section that it comes from. Text outside any is a paragraph too. */
  source: Node | undefined;
  nodes: Node[];
}

/** Blocks are made as they are needed, since a table may have been keyed as a million paragraphs. */
function* blocksOf(nodes: readonly Node[]): Generator<Block> {
  let last: Block | undefined;
  /** Whether text outside any paragraph goes on in `last`. */
  let isOpen = false;
  function* visit(siblings: readonly Node[]): Generator<Block> {
    for (const node of siblings) {
      const { name } = node.rule;
      const isTagged = name === 'P' || name === 'H' || SECTION.test(name);
      // PC continues the paragraph that a formula or list interrupted.
      if (name === 'PC' && last && (last.source?.rule.name ?? 'P') === 'P') isOpen = true;
      if (isOpen && !isTagged) last?.nodes.push(node);
      else if (!isBlankText(node)) {
        if (last) yield last;
        isOpen = !isTagged;
        if (SECTION.test(name)) {
          last = { source: node, nodes: [] };
          yield* visit(node.children);
          isOpen = false;
        } else last = isTagged ? { source: node, nodes: [...node.children] } : { source: undefined, nodes: [node] };
      }
    }
  }
  yield* visit(nodes);
  if (last) yield last;
}

const hasNumber = (node: Node): boolean =>
  SECTION.test(node.rule.name)
    ? node.children.some(hasNumber)
    : /^[PH]$/.test(node.rule.name) && !!attribute(node, 'N');

/** The content of an abstract or description. The DTD allows no heading in the first, and ends both with a `p`. */
export function writeParagraphs(flow: Flow, nodes: readonly Node[]): string {
  const xml = flow.lines();
  let endsInParagraph = false;
  const isNumbered = nodes.some(hasNumber);
  for (const { source, nodes: content } of blocksOf(nodes)) {
    if (source && SECTION.test(source.rule.name)) xml.add(`${comment(source.rule.name)}\n`);
    else if (source?.rule.name === 'H' && !flow.inAbstract && hasOnlyHighlights(source)) {
      // ST.36 has three levels. Level 0 is the title, which is above them.
      const stated = Math.min(3, Number.parseInt(attribute(source, 'LVL'), 10));
      const level = stated > 0 ? attr('level', String(stated)) : '';
      xml.add(`${element('heading', flow.content(content, 'heading'), attr('id', flow.next('h').id) + level)}\n`);
      endsInParagraph = false;
    } else {
      const { id, num } = flow.next('p', source?.attributes.size ? source : undefined);
      const number = isNumbered ? attribute(source, 'N') || UNNUMBERED : num;
      xml.add(`${element('p', flow.content(content, 'p'), attr('id', id) + attr('num', number))}\n`);
      endsInParagraph = true;
    }
    if (flow.postponed.length === 0) continue;
    xml.add(
      flow.writePostponed((node, nodes) => {
        const { id } = flow.next('note', node);
        return `${element('p', flow.content(nodes, 'p'), `${attr('id', id)} num=""`)}\n`;
      }),
    );
    endsInParagraph = true;
  }
  return endsInParagraph ? `\n${xml}` : `\n${xml}<p num=""/>\n`;
}
