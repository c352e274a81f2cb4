import { plainTextWithNotes } from '../../model/text/plain.ts';
import { type Change, hasText, type Node } from '../../model/text/tree.ts';
import { fieldValue, refreshFields } from './field.ts';

/** The group that a change applies to: its own tag, or the one around its field. */
function groupOf({ within }: Change): Node {
  let node = within;
  while (node.parent && !(node.rule.content === 'group' && /^(B\d|EPTAGS|SDO)/.test(node.rule.name)))
    node = node.parent;
  return node;
}

const statusOf = ({ attributes }: Change): string => attributes.get('STATUS')?.[0]?.toUpperCase() ?? '';

/** EBD leaves deleted data out, but ST.32 may give it, with its amendment straight after. */
export const mayBeOriginal = (change: Change): boolean => statusOf(change) === 'O' || statusOf(change) === 'D';

/** EBD 7.3: what stands between `<BCHG STATUS=O>` and `<ECHG>` is the data as it was before another change. */
export class Originals {
  private open: { change: Change; group: Node } | null = null;
  private readonly changeOf = new Map<Node, Change>();

  begin(change: Change): void {
    this.open = { change, group: groupOf(change) };
  }

  end(): void {
    this.open = null;
  }

  closed(node: Node): void {
    if (node === this.open?.group) this.end();
  }

  note(node: Node): void {
    if (this.open) this.changeOf.set(node, this.open.change);
  }

  /** Moves out of the tree, into its change, each original that has a replacement. Any other original remains the value. */
  takeOut(changes: Change[]): void {
    const [changed, aroundChanged] = [new Set<string>(), new Set<string>()];
    for (const change of changes.filter((one) => statusOf(one) !== 'O')) {
      changed.add(groupOf(change).rule.name);
      for (const name of namesAround(change)) aroundChanged.add(name);
    }
    const isAmended = (change: Change, next: Change | undefined): boolean =>
      next !== undefined && statusOf(next) === 'A' && groupOf(next) === groupOf(change);
    const amended = new Set(changes.filter((change, i) => isAmended(change, changes[i + 1])));
    const isReplaced = (change: Change): boolean =>
      statusOf(change) === 'D'
        ? amended.has(change)
        : aroundChanged.has(groupOf(change).rule.name) || namesAround(change).some((name) => changed.has(name));

    const gone = new Set<Node>();
    const parents = new Set<Node>();
    for (const [node, change] of this.changeOf) {
      if (gone.has(node.parent as Node)) gone.add(node);
      else if (isReplaced(change) && this.isAllOriginal(node)) {
        gone.add(node);
        parents.add(node.parent as Node);
        change.original = `${change.original ?? ''} ${plainTextWithNotes(node).trim()}`.trim();
      }
    }
    for (const parent of parents) prune(parent, gone);
    // A tag that is now empty is removed too, so that its replacement is the only one of that name.
    const hasTwin = (node: Node): boolean =>
      node.parent?.children.some((other) => other !== node && other.rule === node.rule) === true;
    const emptied = new Set([...parents].filter((parent) => !hasText(parent) && hasTwin(parent)));
    for (const parent of new Set([...emptied].map((node) => node.parent as Node))) prune(parent, emptied);
  }

  private isAllOriginal(node: Node): boolean {
    return this.changeOf.has(node) ? node.children.every((part) => this.isAllOriginal(part)) : !hasText(node);
  }
}

function namesAround(change: Change): string[] {
  const names = [];
  for (let node: Node | null = groupOf(change); node; node = node.parent) names.push(node.rule.name);
  return names;
}

function prune(parent: Node, gone: Set<Node>): void {
  parent.children = parent.children.filter((node) => !gone.has(node));
  // DNUM holds either a number or tagged numbers.
  const isNumber = parent.rule.name === 'DNUM' && parent.children.every(({ rule }) => rule.content === 'text');
  parent.text = isNumber ? fieldValue(parent).trim() : '';
  if (isNumber) parent.children = [];
  refreshFields(parent);
}
