import * as library from '../../libs/index.ts';
import { CATALOGUE } from '../../libs/model/diagnostics/catalogue.ts';
import { SETTING_NAMES } from '../../services/common/settings.ts';
import type { restClient } from '../support/api-client.ts';
import { helpTexts } from '../support/commands.ts';

function* fieldsOf(named, given, path = '') {
  const schema = named[given?.$ref?.split('/').at(-1)] ?? given;
  const nested = [schema?.items, ...(schema?.anyOf ?? []), ...(schema?.allOf ?? [])];
  for (const inner of nested) if (inner) yield* fieldsOf(named, inner, path);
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

/**
 * One line for each name that a user's program can depend on, taken from the code and from the running service that
 * `api` calls. buf checks the names in the proto.
 */
export async function publicSurface(api: ReturnType<typeof restClient>) {
  const metrics = await (await api.call('/metrics')).text();
  const lines = [
    ...Object.keys(library).map((name) => `export ${name}`),
    ...helpTexts().flatMap(([command, help]) => [
      ...namesIn(help, /^ {2}(?:-\w, )?(--[\w-]+)/gm).map((flag) => `${command} ${flag}`),
      ...namesIn(help, /env:\s+(\w+)/g),
    ]),
    ...routesOf(await api.json('/openapi.json')),
    ...SETTING_NAMES,
    ...namesIn(metrics, /^# TYPE (unreel_\w+)/gm),
    ...Object.keys(CATALOGUE).map((code) => `diagnostic ${code}`),
  ];
  return [...new Set(lines)].sort();
}
