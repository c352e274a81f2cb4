// Text whose spaces and line ends are its layout: literal text, and sequence listings.
import { attribute, type Node } from '../../model/text/tree.ts';
import { allows, type Context, lineBreak, outsideHighlights } from './context.ts';
import type { Flow } from './flow.ts';
import { element, escapeText } from './xml.ts';

/** The headings that 37 CFR 1.823 gave the fields before WIPO ST.25 numbered them. */
const HEADINGS = new Map(
  Object.entries({
    'S-1-': 'III Number of sequences|IV Correspondence address',
    'S-1-V-': 'A Medium type|B Computer|C Operating system|D Software',
    'S-1-VIII-': 'A Attorney or agent|B Registration number|C Reference or docket number',
    'S-1-IX-': 'A Telephone|B Telefax|C Telex',
    'S-2-': 'III Hypothetical|IV Anti-sense|V Fragment type|XI Sequence description',
    'S-2-I-': 'A Length|B Type|C Strandedness|D Topology',
    'S-2-II-': 'MT Molecule type|A Description',
    'S-2-VI-': `A Organism|B Strain|C Individual isolate|D Developmental stage|E Haplotype|F Tissue type|G Cell type|
      H Cell line|I Organelle`,
    'S-2-VII-': 'A Library|B Clone',
    'S-2-VIII-': 'A Chromosome or segment|B Map position|C Units',
    'S-2-IX-': 'A Name or key|B Location|C Identification method|D Other information',
    'S-2-X-': `A Authors|B Title|C Journal|D Volume|E Issue|F Pages|G Date|H Document number|I Filing date|
      J Publication date|K Relevant residues`,
  }).flatMap(([prefix, fields]) =>
    fields.split(/\|\s*/).map((field) => [prefix + field.replace(/ .*/, ''), field.replace(/^\S+ /, '')] as const),
  ),
);

function preformatted(flow: Flow, node: Node, context: Context, type: string): string {
  const isLaidOut = node.children.some(({ text }) => /\n|\t| {2}/.test(text));
  if (!isLaidOut || !allows(context, 'pre')) return flow.within(node.children, context);
  const attributes = ` xml:space="preserve" listing-type="${type}"`;
  return outsideHighlights(context, element('pre', flow.plain(node), attributes));
}

/** LTL is also the tree's element for a table that is laid out with spaces. */
export function writeLiteral(flow: Flow, node: Node, context: Context): string {
  return node.rule.name === 'LTL'
    ? preformatted(flow, node, context, 'other')
    : ` ${preformatted(flow, node, context, 'sequence')} `;
}

export function writeSequenceLine(flow: Flow, node: Node, context: Context): string {
  const { name } = node.rule;
  if (name === 'S-2')
    return ` Information for SEQ ID NO: ${escapeText(attribute(node, 'SEQ-NO'))}${lineBreak(context)}`;
  const label = HEADINGS.has(name) ? `${HEADINGS.get(name)}:` : `&lt;${name.slice(1)}&gt;`;
  const isSequence = name === 'S400' || name === 'S-2-XI';
  const value = isSequence ? preformatted(flow, node, context, 'sequence') : flow.within(node.children, context);
  return ` ${label} ${value}${lineBreak(context)}`;
}
