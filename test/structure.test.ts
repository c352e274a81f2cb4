// The linter holds the order of libs' folders. This finds cycles at every depth, type-only imports included.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/needs.ts';

/** Running text holds lists, tables and so on, which hold running text. */
const RECURSIVE = 'libs/writers/st36/flow.ts';

const sources = ['libs', 'services']
  .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((name) => join(top, String(name))))
  .filter((path) => /\.tsx?$/.test(path) && !/\.test\.ts$|\/gen\//.test(path));

/** Each import as an edge between the two files or folders that are siblings where their paths part. */
function edges() {
  const graph = new Map<string, Set<string>>();
  for (const source of sources) {
    for (const [, path] of readFileSync(join(ROOT, source), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)) {
      const ends = [source, join(dirname(source), path)].map((end) => end.split('/'));
      const depth = ends[0].findIndex((name, at) => name !== ends[1][at]) + 1;
      const [from, to] = ends.map((end) => end.slice(0, depth).join('/'));
      if (to !== RECURSIVE) graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return graph;
}

it('has no cycle between folders or files', () => {
  const graph = edges();
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (node: string, path: string[]) => {
    if (path.includes(node)) cycles.push([...path.slice(path.indexOf(node)), node].join(' → '));
    else if (!done.has(node)) for (const next of graph.get(node) ?? []) visit(next, [...path, node]);
    done.add(node);
  };
  for (const node of graph.keys()) visit(node, []);
  expect(graph.size).toBeGreaterThan(100);
  expect(cycles).toEqual([]);
});
