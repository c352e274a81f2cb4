import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { namesIn, type Rule } from '../../model/text/grammar.ts';
import { ST32 } from '../../model/text/st32.ts';
import { append, createNode, hasText, merge, type Node } from '../../model/text/tree.ts';

/** One place in a content model: a choice of tags, or a run of slots that repeats. */
interface Slot {
  /** By rule id. */
  accepts: Uint8Array;
  /** By rule id: the first slot from here on that takes it, counted from 1, unless a required one comes before. */
  leadsTo: Uint8Array;
  rules: Rule[];
  run: Slot[] | null;
  required: boolean;
  many: boolean;
  /** Neither it nor any slot after it is required. */
  mayEnd: boolean;
}

function slotsOf(model: string): Slot[] {
  const slots = [...model.matchAll(/(?:\((.+?)\)|([\w|]+))([?*+]?)/g)].map(([, run, choice, count]) => {
    const rules = namesIn(run ?? choice ?? '').map(ST32.rule);
    const accepts = new Uint8Array(ST32.rules.length);
    for (const rule of rules) accepts[rule.id] = 1;
    const [required, many] = [count === '' || count === '+', count === '*' || count === '+'];
    return {
      rules,
      accepts,
      leadsTo: new Uint8Array(accepts.length),
      run: run ? slotsOf(run) : null,
      required,
      many,
      mayEnd: false,
    };
  });
  // Set in place: V8 gives each spread copy a shape of its own, which makes `match` several times slower.
  for (const slot of slots.slice(slots.findLastIndex(({ required }) => required) + 1)) slot.mayEnd = true;
  for (const [at, slot] of [...slots.entries()].reverse()) {
    if (!slot.required) slot.leadsTo.set(slots[at + 1]?.leadsTo ?? []);
    for (const { id } of slot.rules) slot.leadsTo[id] = at + 1;
  }
  return slots;
}

/** By rule id, each made when it is first needed. */
const MODELS = ST32.rules.map((): Slot[] | null => null);

/** Holds, as its one child, a node that ST.36 has no place for. */
export const ASIDE: Rule = { ...ST32.rule('#UNKNOWN'), name: '#ASIDE' };

/** A B tag that says all by being there. */
const isFlag = ({ rule }: Node): boolean => rule.content === 'empty' && /^B\d/.test(rule.name);

/** A heading over other B tags, so that two of them can be read as one. */
const isHeading = ({ content, children }: Rule): boolean =>
  content === 'group' && children.every(({ name }) => /^(B\d|EPTAGS)/.test(name));

/**
 * Makes the bibliography valid by its content models: children are put in order, what is required and missing is
 * added empty, and what is left over is set aside.
 */
export function conform(group: Node, report: Report): void {
  const { id, model } = group.rule;
  MODELS[id] ??= slotsOf(model.replace(/;.*/s, ''));
  const slots = MODELS[id];
  if (match(slots, group.children, 0) !== group.children.length) rearrange(group, slots, report);
  let listsCountries = false;
  for (const node of group.children) {
    if (node.rule.content === 'group') conform(node, report);
    else if (node.rule.name === 'CTRY' && node.text.length > 4) listsCountries = true;
  }
  if (listsCountries) splitCountries(group, slots);
}

/** How far the nodes follow the slots as they stand, or -1. */
function match(slots: Slot[], nodes: readonly Node[], from: number): number {
  let i = from;
  for (let at = 0; at < slots.length; ) {
    const { leadsTo, mayEnd } = slots[at] as Slot;
    at = i < nodes.length ? (leadsTo[(nodes[i] as Node).rule.id] as number) : 0;
    if (!at) return mayEnd ? i : -1;
    const { accepts, run, many } = slots[at - 1] as Slot;
    do {
      const end = run ? match(run, nodes, i) : i + 1;
      if (end <= i) return -1;
      i = end;
    } while (many && i < nodes.length && accepts[(nodes[i] as Node).rule.id] === 1);
  }
  return i;
}

function rearrange(group: Node, slots: Slot[], report: Report): void {
  const leftOver: Node[] = [];
  const arranged = arrange(slots, group.children, group, leftOver);
  group.children = [];
  for (const node of arranged) append(group, node);
  for (const node of leftOver.filter((one) => hasText(one) || isFlag(one))) {
    const what = node.rule.content === 'text' ? 'Untagged text' : `<${node.rule.name}>`;
    report('st36-text-set-aside', node.at, `${what} has no place in <${group.rule.name}>.`);
    append(append(group, createNode(ASIDE, node.at, group)), node);
  }
}

function arrange(slots: Slot[], nodes: readonly Node[], group: Node, leftOver: Node[]): Node[] {
  const filled = slots.map((): Node[] => []);
  let at = 0;
  for (const node of nodes) {
    const takes = (slot: Slot | undefined): boolean => slot?.accepts[node.rule.id] === 1;
    // A tag that two slots take stays with the one before it.
    if (!takes(slots[at])) at = slots.findIndex(takes);
    const earlier = filled[at]?.[0];
    if (at >= 0 && (!earlier || slots[at]?.many)) filled[at]?.push(node);
    else if (earlier?.rule === node.rule && isHeading(node.rule)) merge(earlier, node);
    // A tag that a change has emptied gives way, as a deleted B787 does to B788.
    else if (earlier && !hasText(earlier)) filled[at] = [node];
    else leftOver.push(node);
  }
  return slots.flatMap((slot, i) => {
    const own = filled[i] as Node[];
    if (own.length === 0 && !slot.required) return [];
    const { run } = slot;
    if (run) return runsOf(run, own).flatMap((members) => arrange(run, members, group, leftOver));
    return own.length > 0 ? own : [createNode(slot.rules[0] as Rule, group.at, group)];
  });
}

/** A run ends where a tag comes again, or where its first tag comes after all that it needs. */
function runsOf(slots: Slot[], nodes: Node[]): Node[][] {
  const runs: Node[][] = [[]];
  const seen = new Set<Slot>();
  for (const node of nodes) {
    const slot = slots.find(({ accepts }) => accepts[node.rule.id] === 1) as Slot;
    const complete = slots.every((other) => !other.required || seen.has(other));
    if ((seen.has(slot) && !slot.many) || (slot === slots[0] && complete)) {
      runs.push([]);
      seen.clear();
    }
    seen.add(slot);
    runs.at(-1)?.push(node);
  }
  return runs;
}

/** ST.35 Appendix 5 lists all the designated states under one CTRY. */
function splitCountries(group: Node, slots: Slot[]): void {
  if (!slots.some((slot) => slot.many && slot.rules[0]?.name === 'CTRY')) return;
  group.children = group.children.flatMap((node) => {
    const codes = node.text.trim().split(/\s+/);
    const isList = node.rule.name === 'CTRY' && codes.length > 1 && codes.every((code) => /^[A-Z]{2}$/i.test(code));
    return isList ? codes.map((code) => createNode(node.rule, node.at, group, code)) : [node];
  });
}
