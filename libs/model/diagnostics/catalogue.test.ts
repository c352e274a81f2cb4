import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../../test/support/needs.ts';
import { CATALOGUE } from './catalogue.ts';

const INTRODUCTION = `# Diagnostics

Look up here a code that a command or job reported. An error makes the command exit 3, or the job \`partial\`, and marks the document that it concerns as \`damaged\`. A warning does neither.

Each diagnostic also has a byte offset and a message that names the case. Those about one document are in its entry in \`documents.ndjson\`, and the others in \`manifest.json\`. A code is never renamed.

This page is generated from \`libs/model/diagnostics\` by \`npx vitest run libs/model/diagnostics --update\`.
`;

function table(heading, severity) {
  const cell = (text) => text.replace(/[<>|&]/g, '\\$&');
  const rows = Object.entries(CATALOGUE)
    .filter(([, explanation]) => explanation.severity === severity)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, { meaning, action }]) => `| \`${code}\` | ${cell(meaning)} | ${cell(action)} |\n`);
  return `\n## ${heading}\n\n| Code | Meaning | What to do |\n|---|---|---|\n${rows.join('')}`;
}

it('the manual lists every diagnostic', async () => {
  await expect(INTRODUCTION + table('Errors', 'error') + table('Warnings', 'warning')).toMatchFileSnapshot(
    join(ROOT, 'docs/diagnostics.md'),
  );
});

it('every diagnostic is reported somewhere', () => {
  const source = readdirSync(join(ROOT, 'libs'), { recursive: true })
    .filter((path) => /(?<!\.test)\.ts$/.test(path) && !path.includes('diagnostics'))
    .map((path) => readFileSync(join(ROOT, 'libs', path), 'utf8'))
    .join('');
  expect(Object.keys(CATALOGUE).filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});
