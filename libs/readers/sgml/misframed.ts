import { arePeriodic, controlBytesIn } from '../../media/framings/control-bytes.ts';
import { variableCutter } from '../../media/lines/variable.ts';
import type { Window } from '../../model/bytes/window.ts';
import { findDocument, type Syntax } from './markup.ts';

const FIRST_LOOK_BYTES = 4096;

/** The control bytes within the documents of `sample`. Those between documents change no text. */
function controlBytesOf(sample: Buffer, syntax: Syntax): { offset: number; offsetInDocument: number }[] {
  const family = findDocument(sample, syntax)?.family;
  // Half of UTF-16 is zeros.
  if (family !== 'ascii' && family !== 'ebcdic') return [];
  const marks = syntax.marksIn(sample, family);
  return marks.flatMap(({ kind, at }, index) => {
    if (kind !== 'start') return [];
    const offsets = controlBytesIn(sample.subarray(at, marks[index + 1]?.at), family);
    return offsets.map((offsetInDocument) => ({ offset: at + offsetInDocument, offsetInDocument }));
  });
}

export const textBeginsWell = async (window: Window, syntax: Syntax): Promise<boolean> =>
  controlBytesOf(await window.head(FIRST_LOOK_BYTES), syntax).length === 0;

/** Whether control bytes recur at a fixed period through most of `sample`. */
export function isTextMisframed(sample: Buffer, syntax: Syntax): boolean {
  const controls = controlBytesOf(sample, syntax);
  if (controls.length === 0) return false;
  const offsets = controls.map(({ offset }) => offset);
  // Documents of one length may each have a control character in the same field.
  const ignoresDocuments = new Set(controls.map(({ offsetInDocument }) => offsetInDocument)).size > 1;
  const hasDescriptors = findDocument(sample, syntax)?.at !== 0 && variableCutter(sample) !== null;
  return ignoresDocuments && !hasDescriptors && arePeriodic(offsets, sample.length);
}
