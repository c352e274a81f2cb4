import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as library from '../../libs/index.ts';
import { helpTexts } from '../support/commands.ts';
import { ROOT } from '../support/needs.ts';

function* fieldsOf(named, given, path = '') {
  const schema = named[given?.$ref?.split('/').at(-1)] ?? given;
  const parts = [schema?.items, ...(schema?.anyOf ?? []), ...(schema?.allOf ?? [])];
  for (const part of parts) if (part) yield* fieldsOf(named, part, path);
  for (const [name, field] of Object.entries(schema?.properties ?? {})) {
    yield path + name;
    yield* fieldsOf(named, field, `${path}${name}.`);
  }
}

function* routesOf({ paths, components: { schemas = {} } }) {
  for (const [path, methods] of Object.entries<any>(paths)) {
    for (const [method, { parameters = [], responses }] of Object.entries<any>(methods)) {
      const route = `${method.toUpperCase()} ${path}`;
      yield route;
      for (const { name, in: where } of parameters) if (where !== 'path') yield `${route} takes ${name}`;
      for (const { content } of Object.values<any>(responses)) {
        for (const field of fieldsOf(schemas, content?.['application/json']?.schema)) yield `${route} gives ${field}`;
      }
    }
  }
}

const namesIn = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, name]) => name);
const manual = (page: string) => readFileSync(join(ROOT, 'docs', page), 'utf8');

/** One line for each name that a user's program can depend on. buf checks the proto's. */
export async function publicSurface(url: string) {
  const lines = [
    ...Object.keys(library).map((name) => `export ${name}`),
    ...helpTexts().flatMap(([command, help]) =>
      namesIn(help, /^ {2}(?:-\w, )?(--[\w-]+)/gm).map((flag) => `${command} ${flag}`),
    ),
    ...routesOf((await (await fetch(`${url}/openapi.json`)).json()) as any),
    ...namesIn(manual('operating.md'), /`(UNREEL_\w+|unreel_\w+)`/g),
    ...namesIn(manual('diagnostics.md'), /^\| `([\w-]+)`/gm).map((code) => `diagnostic ${code}`),
  ];
  return [...new Set(lines)].sort();
}
