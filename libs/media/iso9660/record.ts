/** A directory record (ECMA-119, 9.1). */
export interface DirectoryRecord {
  /** Empty for a directory's records of itself and its parent. */
  name: string;
  /** The address of the first byte of data, which follows any extended attribute record. */
  address: number;
  /** The length of the extended attribute record. */
  attributes: number;
  size: number;
  directory: boolean;
  /** The file goes on in the next record. */
  continued: boolean;
  /** In bytes: the data comes in units with gaps between them. Both are 0 unless the file is interleaved. */
  unit: number;
  gap: number;
  /** What follows the name, where Rock Ridge has its entries. */
  systemUse: Buffer;
}

/** What a volume descriptor says of how its records are written. */
export interface Dialect {
  blockSize: number;
  isHighSierra?: boolean;
  isJoliet?: boolean;
}

const AT = { attributeBlocks: 1, block: 2, size: 10, flags: 25, unit: 26, gap: 27, nameLength: 32, name: 33 } as const;
const FLAG = { directory: 0x02, continued: 0x80 } as const;

/** Makes a name safe as one segment of a path. */
export const asPathSegment = (name: string): string => name.replace(/\.+$/, '').replace(/[/\\\p{Cc}]/gu, '_') || '_';

/** The name without its version number and without an empty extension. */
function nameOf(identifier: Buffer, { isJoliet }: Dialect): string {
  if (identifier.length === 1 && (identifier[0] as number) <= 1) return '';
  const name = isJoliet ? new TextDecoder('utf-16be').decode(identifier) : identifier.toString('latin1');
  return asPathSegment(name.replace(/;\d*$/, ''));
}

/** The record that `bytes` holds, or what is wrong with it. */
export function parseRecord(bytes: Buffer, dialect: Dialect): DirectoryRecord | string {
  const { blockSize, isHighSierra } = dialect;
  const nameLength = bytes[AT.nameLength] ?? 0;
  if (nameLength === 0 || AT.name + nameLength > bytes.length) return 'has no room for its name';
  // Numbers are stated in both byte orders. Some mastering programs left the second empty.
  for (const at of [AT.block, AT.size]) {
    const again = bytes.readUInt32BE(at + 4);
    if (again !== 0 && again !== bytes.readUInt32LE(at)) return 'states two different places or sizes';
  }
  // High Sierra's date has no time zone.
  const flags = bytes.readUInt8(isHighSierra ? AT.flags - 1 : AT.flags);
  const [unit, gap] = [bytes.readUInt8(AT.unit) * blockSize, bytes.readUInt8(AT.gap) * blockSize];
  const interleaved = unit > 0 && gap > 0;
  const attributes = bytes.readUInt8(AT.attributeBlocks) * blockSize;
  return {
    name: nameOf(bytes.subarray(AT.name, AT.name + nameLength), dialect),
    address: bytes.readUInt32LE(AT.block) * blockSize + attributes + (interleaved && attributes > 0 ? gap : 0),
    attributes,
    size: bytes.readUInt32LE(AT.size),
    directory: (flags & FLAG.directory) !== 0,
    continued: (flags & FLAG.continued) !== 0,
    unit: interleaved ? unit : 0,
    gap: interleaved ? gap : 0,
    systemUse: bytes.subarray(AT.name + (nameLength | 1)),
  };
}
