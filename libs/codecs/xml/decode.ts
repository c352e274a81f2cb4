const DECLARED = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']/;
const DECLARATION_BYTES = 200;

/** The encoding that an XML file states by its first bytes or its declaration. UTF-8 if it states none that is known. */
export function xmlEncoding(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, DECLARATION_BYTES));
  if (/^(?:\xff\xfe|[<\s]\0)/.test(head)) return 'utf-16le';
  if (/^(?:\xfe\xff|\0[<\s])/.test(head)) return 'utf-16be';
  try {
    const { encoding } = new TextDecoder(DECLARED.exec(head)?.[1]);
    // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
    return encoding.startsWith('utf-16') ? 'utf-8' : encoding;
  } catch {
    return 'utf-8';
  }
}

/** An XML file's text. Bytes that its encoding does not allow become U+FFFD. */
export const decodeXml = (bytes: Uint8Array): string => new TextDecoder(xmlEncoding(bytes)).decode(bytes);
