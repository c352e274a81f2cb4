import { parseSgml } from '../../codecs/sgml/parse.ts';
import { ST32 } from '../../model/text/st32.ts';
import type { Reader } from '../reader.ts';
import { identify } from './identify.ts';
import { PATDOC } from './markup.ts';
import { textStream } from './stream.ts';

export const sgml: Reader = {
  name: PATDOC.format,
  label: 'ST.32 SGML',
  stream: textStream(PATDOC),
  text: { matches: () => true, identify, parse: (text, report) => parseSgml(text, ST32, report) },
};
