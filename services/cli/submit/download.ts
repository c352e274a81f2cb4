import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Member, membersOf } from '../../../libs/codecs/zip/read.ts';
import { fileSource } from '../../../libs/media/files.ts';
import { MANIFEST_PATH } from '../../../libs/model/result/format.ts';
import type { Destination } from '../../../libs/writers/sinks/destination.ts';
import { withDraft } from '../../../libs/writers/sinks/files.ts';
import { checkResultDestination, isZipName, openResult } from '../../../libs/writers/sinks/open.ts';
import type { Output } from '../../../libs/writers/sinks/output.ts';
import type { Remote } from './remote.ts';

type OnProgress = (bytes: number, total: number | null) => void;

export async function download(
  remote: Remote,
  archivePath: string,
  destination: Destination,
  onProgress: OnProgress,
): Promise<void> {
  // Beside the output, where there is room for a result. If this run is killed, the next one replaces the file.
  const archive = `${resolve(destination.out)}.unreel-partial`;
  try {
    await mkdir(dirname(archive), { recursive: true });
    await writeFile(archive, '');
    await receive(remote, archivePath, archive, onProgress);
    if (isZipName(destination.out)) {
      await checkResultDestination(destination);
      await withDraft(destination, (draft) => rename(archive, draft));
    } else await unpack(archive, await openResult(destination));
  } finally {
    await rm(archive, { force: true });
  }
}

/** Resumes a broken download with a range request. If the service ignores the range, it starts again. */
async function receive(remote: Remote, path: string, partial: string, onProgress: OnProgress): Promise<void> {
  let tag: string | null = null;
  await remote.retrying(async () => {
    // From the last byte held, since a range that starts at the end would be refused.
    const from = tag ? Math.max(0, (await stat(partial)).size - 1) : 0;
    const response = await remote.fetch('GET', path, tag ? { range: `bytes=${from}-`, 'if-range': tag } : {});
    tag = response.headers.get('etag');
    const start = response.status === 206 ? from : 0;
    const length = response.headers.get('content-length');
    async function* received(): AsyncGenerator<Uint8Array> {
      let bytes = start;
      try {
        for await (const chunk of response.body ?? []) {
          bytes += chunk.length;
          remote.noteProgress(path, bytes);
          onProgress(bytes, length ? start + Number(length) : null);
          yield chunk;
        }
      } catch (error) {
        throw remote.connectionLost(error as Error);
      }
    }
    await pipeline(received, createWriteStream(partial, { start, flags: start > 0 ? 'r+' : 'w' }));
  });
}

async function unpack(path: string, output: Output): Promise<void> {
  // The manifest goes last, so that half a result cannot pass for a whole one.
  let manifest: Member | undefined;
  try {
    for await (const member of membersOf(fileSource(path, path, (await stat(path)).size))) {
      if (member.name === MANIFEST_PATH) manifest = member;
      else await output.write(member.name, member.bytes());
    }
    if (manifest) await output.write(manifest.name, manifest.bytes());
    await output.finish();
  } catch (error) {
    await output.abandon(false);
    throw error;
  }
}
