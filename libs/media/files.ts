import { createReadStream } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { Input, Source, StreamSource } from '../model/bytes/ports.ts';
import { CHUNK_BYTES, readRange } from '../model/bytes/read-range.ts';
import { UnreelError } from '../model/diagnostics/error.ts';
import { LIMITS } from '../model/limits.ts';

export function fileSource(path: string, name: string, size: number): Source {
  return {
    name,
    size,
    async *read(start, end) {
      const file = await open(path);
      try {
        yield* readRange(file, start, Math.min(end, size));
      } finally {
        await file.close();
      }
    },
  };
}

/**
 * Lists files in name order, so that the result does not depend on the file system. Follows links, except in a loop.
 */
async function listFolder(path: string, name: string, above: string[], found: Source[]): Promise<void> {
  const real = await realpath(path);
  if (above.includes(real)) return;
  for (const child of (await readdir(path)).sort()) {
    const [childPath, childName] = [join(path, child), `${name}/${child}`];
    const info = await stat(childPath);
    if (info.isDirectory()) await listFolder(childPath, childName, [...above, real], found);
    else if (info.isFile()) found.push(fileSource(childPath, childName, info.size));
    if (found.length > LIMITS.entries) {
      throw new UnreelError('limit-exceeded', `${path} holds more than ${LIMITS.entries} files. Convert it in parts.`);
    }
  }
}

/** A file, every file of a folder, or a pipe or tape drive, which can be read only once. */
async function sourcesAt(path: string): Promise<(Source | StreamSource)[]> {
  const name = basename(resolve(path));
  try {
    const info = await stat(path);
    if (info.isFile()) return [fileSource(path, name, info.size)];
    if (!info.isDirectory()) return [{ name, stream: createReadStream(path, { highWaterMark: CHUNK_BYTES }) }];
    const found: Source[] = [];
    await listFolder(path, name, [], found);
    return found;
  } catch (cause) {
    if (cause instanceof UnreelError) throw cause;
    const { code, path: failed = path, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file or folder' : message;
    throw new UnreelError('unreadable-input', `Cannot read ${failed}: ${reason}.`, { cause });
  }
}

export async function sourcesOf(inputs: readonly Input[]): Promise<(Source | StreamSource)[]> {
  const sources = await Promise.all(inputs.map((input) => (typeof input === 'string' ? sourcesAt(input) : [input])));
  return sources.flat();
}
