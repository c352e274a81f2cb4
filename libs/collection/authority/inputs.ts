// Tells results, authority files and unconverted archives apart, and enters each in a register.
import { existsSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { sourcesOf } from '../../media/files.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { type DocumentRecord, INDEX_PATH, isWhole } from '../../model/result/format.ts';
import { parseIndex } from '../../model/result/parse.ts';
import type { Entry } from '../../writers/st37/entry.ts';
import { definitionName } from '../../writers/st37/names.ts';
import type { Register } from '../../writers/st37/register/register.ts';
import type { AssessedRecord } from '../../writers/st37/register/statement.ts';
import { type ResultFiles, recordsOfResult, resultInFolder, resultInZip } from '../results.ts';
import { isRead, naming, readPacked, someEntries } from './archive.ts';
import { AuthorityFileError } from './read/errors.ts';
import { Reading } from './read/values.ts';

const STANDARD_NAME = /(?:^|[/\\])[A-Z]{2}_AF[_.][^/\\]*$/i;
const TABLE_NAME = /\.(?:csv|tsv|xlsx?|ods)$/i;

interface Input {
  path: string;
  holds: ResultFiles | 'entries' | 'archive';
}

/** Prepares index entries for the register. `files` are their result's. An archive that is converted here has none. */
export type Assess = (records: AsyncIterable<DocumentRecord[]>, files?: ResultFiles) => AsyncIterable<AssessedRecord[]>;

/** The entries of authority files, or of folders of them, one after another. */
export async function* authorityEntries(paths: string[], reading: Reading): AsyncGenerator<Entry[]> {
  for (const path of new Set([...paths, ...paths.flatMap(definitionBeside)])) {
    const sources = (await sourcesOf([path])).filter(({ name }) => !isFolder(path) || isRead(name, reading, true));
    if (sources.length === 0) throw new UnreelError('not-authority-file', `${path} holds no .txt, .csv or .xml file.`);
    for (const source of sources) yield* naming(source.name, readPacked(source, reading));
  }
}

/** The definition file that was written with a text file of the standard's name, unless that is only one part. */
function definitionBeside(path: string): string[] {
  const [, office, date = ''] = /^([A-Z]{2})_AF_(\d{8})\.(?:txt|csv)$/.exec(basename(path)) ?? [];
  const beside = office && join(dirname(path), definitionName(office, date));
  return beside && existsSync(beside) ? [beside] : [];
}

/** As `authorityEntries`, but the files together are one list, which must have entries. */
export function listEntries(paths: string[], reading: Reading): AsyncGenerator<Entry[]> {
  return someEntries(authorityEntries(paths, reading));
}

/**
 * Enters the inputs in order, and returns the archives in which damage was found. Archives that follow one another
 * are converted together, as they may be the volumes of one set.
 */
export async function enterInputs(
  register: Register,
  paths: string[],
  entriesOf: (path: string) => AsyncIterable<Entry[]>,
  assess: Assess = (records) => records,
): Promise<string[]> {
  const damaged: string[] = [];
  const archives: string[] = [];
  const enterWaiting = async (): Promise<void> => {
    const set = archives.splice(0);
    if (set.length > 0 && !(await enterArchives(register, set, assess))) damaged.push(...set);
  };
  for await (const { path, holds } of classify(paths)) {
    if (holds === 'archive') {
      archives.push(path);
      continue;
    }
    await enterWaiting();
    if (holds === 'entries') await register.addFile(entriesOf(path));
    else await register.addRecords(naming(path, assess(recordsOfResult(holds), holds)));
  }
  await enterWaiting();
  return damaged;
}

/** Converts them, keeping nothing but the index. False if there was damage. */
async function enterArchives(register: Register, paths: string[], assess: Assess): Promise<boolean> {
  const { convert } = await import('../../convert/convert.ts');
  const { signal, onProgress } = register.controls;
  const sink: Sink = {
    async write(path, data) {
      if (path !== INDEX_PATH) return;
      await register.addRecords(assess(parseIndex(data instanceof Uint8Array ? [data] : data)));
    },
  };
  return isWhole(await convert(paths, sink, { signal, onProgress: ({ documents }) => onProgress?.(documents, 0) }));
}

async function* classify(paths: string[]): AsyncGenerator<Input> {
  for (const path of paths) {
    if (isFolder(path)) yield* classifyFolder(path);
    else yield { path, holds: (await resultInZip(path)) ?? ((await holdsEntries(path)) ? 'entries' : 'archive') };
  }
}

/** A folder with results or authority files in it stands for its contents. Any other is an archive, such as a disc. */
async function* classifyFolder(path: string): AsyncGenerator<Input> {
  const result = resultInFolder(path);
  if (result) return yield { path, holds: result };
  const inside = (await readdir(path))
    .filter((name) => !/^\.|definition.*\.(?!txt)\w+$|readme|\.(?:dtd|xsd)$/i.test(name))
    .sort()
    .map((name) => join(path, name));
  for (const child of inside) {
    const zipped = /\.zip$/i.test(child) && !isFolder(child) && (await resultInZip(child));
    if (zipped || STANDARD_NAME.test(child) || resultInFolder(child)) return yield* classify(inside);
  }
  yield { path, holds: 'archive' };
}

/** A faulty authority file is still one: reading it will then say what is wrong. */
async function holdsEntries(path: string): Promise<boolean> {
  if (STANDARD_NAME.test(path) || TABLE_NAME.test(path)) return true;
  // What is read from a pipe or a tape drive cannot be read again.
  if (!statSync(path).isFile()) return false;
  try {
    for await (const _ of authorityEntries([path], new Reading())) break;
    return true;
  } catch (error) {
    if (!(error instanceof AuthorityFileError)) throw error;
    return error.line !== null;
  }
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}
