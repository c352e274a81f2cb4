// An ST.96 export: a folder for each publication, with its XML beside its images, and a list of them all.
import { createReadStream, existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { linesOf } from '../../model/bytes/chunks.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import { xmlFileOf } from '../../model/result/document-files.ts';
import { outputRefused } from '../../writers/sinks/destination.ts';
import type { FolderKind } from '../../writers/sinks/folder-output.ts';
import { isInside, type ResultFiles } from '../results.ts';
import { bytesOf, unchanged } from './documents.ts';
import { type ExportOptions, encodedBatches } from './run.ts';
import type { St96Document } from './st96.ts';

export const ST96_LIST = 'st96.ndjson';
/** A document's id: `EP1667425A1`, with `~2` for a repeat, or a date or mark in a collection. */
const DOCUMENT_ID = /^(?:UNKNOWN|[A-Z_]*\d[A-Z\d_]*|[A-Z_]{1,5})(?:[~-][\da-f]+|-undated)*$/;

export const ST96_FOLDER: FolderKind = {
  noun: 'folder of ST.96',
  lastFile: ST96_LIST,
  owns: (name) => name === ST96_LIST || DOCUMENT_ID.test(name),
  async *filesIn(folder) {
    const list = join(folder, ST96_LIST);
    if (!existsSync(list)) throw outputRefused(`${folder} holds something other than ST.96. Choose another output.`);
    yield ST96_LIST;
    for await (const lines of linesOf(createReadStream(list))) {
      for (const line of lines) if (line) yield* (JSON.parse(line) as { files: string[] }).files;
    }
  },
};

export interface St96Totals {
  publications: number;
  /** Values that ST.96 has no place for, and the publications that have any. */
  setAside: number;
  withSetAside: number;
  withoutLanguage: number;
}

/** Writes a publication's XML, and copies the files that go with it. Gives their paths. */
async function writeDocument(
  { entry, files: written }: St96Document,
  from: ResultFiles,
  sink: Sink,
): Promise<string[]> {
  if (!isInside(entry.id)) throw new UnreelError('invalid-result', `The result has a document named ${entry.id}.`);
  const paths: string[] = [];
  const write = (name: string, data: Uint8Array): Promise<void> => {
    paths.push(`${entry.id}/${name}`);
    return sink.write(`${entry.id}/${name}`, data);
  };
  for (const { name, xml } of written) await write(name, Buffer.from(xml));
  for (const file of entry.files) {
    const name = posix.basename(file.path);
    const isSparePdf = name.endsWith('.pdf') && !written.some(({ xml }) => xml.includes(name));
    if (file !== xmlFileOf(entry) && !isSparePdf) await write(name, unchanged(file, await bytesOf(file, from)));
  }
  return paths;
}

export async function writeSt96(files: ResultFiles, sink: Sink, options: ExportOptions): Promise<St96Totals> {
  const totals: St96Totals = { publications: 0, setAside: 0, withSetAside: 0, withoutLanguage: 0 };
  const list = await Spool.create();
  try {
    for await (const documents of encodedBatches(files, 'st96', options)) {
      let lines = '';
      for (const document of documents) {
        const { entry, setAside, isLanguageStated } = document;
        const { id, status, exception = null } = entry;
        const paths = await writeDocument(document, files, sink);
        lines += `${JSON.stringify({ id, status, exception, files: paths, setAside, isLanguageStated })}\n`;
        totals.publications++;
        totals.setAside += setAside.length;
        if (setAside.length > 0) totals.withSetAside++;
        if (!isLanguageStated) totals.withoutLanguage++;
      }
      await list.append(Buffer.from(lines));
    }
    await sink.write(ST96_LIST, list.read(0, list.size));
    return totals;
  } finally {
    await list.close();
  }
}
