import type { Report } from '../../model/diagnostics/diagnostic.ts';
import { namesIn, type Rule } from '../../model/text/grammar.ts';
import { ST32 } from '../../model/text/st32.ts';
import { append, createNode, hasText, merge, type Node } from '../../model/text/tree.ts';

/** One term of a content model: a choice of tags, or a run of slots that repeats. */
interface Slot {
  rules: Rule[];
  run: Slot[] | null;
  required: boolean;
  many: boolean;
}

function slotsOf(model: string): Slot[] {
  return [...model.matchAll(/(?:\((.+?)\)|([\w|]+))([?*+]?)/g)].map(([, run, choice, count]) => ({
    rules: namesIn(run ?? choice ?? '').map(ST32.rule),
    run: run ? slotsOf(run) : null,
    required: count === '' || count === '+',
    many: count === '*' || count === '+',
  }));
}

/** ST.36's content models. What follows a semicolon in a model is only in ST.32. */
const MODELS = new Map(
  ST32.rules.flatMap((rule) => (rule.content === 'group' ? [[rule, slotsOf(rule.model.replace(/;.*/s, ''))]] : [])),
);

const accepts = (slot: Slot | undefined, node: Node | undefined): boolean =>
  slot !== undefined && node !== undefined && slot.rules.includes(node.rule);

/** Holds, as its one child, a node that ST.36 has no place for. */
export const ASIDE: Rule = { ...ST32.rule('#UNKNOWN'), name: '#ASIDE' };

/** A B tag without content, whose presence is the information. */
const isFlag = ({ rule }: Node): boolean => rule.content === 'empty' && /^B\d/.test(rule.name);

/** A tag that only groups other B tags, so that two of them can be merged. */
const isHeading = ({ content, children }: Rule): boolean =>
  content === 'group' && children.every(({ name }) => /^(B\d|EPTAGS)/.test(name));

/**
 * Makes the bibliography valid by its content models: children are put in order, what is required and missing is
 * added empty, and what is left over is set aside.
 */
export function conform(group: Node, report: Report): void {
  const slots = MODELS.get(group.rule) ?? [];
  if (match(slots, group.children, 0) !== group.children.length) rearrange(group, slots, report);
  for (const node of group.children) if (node.rule.content === 'group') conform(node, report);
  splitCountries(group, slots);
}

/** The index of the first node that does not follow the slots in their order, or -1 if a required one is missing. */
function match(slots: Slot[], nodes: readonly Node[], from: number): number {
  let i = from;
  for (const slot of slots) {
    if (slot.required && !accepts(slot, nodes[i])) return -1;
    while (accepts(slot, nodes[i])) {
      const end = slot.run ? match(slot.run, nodes, i) : i + 1;
      if (end <= i) return -1;
      i = end;
      if (!slot.many) break;
    }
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
    // A tag that fits two slots goes in the same one as the tag before it, if it can.
    if (!accepts(slots[at], node)) at = slots.findIndex((slot) => accepts(slot, node));
    const earlier = filled[at]?.[0];
    if (at >= 0 && (!earlier || slots[at]?.many)) filled[at]?.push(node);
    else if (earlier?.rule === node.rule && isHeading(node.rule)) merge(earlier, node);
    // A tag that a change has emptied is replaced, as a deleted B787 is by B788.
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

/** A new run starts where a tag is repeated, or where the run's first tag follows a complete run. */
function runsOf(slots: Slot[], nodes: Node[]): Node[][] {
  const runs: Node[][] = [[]];
  const seen = new Set<Slot>();
  for (const node of nodes) {
    const slot = slots.find((one) => accepts(one, node)) as Slot;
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
