// A BagIt bag (RFC 8493) whose payload is the result as it is.

import type { Sink } from '../../model/bytes/ports.ts';
import { Spool } from '../../model/bytes/spool.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { ResultFile } from '../../model/result/format.ts';
import { summingSink } from '../../model/result/seal.ts';
import { VERSION } from '../../model/version.ts';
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

const manifestLines = (files: ResultFile[], root = ''): Buffer =>
  Buffer.from(
    files.map(({ path, sha256 }) => `${sha256}  ${(root + path).replace(/[%\r\n]/g, encodeURIComponent)}\n`).join(''),
  );

/**
 * Each file is verified as it is copied, since new checksums would vouch for a spoilt one. If any is changed or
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
      `Bag-Software-Agent: unreel ${VERSION}`,
      `Bagging-Date: ${options.date}`,
      `External-Identifier: ${oneLine(options.name)}`,
      `External-Description: ${contents}, as WIPO ST.36 XML and TIFF, with ST.37 authority files`,
      `Payload-Oxum: ${bytes}.${total}`,
    ];
    const tags: ResultFile[] = [];
    const tagged = summingSink(sink, tags);
    await tagged.write(BAG_INFO, Buffer.from(`${info.join('\n')}\n`));
    await tagged.write('manifest-sha256.txt', listing.read(0, listing.size));
    await tagged.write(BAG_DECLARATION, Buffer.from('BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n'));
    await sink.write('tagmanifest-sha256.txt', manifestLines(tags));
    return verification;
  } finally {
    await listing.close();
  }
}
