import { namesIn } from '../../model/text/grammar.ts';
import { plainText } from '../../model/text/plain.ts';
import {
  attribute,
  type Change,
  child,
  childrenNamed,
  hasText,
  type Node,
  type Revision,
} from '../../model/text/tree.ts';
import { type Aside, asideOf } from './asides.ts';
import { attr, element, serial } from './xml.ts';

/** The B tags that the DTD gives an `id`. */
const MAY_HAVE_ID = new Set(
  namesIn(`B004EP B006EP B010EP B050EP B078EP B080EP B110 B130 B220 B235 B236 B237 B238EP B238 B239 B241 B242 B243
    B244 B245 B245EP B246 B250 B251EP B260 B270 B300 B430 B450 B451EP B452EP B475 B475EP B477 B510 B540 B542 B565
    B565EP B566EP B610 B620 B620EP B710 B718EP B720 B730 B738EP B740 B781 B787 B788 B790 B840 B844EP B848EP B860
    B870 B880`),
);

/** The B tag that a change stands in or, outside the bibliography, its sub-document. */
export function changedTag({ within }: Change): string {
  let node = within;
  while (node.parent && !/^(B\d|SDO)/.test(node.rule.name)) node = node.parent;
  return node.rule.name;
}

/** The elements that are written and may have an id. */
function idHolders(group: Node, found = new Set<Node>()): Set<Node> {
  for (const node of group.children) {
    if (MAY_HAVE_ID.has(node.rule.name)) found.add(node);
    if (node.rule.content === 'group') idHolders(node, found);
  }
  return found;
}

/**
 * The content of B002EP, and the ids that it points at: each on the nearest element around a change that may have one.
 * Nested changes are listed flat, because the DTD keeps the nesting of `ep-chg` for changes to changes.
 */
export function listChanges(changes: Change[], sdobi: Node, rootId: string): { xml: string; ids: Map<Node, string> } {
  const ids = new Map<Node, string>();
  const holders = idHolders(sdobi);
  let xml = '';
  for (const change of changes) {
    let holder: Node | null = change.within;
    while (holder && !holders.has(holder)) holder = holder.parent;
    if (holder && !ids.has(holder)) ids.set(holder, `ep-chg${serial(ids.size + 1)}`);
    const stated = (name: string): string => change.attributes.get(name) ?? '';
    xml += element(
      'ep-chg',
      '',
      attr('idref', (holder && ids.get(holder)) ?? rootId) +
        attr('btag', changedTag(change)) +
        attr('date', stated('DATE')) +
        attr('status', stated('STATUS').toLowerCase()),
    );
  }
  return { xml: element('ep-chg-info', xml), ids };
}

/** What ST.36's B002EP has no element for: its own text, the bulletin that reported a change, and the data that a change replaced. */
export function changeAsides(sdobi: Node, changes: Change[]): Aside[] {
  const asides = childrenNamed(child(child(sdobi, 'B000'), 'EPTAGS'), 'B002EP')
    .filter(hasText)
    .map((node) => asideOf(node, null));
  for (const change of changes) {
    const { at, attributes, original } = change;
    const bulletin = attributes.get('BNUM');
    if (bulletin) asides.push({ path: `${changedTag(change)}/BCHG/@BNUM`, text: bulletin, at });
    if (original)
      asides.push({
        path: `${changedTag(change)}/BCHG[@STATUS=${attributes.get('STATUS')?.toUpperCase()}]`,
        text: original,
        at,
      });
  }
  return asides;
}

const FIRST_WORDS = 6;

/** A revision's date and status, which brackets and italics do not show, and its first words, to find it by. */
export function revisionAside({ mark, first }: Revision): Aside {
  const stated = ['DATE', 'STATUS'].flatMap((name) =>
    attribute(mark, name) ? `${name}=${attribute(mark, name)}` : [],
  );
  const words = first ? `: ${plainText(first).trim().split(/\s+/, FIRST_WORDS).join(' ')}` : '';
  return { path: mark.rule.name, text: stated.join(' ') + words, at: mark.at };
}
