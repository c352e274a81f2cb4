import type { Reader } from '../reader.ts';
import { recordDocuments } from './documents.ts';
import { findPrefix, prefixFrom } from './find-prefix.ts';
import { areRecordsMisframed, recordsBeginWell } from './misframed.ts';
import { RecordReader } from './records.ts';

/** ST.35 and ST.33 records are cut by one reader, as a data set may mix them. */
export const records: Reader = {
  stream: {
    isText: false,
    starts: async (window) => (await prefixFrom(window, 0)) !== null,
    find: (bytes) => findPrefix(bytes)?.at ?? -1,
    beginsWell: recordsBeginWell,
    isMisframed: areRecordsMisframed,
    cut: (window, ledger) => recordDocuments(new RecordReader(window, ledger).read()),
  },
};
