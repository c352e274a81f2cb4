const SCRATCH = Buffer.allocUnsafeSlow(2 << 20);
const ENCODER = new TextEncoder();

/** As `Buffer.from`, which reads a text twice, the first time only to measure it. */
export function utf8Of(text: string): Buffer {
  if (3 * text.length > SCRATCH.length) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(ENCODER.encodeInto(text, SCRATCH).written);
  SCRATCH.copy(bytes, 0, 0, bytes.length);
  return bytes;
}
