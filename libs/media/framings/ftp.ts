// FTP's block mode, saved as it came (RFC 959, 3.4.2): a byte of flags and two of length before each block.
import type { Framing } from './framing.ts';

const HEADER_BYTES = 3;
const FLAG = { endsRecord: 0x80, endsFile: 0x40, suspect: 0x20, restartMarker: 0x10, unused: 0x0f };

export const ftpBlocks: Framing = {
  name: 'ftp-block-mode',
  async mayStart(window) {
    const [flags = 1, , low, first] = await window.head(HEADER_BYTES + 1);
    const isDescriptorWord = flags === 0 && low === 0 && first === 0;
    return (flags & ~(FLAG.endsRecord | FLAG.endsFile)) === 0 && !isDescriptorWord;
  },
  segment(bytes, at) {
    const flags = bytes[at] as number;
    if (at + HEADER_BYTES > bytes.length || flags & FLAG.unused) return null;
    const start = at + HEADER_BYTES;
    const end = start + bytes.readUInt16BE(at + 1);
    const isLast = (flags & FLAG.endsRecord) > 0;
    if (flags & FLAG.endsFile ? end !== bytes.length : end === start && !isLast) return null;
    return { start: flags & FLAG.restartMarker ? end : start, end, isLast, isSuspect: (flags & FLAG.suspect) > 0 };
  },
  // Plain text could pass otherwise, as an ASCII blank equals the flag of a suspect block.
  isProved: (segments) => segments.slice(0, 8).every(({ isSuspect }) => !isSuspect),
};
