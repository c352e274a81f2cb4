import { startsLikeWorkbook } from '../../codecs/table/xlsx.ts';
import type { Reader } from '../reader.ts';
import { FORMAT } from './read.ts';

/** A first line with control bytes, or with more zeros in a row than UTF-16 has. */
const BINARY = /^[^\n]*(?:[\x01-\x08]|\0{3})/;
const UTF16_MARK = /^(?:\xff\xfe|\xfe\xff)/;
const START_BYTES = 64;

/** A CSV file or an Excel workbook with a row for each publication. Its parsers are loaded only when one may be met. */
export const register: Reader = {
  name: FORMAT,
  label: 'CSV or XLSX registers',
  files: {
    async kindOfOther(file, start) {
      const head = await start.head(START_BYTES);
      const text = head.toString('latin1');
      const isWorkbook = startsLikeWorkbook(head);
      if (!isWorkbook && (!text || (BINARY.test(text) && !UTF16_MARK.test(text)))) return undefined;
      const { csvLayout, HEAD_BYTES, sheetsIn } = await import('./tables.ts');
      if (isWorkbook) return (await sheetsIn(file)).some(({ heading }) => heading) ? 'workbook' : undefined;
      const sample = await start.head(HEAD_BYTES);
      // A tar starts with a name, which is text.
      if (sample.subarray(0, 512).includes('\0\0\0\0')) return undefined;
      return (await csvLayout(sample, file.origin)) && 'csv';
    },
    async *claim(files, ledger, encoding) {
      for (const file of files) {
        if (!isRegister(file)) continue;
        files.delete(file);
        ledger.noteFormat(file.origin, FORMAT);
        const { csvDocuments, workbookDocuments } = await import('./documents.ts');
        yield* file.kind === 'csv' ? csvDocuments(file, ledger, encoding) : workbookDocuments(file, ledger);
      }
    },
  },
};

export const isRegister = ({ kind }: { kind?: string }): boolean => kind === 'csv' || kind === 'workbook';
