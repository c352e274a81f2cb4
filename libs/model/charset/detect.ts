import { isUtf8 } from 'node:buffer';
import { ENCODINGS, type Encoding, encodingNamed } from './encodings.ts';

/** These are only suggested in a warning, unless the text declares one or is clearly Japanese. */
export const OTHER_SCRIPTS: Encoding[] = ['euc-jp', 'shift-jis', 'windows-1251', 'gbk', 'euc-kr'];

export interface EncodingGuess {
  encoding: Encoding;
  /** Other encodings that fit about as well and would give other characters. */
  rivals: Encoding[];
  /** It is only the best-scoring code page: nobody named it, and the text does not prove it. */
  isWeighed?: boolean;
}

/** UTF-8 with a few broken bytes is still UTF-8: its well-formed sequences hardly ever occur by chance. */
function isMostlyUtf8(bytes: Buffer, chars: string): boolean {
  if (!/[\xc2-\xf4][\x80-\xbf]/.test(chars)) return false;
  const others = bytes.toString('utf8').replace(/[\0-\x7f]+/g, '');
  return others.replaceAll('\ufffd', '').length > others.length / 2;
}

const LONE_HIGH_BYTE = /(?<![\x80-\xff])[\x80-\xff](?![\x80-\xff])/;
/** A character of two bytes, unless it stands within a word, as two accents may. */
const DOUBLE_BYTE = /(?<![a-z])[\xa1-\xfe]{2}|[\xa1-\xfe]{2}(?![a-z])|[\xa1-\xa8][\xa1-\xfe]/i;
/** An accented letter in EUC-JP. */
const EUC_JP_ACCENT = /\x8f[\xa9-\xab][\xa1-\xfe]/;

/** Accented Latin has no runs of varied high bytes, nor of katakana's lead byte, as other scripts do. */
export function hasForeignRun(chars: string): boolean {
  const runs = chars.match(/[\x80-\xff]{4,8}|(?:\x83[\x40-\x96]){3}/g);
  return runs?.some((run) => new Set(run).size > 2) ?? false;
}

/** Whether the text seems to be in a script other than Latin: its high bytes all come in pairs, or in long runs. */
export const hasOtherScript = (chars: string): boolean =>
  (!LONE_HIGH_BYTE.test(chars) && DOUBLE_BYTE.test(chars)) || hasForeignRun(chars);

const SAYS_JAPANESE = /\s(?:CY=["']?JP|LA=["']?J[AP]?)\b/i;
const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** Chinese and Korean decode as EUC-JP without errors too, so the text must have kana or be stated to be Japanese. */
function japaneseEncoding(bytes: Buffer, chars: string, office: string): Encoding | undefined {
  if (!hasOtherScript(chars)) return undefined;
  const isStated = office === 'JP' || SAYS_JAPANESE.test(chars);
  return (isStated ? (['euc-jp', 'shift-jis'] as const) : (['euc-jp'] as const)).find((encoding) => {
    const text = ENCODINGS[encoding].decode(bytes);
    const [kana, kanji] = [count(text, /[ぁ-ヶ]/g), count(text, /[一-龠]/g)];
    // A few bad bytes are damage. Half-width kana are what Shift-JIS makes of other encodings.
    if (count(text, /[\ufffd｡-ﾟ]/g) * 10 >= count(text, /[^\0-\x7f]/g)) return false;
    return isStated || EUC_JP_ACCENT.test(chars) || (kana >= 2 && kana * 10 >= kanji);
  });
}

const ESCAPE = 0x1b;
/** Switches to a set of two-byte characters, to JIS Roman or to katakana. */
const ISO_2022_ESCAPE = /\x1b(?:\$[@AB]|\$[()*+][@-Z]|\([IJ])/;

/** The bytes of ISO 2022 are all ASCII. Its sets other than those of ISO-2022-JP do not decode, and so are damage. */
const hasIso2022Escape = (bytes: Buffer): boolean =>
  bytes.includes(ESCAPE) && ISO_2022_ESCAPE.test(bytes.toString('latin1'));

/** The encoding of ASCII-family text where the text itself settles it. `office` is the prefix's, if there is one. */
export function evidentEncoding(bytes: Buffer, office: string): Encoding | undefined {
  if (hasIso2022Escape(bytes)) return 'iso-2022-jp';
  if (isUtf8(bytes)) return 'utf-8';
  const chars = bytes.toString('latin1');
  const name = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/i.exec(chars.slice(0, 100))?.[1];
  // Editors re-save a file in another code page without changing its declaration, so that is trusted only for encodings
  // that cannot be detected.
  const declared = name ? OTHER_SCRIPTS.find((encoding) => encoding === encodingNamed(name)) : undefined;
  return isMostlyUtf8(bytes, chars) ? 'utf-8' : (declared ?? japaneseEncoding(bytes, chars, office));
}
