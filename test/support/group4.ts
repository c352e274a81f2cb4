import { PLAIN } from '../../libs/codecs/g4/codings.ts';
import { checkAs, checkSize, reportCheck } from '../../libs/codecs/g4/walk.ts';

/** True if a plain Group 4 stream holds exactly `height` rows of `width` pixels. */
export function checkImage(data, width, height, report) {
  if (!checkSize(width, height, report)) return false;
  return reportCheck(data, checkAs({ data, width, height }, PLAIN), true, report) !== null;
}
