import { createHash } from 'node:crypto';

/** An indirect reference, such as `12 0 R`. */
export type Reference = `${number} 0 R`;

/** The second line holds bytes above 127, which tells transfer tools that the file is not text. */
const HEADER = '%PDF-1.7\n%\xe2\xe3\xcf\xd3\n';

/** Any text as a PDF string: UTF-16 in hexadecimal, so that no character is syntax. */
export function pdfText(text: string): string {
  return `<feff${Buffer.from(text, 'utf16le').swap16().toString('hex')}>`;
}

/** The file structure of a PDF (ISO 32000-1, 7.5). Streams are copied once, when the file is put together. */
export class PdfObjects {
  readonly #pieces: (string | Uint8Array)[] = [HEADER];
  readonly #offsets: number[] = [];
  #length = HEADER.length;

  /** Names an object that will be `put` later. */
  reserve(): Reference {
    return `${this.#offsets.push(0)} 0 R`;
  }

  put(reference: Reference, entries: string, stream?: string | Uint8Array): Reference {
    const number = Number.parseInt(reference, 10);
    this.#offsets[number - 1] = this.#length;
    if (stream === undefined) this.#write(`${number} 0 obj\n<<${entries}>>\nendobj\n`);
    else
      this.#write(`${number} 0 obj\n<<${entries}/Length ${stream.length}>>\nstream\n`, stream, '\nendstream\nendobj\n');
    return reference;
  }

  add(entries: string, stream?: string | Uint8Array): Reference {
    return this.put(this.reserve(), entries, stream);
  }

  finish(root: Reference, info: Reference): Uint8Array {
    const size = this.#offsets.length + 1;
    // The file's identifier comes from its content, so the same content gives the same file.
    const hash = this.#pieces.reduce((hash, piece) => hash.update(piece), createHash('sha256'));
    const id = `<${hash.digest('hex').slice(0, 32)}>`;
    this.#write(
      `xref\n0 ${size}\n0000000000 65535 f \n`,
      this.#offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`).join(''),
      `trailer\n<</Size ${size}/Root ${root}/Info ${info}/ID[${id}${id}]>>\nstartxref\n${this.#length}\n%%EOF\n`,
    );
    const file = Buffer.alloc(this.#length);
    let at = 0;
    for (const piece of this.#pieces) {
      if (typeof piece === 'string') file.write(piece, at, 'latin1');
      else file.set(piece, at);
      at += piece.length;
    }
    return file;
  }

  #write(...pieces: (string | Uint8Array)[]): void {
    for (const piece of pieces) {
      this.#pieces.push(piece);
      this.#length += piece.length;
    }
  }
}
