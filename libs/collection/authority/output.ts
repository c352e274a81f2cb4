import { extname, join } from 'node:path';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { Destination as AnyDestination } from '../../writers/sinks/destination.ts';
import { checkFile, writeFiles } from '../../writers/sinks/files.ts';
import { FORMS, type Form } from '../../writers/st37/forms.ts';
import { definitionName } from '../../writers/st37/names.ts';
import type { GeneratedFile } from '../../writers/st37/register/generate.ts';
import { definitionText } from '../../writers/st37/write-definition.ts';

const FORM_BY_EXTENSION: Record<string, Form> = { '.txt': 'txt', '.csv': 'csv', '.xml': 'dtd' };

export interface Destination extends AnyDestination {
  /** A folder, which gets the standard's file names, or one file ending in .txt, .csv or .xml. */
  out: string;
  format?: Form;
}

interface Written {
  path: string;
  /** Left out for a definition file. */
  entries?: number;
}

type Planned = Written & { bytes: AsyncIterable<Uint8Array> | Uint8Array[] };

/** The form to write. It refuses at once what would otherwise be refused only after all the inputs were read. */
export function formFor(destination: Destination): Form {
  const { out, format } = destination;
  const implied = formOfFile(out);
  if (!implied) return format ?? 'txt';
  if (format && (FORMS[format].extension === 'xml') !== (implied === 'dtd')) {
    throw new UnreelError('invalid-option', `--format ${format} cannot be written to a ${extname(out)} file.`);
  }
  checkFile(destination);
  return format ?? implied;
}

export async function writeGenerated(generated: GeneratedFile[], destination: Destination): Promise<Written[]> {
  const { out } = destination;
  const files = formOfFile(out) ? onlyFile(generated).map((file) => planned(file, out)) : inFolder(generated, out);
  await writeFiles(files, destination);
  return files.map(({ path, entries }) => ({ path, entries }));
}

/** For a destination that takes one file. */
export function onlyFile(generated: GeneratedFile[]): GeneratedFile[] {
  if (generated.length <= 1) return generated;
  const why = 'one for each office, year or kind';
  throw new UnreelError('invalid-option', `There are ${generated.length} files to write, ${why}: give --out a folder.`);
}

export function formOfFile(path: string): Form | undefined {
  return FORM_BY_EXTENSION[extname(path).toLowerCase()];
}

function planned({ definition, bytes }: GeneratedFile, path: string): Planned {
  return { path, entries: definition.coverage.total, bytes };
}

function inFolder(generated: GeneratedFile[], folder: string): Planned[] {
  const files = generated.map((file) => planned(file, join(folder, file.name)));
  const texts = generated.filter(({ name }) => !name.endsWith('.xml'));
  for (const [office, definition] of new Map(texts.map(({ definition }) => [definition.office, definition]))) {
    const parts = texts.filter((file) => file.definition.office === office);
    const path = join(folder, definitionName(office, definition.date));
    files.push({ path, bytes: [Buffer.from(definitionText(definition, parts))] });
  }
  return files;
}
