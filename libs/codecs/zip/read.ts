import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import type { Source } from '../../model/bytes/ports.ts';

export interface Member {
  name: string;
  /** Unpacked. */
  size: number;
  bytes(): AsyncIterable<Uint8Array>;
}

class SourceReader extends yauzl.RandomAccessReader {
  readonly #source: Source;

  constructor(source: Source) {
    super();
    this.#source = source;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.#source.read(start, end), { objectMode: false });
  }
}

/**
 * The files in a ZIP. Nothing is salvaged from a damaged one, since part of a list would pass for all of it, and
 * yauzl refuses any name that would lead out of a folder.
 */
export async function* membersOf(source: Source): AsyncGenerator<Member> {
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
