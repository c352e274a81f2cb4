// Packs a folder as a tar (POSIX pax). A tar has no checksums of content, so it is only headers between the files
// themselves: nothing is read or copied beforehand, and its upload can resume at any offset.

export interface PlacedFile {
  /** Within the folder. */
  path: string;
  file: File;
}

const BLOCK = 512;
const FIELD = { name: 0, mode: 100, size: 124, checksum: 148, type: 156, magic: 257 };
/** The header has 11 octal digits. A larger size is given only in the extended header. */
const LARGEST_SIZE = 8 ** 11 - 1;

const encode = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, '0')}\0`;
const padding = (size: number): ArrayBuffer => new ArrayBuffer((BLOCK - (size % BLOCK)) % BLOCK);

/** `type` is 0 for a file, and x for the extended header that gives the next file's path and size. */
function header(type: '0' | 'x', size: number): BlobPart {
  const block = new Uint8Array(BLOCK);
  const put = (field: keyof typeof FIELD, text: string): void => block.set(encode(text), FIELD[field]);
  put('name', 'file');
  // The mode, the owner and the group; then the size and the time.
  put('mode', octal(0o644, 7) + octal(0, 7) + octal(0, 7));
  put('size', octal(size > LARGEST_SIZE ? 0 : size, 11) + octal(0, 11));
  put('type', type);
  put('magic', 'ustar\u000000');
  put('checksum', ' '.repeat(8));
  const sum = block.reduce((total, byte) => total + byte);
  put('checksum', octal(sum, 6));
  return block;
}

/** An attribute starts with its own length, which counts the digits of that length too. */
function attribute(name: string, value: string | number): string {
  const text = ` ${name}=${value}\n`;
  const bytes = encode(text).length;
  return `${bytes + String(bytes + String(bytes).length).length}${text}`;
}

/** FNV-1a. The browser's own digests are not available on plain HTTP. */
function checksumOf(text: string): number {
  return encode(text).reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193) >>> 0, 0x811c9dc5);
}

export function tarOf(name: string, files: PlacedFile[]): File {
  const sorted = files.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const pieces = sorted.flatMap(({ path, file }) => {
    const extended = encode(attribute('path', path) + attribute('size', file.size));
    const extension = [header('x', extended.length), extended, padding(extended.length)];
    return [...extension, header('0', file.size), file, padding(file.size)];
  });
  // An upload is resumed only for a file of the same name, size, time and type. So the type changes with the listing.
  const listing = checksumOf(JSON.stringify(sorted.map(({ path, file }) => [path, file.size, file.lastModified])));
  const type = `application/x-tar; listing=${listing}`;
  return new File([...pieces, new ArrayBuffer(2 * BLOCK)], name, { type, lastModified: 0 });
}
