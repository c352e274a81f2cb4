import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Member, membersOf } from '../../../libs/codecs/zip/read.ts';
import { fileSource } from '../../../libs/media/files.ts';
import { MANIFEST_PATH } from '../../../libs/model/result/format.ts';
import { openOutput } from '../../../libs/writers/sinks/open.ts';
import type { Output } from '../../../libs/writers/sinks/output.ts';
import type { Remote } from './remote.ts';

export interface Destination {
  out: string;
  overwrite: boolean;
}

/** Refuses now what would otherwise be refused after the upload and the conversion. */
export async function checkDestination({ out, overwrite }: Destination, inputs: string[]): Promise<void> {
  await (await openOutput(out, overwrite, inputs)).abandon(false);
}

export async function download(
  remote: Remote,
  archivePath: string,
  { out, overwrite }: Destination,
  onProgress: (bytes: number) => void,
): Promise<void> {
  // Beside the output, where there is room for a result. A run that was killed leaves it for the next to replace.
  const partial = `${resolve(out)}.unreel-partial`;
  try {
    await mkdir(dirname(partial), { recursive: true });
    await remote.retrying(() => pipeline(received(remote, archivePath, onProgress), createWriteStream(partial)));
    const output = await openOutput(out, overwrite);
    if (output.folder) return await unpack(partial, output);
    await output.abandon(false);
    await rename(partial, out);
  } finally {
    await rm(partial, { force: true });
  }
}

async function* received(
  remote: Remote,
  path: string,
  onProgress: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  const { body } = await remote.fetch('GET', path);
  let bytes = 0;
  try {
    for await (const chunk of body ?? []) {
      bytes += chunk.length;
      remote.noteProgress(path, bytes);
      onProgress(bytes);
      yield chunk;
    }
  } catch (error) {
    throw remote.lineDropped(error as Error);
  }
}

async function unpack(path: string, output: Output): Promise<void> {
  // The manifest goes last, so that half a result cannot pass for a whole one.
  let manifest: Member | undefined;
  for await (const member of membersOf(fileSource(path, path, (await stat(path)).size))) {
    if (member.name === MANIFEST_PATH) manifest = member;
    else await output.write(member.name, member.bytes());
  }
  if (manifest) await output.write(manifest.name, manifest.bytes());
  await output.finish();
}
