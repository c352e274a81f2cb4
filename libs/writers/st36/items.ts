// What runs of B tags mean, for the facts and the common elements alike.
import { child, type Node } from '../../model/text/tree.ts';

/** ST.32 has no element around a priority or a title: each is a run of tags. */
export function prioritiesIn(b300: Node): { number: Node; date?: Node; office?: Node }[] {
  const priorities: ReturnType<typeof prioritiesIn> = [];
  for (const node of b300.children) {
    const last = priorities.at(-1);
    if (node.rule.name === 'B310') priorities.push({ number: node });
    else if (last && node.rule.name === 'B320') last.date ??= child(node, 'DATE');
    else if (last && node.rule.name === 'B330') last.office ??= child(node, 'CTRY');
  }
  return priorities;
}

/** A B540 that holds no B542 is the title itself. */
export function titlesIn(b540: Node | undefined): { title: Node; lang?: Node }[] {
  if (b540?.rule.content !== 'group') return b540 ? [{ title: b540 }] : [];
  const titles = [];
  let lang: Node | undefined;
  for (const node of b540.children) {
    if (node.rule.name === 'B542') titles.push({ title: node, lang });
    lang = node.rule.name === 'B541' ? node : undefined;
  }
  return titles;
}
