import { attribute, isLayout, type Node } from '../../model/text/tree.ts';
import type { Flow } from './flow.ts';
import { isPlain } from './place.ts';
import { attr, comment, element } from './xml.ts';

/** The USPTO's parts of a description, which ST.36 divides otherwise. A comment marks where each begins. */
const PART = /^(RELAPP|GOVINT|BRFSUM|DRWDESC|DETDESC)$/;

/** As the offices' own ST.36 has it, so that no paragraph gets a number that is another's in print. */
const UNNUMBERED = '0000';

interface Block {
  /** The H, P or part that it comes from. Text outside any is a paragraph too. */
  source: Node | undefined;
  nodes: Node[];
}

function blocksOf(nodes: readonly Node[], blocks: Block[] = []): Block[] {
  let open: Block | undefined;
  for (const node of nodes) {
    const { name } = node.rule;
    const last = blocks.at(-1);
    if (PART.test(name)) {
      blocks.push({ source: node, nodes: [] });
      blocksOf(node.children, blocks);
      open = undefined;
    } else if (name === 'PC' && last && (last.source?.rule.name ?? 'P') === 'P') {
      // PC continues the paragraph that a formula or list interrupted.
      last.nodes.push(node);
      open = last;
    } else if (name === 'P' || name === 'H') {
      blocks.push({ source: node, nodes: [...node.children] });
      open = undefined;
    } else if (open) open.nodes.push(node);
    else if (!isLayout(node)) {
      open = { source: undefined, nodes: [node] };
      blocks.push(open);
    }
  }
  return blocks;
}

/** The content of an abstract or description. The DTD allows no heading in the first, and ends both with a `p`. */
export function writeParagraphs(flow: Flow, nodes: readonly Node[]): string {
  let xml = '\n';
  let complete = false;
  const blocks = blocksOf(nodes);
  const isNumbered = blocks.some(({ source }) => attribute(source, 'N'));
  for (const { source, nodes: content } of blocks) {
    if (source && PART.test(source.rule.name)) xml += `${comment(source.rule.name)}\n`;
    else if (source?.rule.name === 'H' && !flow.inAbstract && isPlain(source)) {
      // ST.36 has three levels. Level 0 is the title, which is above them.
      const stated = Math.min(3, Number.parseInt(attribute(source, 'LVL'), 10));
      const level = stated > 0 ? attr('level', String(stated)) : '';
      xml += `${element('heading', flow.content(content, 'heading'), attr('id', flow.next('h').id) + level)}\n`;
      complete = false;
    } else {
      const { id, num } = flow.next('p', source?.attributes.size ? source : undefined);
      const number = isNumbered ? attribute(source, 'N') || UNNUMBERED : num;
      xml += `${element('p', flow.content(content, 'p'), attr('id', id) + attr('num', number))}\n`;
      complete = true;
    }
    if (flow.later.length === 0) continue;
    xml += flow.catchUp((node, nodes) => {
      const { id } = flow.next('note', node);
      return `${element('p', flow.content(nodes, 'p'), `${attr('id', id)} num=""`)}\n`;
    });
    complete = true;
  }
  return complete ? xml : `${xml}<p num=""/>\n`;
}
