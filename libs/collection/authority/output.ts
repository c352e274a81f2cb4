import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { FORMS, type Form } from '../../writers/st37/forms.ts';
import { definitionName } from '../../writers/st37/names.ts';
import type { Volume } from '../../writers/st37/register/volumes.ts';
import { definitionText } from '../../writers/st37/write-definition.ts';

const FORM_BY_EXTENSION: Record<string, Form> = { '.txt': 'txt', '.csv': 'csv', '.xml': 'dtd' };

export interface Destination {
  /** A folder, which gets the standard's file names, or one file ending in .txt, .csv or .xml. */
  out: string;
  format?: Form;
  overwrite?: boolean;
}

interface Written {
  path: string;
  /** Left out for a definition file. */
  entries?: number;
}

type Planned = Written & { bytes: AsyncIterable<Uint8Array> | Uint8Array[] };

/** The form to write. It refuses at once what would otherwise be refused only after all the inputs were read. */
export function formFor({ out, format, overwrite }: Destination): Form {
  const implied = formOfFile(out);
  if (!implied) return format ?? 'txt';
  if (format && (FORMS[format].extension === 'xml') !== (implied === 'dtd')) {
    throw new UnreelError('invalid-option', `--format ${format} cannot be written to a ${extname(out)} file.`);
  }
  if (!overwrite) refuseExisting(out);
  return format ?? implied;
}

export async function writeVolumes(volumes: Volume[], { out, overwrite }: Destination): Promise<Written[]> {
  const files = formOfFile(out) ? onlyVolume(volumes).map((volume) => planned(volume, out)) : inFolder(volumes, out);
  if (!overwrite) for (const { path } of files) refuseExisting(path);
  for (const { path, bytes } of files) await writeWhole(path, bytes);
  return files.map(({ path, entries }) => ({ path, entries }));
}

/** For a destination that takes one file. */
export function onlyVolume(volumes: Volume[]): Volume[] {
  if (volumes.length <= 1) return volumes;
  const why = 'one for each office, year or kind';
  throw new UnreelError('invalid-option', `There are ${volumes.length} files to write, ${why}: give --out a folder.`);
}

export function formOfFile(path: string): Form | undefined {
  return FORM_BY_EXTENSION[extname(path).toLowerCase()];
}

function planned({ definition, bytes }: Volume, path: string): Planned {
  return { path, entries: definition.coverage.total, bytes };
}

function inFolder(volumes: Volume[], folder: string): Planned[] {
  const files = volumes.map((volume) => planned(volume, join(folder, volume.name)));
  const texts = volumes.filter(({ name }) => !name.endsWith('.xml'));
  for (const [office, definition] of new Map(texts.map(({ definition }) => [definition.office, definition]))) {
    const parts = texts.filter((volume) => volume.definition.office === office);
    const path = join(folder, definitionName(office, definition.date));
    files.push({ path, bytes: [Buffer.from(definitionText(definition, parts))] });
  }
  return files;
}

function refuseExisting(path: string): void {
  if (existsSync(path))
    throw new UnreelError('output-exists', `${path} exists already. Use --overwrite to replace it.`);
}

/** A list that was cut short would pass for a whole one, so it gets its name only when it is complete. */
export async function writeWhole(path: string, bytes: Planned['bytes']): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await pipeline(bytes, createWriteStream(partial, { highWaterMark: 1 << 20 }));
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    if (error instanceof UnreelError) throw error;
    throw new UnreelError('unwritable-output', `Cannot write ${path}: ${(error as Error).message}`, { cause: error });
  }
}
