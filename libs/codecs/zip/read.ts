import { crc32 } from 'node:zlib';
import type { Source } from '../../model/bytes/ports.ts';

export interface Member {
  name: string;
  /** Unpacked. */
  size: number;
  bytes(): AsyncIterable<Uint8Array>;
}

/** The files in a ZIP. Nothing is salvaged from a damaged one, since part of a list would pass for all of it. */
export async function* membersOf(source: Source): AsyncGenerator<Member> {
  const [{ default: yauzl }, { SourceReader }] = await Promise.all([
    import('yauzl'),
    import('../../media/zip/open.ts'),
  ]);
  const zip = await yauzl.fromRandomAccessReaderPromise(new SourceReader(source), source.size, { autoClose: false });
  for await (const member of zip.eachEntry()) {
    async function* bytes(): AsyncGenerator<Uint8Array> {
      if (!member.canDecodeFileData()) throw new Error('a file is encrypted, or not packed by deflate');
      let crc = 0;
      for await (const chunk of await zip.openReadStreamPromise(member)) {
        crc = crc32(chunk, crc);
        yield chunk;
      }
      if (crc !== member.crc32) throw new Error('a file does not match its checksum');
    }
    yield { name: member.fileName, size: member.uncompressedSize, bytes };
  }
}
