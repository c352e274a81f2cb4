// A BagIt bag (RFC 8493) whose payload is the result as it is.

import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { linesOf } from '../../model/bytes/chunks.ts';
import type { Sink } from '../../model/bytes/ports.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { ResultFile } from '../../model/result/format.ts';
import { summingSink } from '../../model/result/seal.ts';
import { VERSION } from '../../model/version.ts';
import { outputRefused } from '../../writers/sinks/destination.ts';
import type { FolderKind } from '../../writers/sinks/folder-output.ts';
import { oneLine } from '../../writers/st37/entry.ts';
import { type ListedFiles, manifestOfResult } from '../results.ts';
import { BAG_DECLARATION, BAG_INFO, PAYLOAD } from '../verify/listings.ts';
import { type Verification, type VerifyOptions, verify } from '../verify/verify.ts';

export interface BagOptions extends Pick<VerifyOptions, 'onProblems' | 'onProgress' | 'signal'> {
  /** What the result is called. */
  name: string;
  /** `YYYY-MM-DD`. */
  date: string;
}

const PAYLOAD_MANIFEST = 'manifest-sha256.txt';
const TAG_MANIFEST = 'tagmanifest-sha256.txt';
const TAG_FILES = [BAG_DECLARATION, BAG_INFO, PAYLOAD_MANIFEST, TAG_MANIFEST];
const AGENT = 'Bag-Software-Agent: unreel';

/** Another program's bag may hold anything, so only one that Unreel made is replaced. */
export const BAG: FolderKind = {
  noun: 'bag',
  lastFile: BAG_DECLARATION,
  owns: (name) => `${name}/` === PAYLOAD || TAG_FILES.includes(name) || /^(tag)?manifest-\w+\.txt$/.test(name),
  async *filesIn(folder) {
    const isWhole = TAG_FILES.every((name) => existsSync(join(folder, name)));
    if (!isWhole || !readFileSync(join(folder, BAG_INFO), 'utf8').includes(AGENT)) {
      throw outputRefused(`${folder} holds files that are not a bag made by Unreel. Choose another output.`);
    }
    yield* TAG_FILES;
    for await (const lines of linesOf(createReadStream(join(folder, PAYLOAD_MANIFEST)))) {
      for (const line of lines) yield line.replace(/^\w+ +/, '').replace(/%(?:0A|0D|25)/g, decodeURIComponent);
    }
  },
};

const manifestLines = (files: ResultFile[], root = ''): Buffer =>
  Buffer.from(
    files.map(({ path, sha256 }) => `${sha256}  ${(root + path).replace(/[%\r\n]/g, encodeURIComponent)}\n`).join(''),
  );

/**
 * Each file is verified as it is copied, since new checksums would vouch for a corrupted one. If any is changed or
 * missing it throws, before it has written what makes a folder a bag. Unlisted files are left out.
 */
export async function writeBag(files: ListedFiles, sink: Sink, options: BagOptions): Promise<Verification> {
  const { counts } = await manifestOfResult(files);
  const listing = await Spool.create();
  try {
    const copy: VerifyOptions['copy'] = {
      write: (path, data) => sink.write(PAYLOAD + path, data),
      onCopied: (copied) => listing.append(manifestLines(copied, PAYLOAD)),
    };
    const verification = await verify(files, { ...options, copy });
    const { changed, missing, bytes, files: total } = verification.counts;
    if (changed + missing > 0) {
      throw new UnreelError(
        'invalid-result',
        `No bag was made, as files are changed (${changed}) or missing (${missing}).`,
      );
    }
    const contents = `${counts.documents} patent documents, ${counts.damaged} of them damaged`;
    const info = [
      `${AGENT} ${VERSION}`,
      `Bagging-Date: ${options.date}`,
      `External-Identifier: ${oneLine(options.name)}`,
      `External-Description: ${contents}, as WIPO ST.36 XML and TIFF, with ST.37 authority files`,
      `Payload-Oxum: ${bytes}.${total}`,
    ];
    const tags: ResultFile[] = [];
    const tagged = summingSink(sink, tags);
    await tagged.write(BAG_INFO, Buffer.from(`${info.join('\n')}\n`));
    await tagged.write(PAYLOAD_MANIFEST, listing.read(0, listing.size));
    await tagged.write(BAG_DECLARATION, Buffer.from('BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n'));
    await sink.write(TAG_MANIFEST, manifestLines(tags));
    return verification;
  } finally {
    await listing.close();
  }
}
