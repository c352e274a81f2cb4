import { decodeEbcdic } from '../model/charset/ebcdic.ts';
import { countRecords, DESCRIPTOR_BYTES, DESCRIPTOR_FORMS } from './descriptors.ts';
import { isXmit } from './framings/xmit.ts';

const isText = (text: string): boolean => text.replace(/[^\p{Cc}\ufffd]|[\t-\r\x85]/gu, '').length <= text.length / 50;
const isMostlyAscii = (text: string): boolean => text.replace(/[ -~]/g, '').length < text.length / 3;

function chainsAsRecords(bytes: Buffer): boolean {
  return DESCRIPTOR_FORMS.some(({ read }) =>
    [0, DESCRIPTOR_BYTES].some((uncounted) => {
      let at = 0;
      for (let records = 0; records < 3 && at !== bytes.length; records++) {
        const length = read(bytes.subarray(at, at + DESCRIPTOR_BYTES));
        if (!length) return false;
        at += length + uncounted;
      }
      return true;
    }),
  );
}

/** Describes data that Unreel cannot read, from its first bytes, so that the user can tell what went wrong. */
export async function looksLike(head: Buffer): Promise<string> {
  if (head.every((byte) => byte === 0)) return 'nothing but zero bytes';
  if (isXmit(head)) return 'a TSO XMIT (NETDATA) file with other data in it';
  const text = head.toString('utf8');
  const root = /^\s*(?:<[?!][^>]*>\s*)*<([A-Za-z][\w:.-]{0,40})[\s>/]/.exec(
    text.slice(0, 4096).replace('\ufeff', ''),
  )?.[1];
  if (root) return root.toLowerCase() === 'html' ? 'an HTML page' : `XML or SGML with the root element ${root}`;

  const { fileTypeFromBuffer } = await import('file-type');
  const type = await fileTypeFromBuffer(head).catch(() => undefined);
  if (type) return `a file of type ${type.ext.toUpperCase()} (${type.mime})`;
  if (head.length >= 8 && countRecords(head.subarray(0, head.readUInt16BE(0))) !== null) {
    return 'variable-length mainframe records in blocks (BDW and RDW)';
  }
  if (chainsAsRecords(head)) return 'variable-length mainframe records (RDW)';
  if (isText(text) || (isText(head.toString('latin1')) && isMostlyAscii(text))) {
    return /^\s*[[{]/.test(text) ? 'JSON text' : 'plain text';
  }
  const ebcdic = decodeEbcdic(head);
  return isText(ebcdic) && isMostlyAscii(ebcdic) ? 'EBCDIC text' : 'binary data of an unknown kind';
}
