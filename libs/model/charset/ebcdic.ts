// Each of these code pages holds the same 256 characters as Latin-1, in another order.
const CP500_ROWS = [
  '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f',
  '80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a',
  '20a0e2e4e0e1e3e5e7f15b2e3c282b2126e9eaebe8edeeefecdf5d242a293b5e',
  '2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22',
  'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4',
  'b57e737475767778797aa1bfd0dddeaea2a3a5b7a9a7b6bcbdbeac7cafa8b4d7',
  '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff',
  '5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f',
];
const CP500 = Buffer.from(CP500_ROWS.join(''), 'hex');

/** What each code page has at the bytes where any of them differ. They are in order of preference. */
const VARIANTS = {
  cp500: 'äàåçñ[!éèìß]$^ÄÅÑ¦ø`#@Ø°æÆ¤µ~Ý¢£§¬|¯¨{öò}üù\\ÖÜ',
  cp037: 'äàåçñ¢|éèìß!$¬ÄÅÑ¦ø`#@Ø°æÆ¤µ~Ý^£§[]¯¨{öò}üù\\ÖÜ',
  cp1047: 'äàåçñ¢|éèìß!$^ÄÅÑ¦ø`#@Ø°æÆ¤µ~[¬£§Ý¨¯]{öò}üù\\ÖÜ',
  cp273: '{àåçñÄ!éèì~Ü$^[ÅÑöø`#§Ø°æÆ¤µßÝ¢£@¬|¯¨ä¦òü}ùÖ\\]',
  cp277: 'äà}çñ#!éèìß¤Å^Ä$Ñø¦`ÆØ@°{[]µüÝ¢£§¬|¯¨æöòå~ù\\ÖÜ',
  cp278: '{à}çñ§!`èìß¤Å^#$ÑöøéÄÖØ°æÆ]µüÝ¢£[¬|¯¨ä¦òå~ù\\@Ü',
  cp280: 'ä{å\\ñ°!]}~ßé$^ÄÅÑòøù£§Ø[æÆ¤µìÝ¢#@¬|¯¨àö¦èü`çÖÜ',
  cp284: 'äàåç¦[|éèìß]$¬ÄÅ#ñø`Ñ@Ø°æÆ¤µ¨Ý¢£§^!¯~{öò}üù\\ÖÜ',
  cp285: 'äàåçñ$|éèìß!£¬ÄÅÑ¦ø`#@Ø°æÆ¤µ¯Ý¢[§^]~¨{öò}üù\\ÖÜ',
  cp297: 'ä@å\\ñ°!{}ìß§$^ÄÅÑùøµ£àØ[æÆ¤`¨Ý¢#]¬|¯~éöòèü¦çÖÜ',
};

export type EbcdicPage = keyof typeof VARIANTS;
export const EBCDIC_PAGES = Object.keys(VARIANTS) as EbcdicPage[];

const tableOf = (page: EbcdicPage): Uint8Array =>
  CP500.map((code) => VARIANTS[page].charCodeAt(VARIANTS.cp500.indexOf(String.fromCharCode(code))) || code);

const TO_LATIN_1: Partial<Record<EbcdicPage, Uint8Array>> = { cp500: CP500 };
const FROM_LATIN_1 = CP500.map((_, code) => CP500.indexOf(code));

/** The character set of a label or a record prefix. */
export type Charset = 'ebcdic' | 'ascii';

function translate(bytes: Uint8Array, table: Uint8Array): Buffer {
  const translated = Buffer.allocUnsafe(bytes.length);
  for (let at = 0; at < bytes.length; at++) translated[at] = table[bytes[at] as number] as number;
  return translated;
}

export function decodeEbcdic(bytes: Uint8Array, page: EbcdicPage = 'cp500'): string {
  TO_LATIN_1[page] ??= tableOf(page);
  const text = translate(bytes, TO_LATIN_1[page]).toString('latin1');
  // The British code page has an overline where the others have a macron.
  return page === 'cp285' ? text.replaceAll('¯', '‾') : text;
}

export function decodeIn(charset: Charset, bytes: Buffer): string {
  return charset === 'ebcdic' ? decodeEbcdic(bytes) : bytes.toString('latin1');
}

/** `text` must be within Latin-1. */
export function encodeIn(charset: Charset, text: string): Buffer {
  const bytes = Buffer.from(text, 'latin1');
  return charset === 'ebcdic' ? translate(bytes, FROM_LATIN_1) : bytes;
}
