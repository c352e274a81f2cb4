// Makes a document of each row of a register, and accounts for the other rows.
import iconv from 'iconv-lite';
import { csvLine } from '../../codecs/table/csv.ts';
import type { InputFile } from '../../media/input-file.ts';
import { placeIn, placeOf, type Span, sizeOf } from '../../model/bytes/span.ts';
import { firstBytes } from '../../model/bytes/window.ts';
import { decodeText } from '../../model/charset/decode.ts';
import { ENCODINGS, type Encoding } from '../../model/charset/encodings.ts';
import { type RawDocument, rawDocument } from '../../model/document/raw-document.ts';
import type { DateOrder } from '../../model/document/written-date.ts';
import type { Ledger } from '../../model/ledger.ts';
import { type Column, columnsOf } from './columns.ts';
import { encodingOf } from './encoding.ts';
import { FORMAT } from './read.ts';
import { dateOrdersIn, identityIn, RowReader } from './row.ts';
import {
  type CsvLayout,
  csvLayout,
  csvRows,
  HEAD_BYTES,
  type Heading,
  linesWithAccents,
  type Row,
  sheetsIn,
} from './tables.ts';

type Rows = AsyncIterable<Row> | Iterable<Row>;

interface Table extends Heading {
  /** Begins a message: empty, or the name of a sheet. */
  where: string;
  order: DateOrder | undefined;
}

/** The order of day and month, if some of the table's dates prove it and none the other. */
async function dateOrderOf(rows: Rows, { columns }: Heading): Promise<DateOrder | undefined> {
  const orders = new Set<DateOrder>();
  for await (const { cells } of rows) for (const order of dateOrdersIn(cells ?? [], columns)) orders.add(order);
  return orders.size === 1 ? [...orders][0] : undefined;
}

/** A closing total or a remark says that it is one, or has only the table's first cell. */
function isRemark(cells: string[], columns: Column[]): boolean {
  const [first = '', ...others] = cells.filter(Boolean);
  const isAlone = others.length === 0 && cells.indexOf(first) <= columns.findIndex(({ field }) => field);
  return /^(?:#(?!\w+[!?/])|(?:total|summe|gesamt)\b)/i.test(first) || (isAlone && !/\d{3}/.test(first));
}

async function* rowDocuments(rows: Rows, table: Table, ledger: Ledger): AsyncGenerator<RawDocument> {
  const { where, order } = table;
  let { columns } = table;
  const remarks = ledger.keep('extras');
  const named = new Set<string>();
  for await (const { number, cells, spans } of rows) {
    const place = placeOf(spans);
    const row = `${where}Row ${number}`;
    if (number === table.row && order) {
      const first = order === 'dmy' ? 'day' : 'month';
      ledger.report('register-date-order', place, `${where}Some dates have the ${first} first, so all were read so.`);
    }
    if (number === table.row || cells?.every((cell) => !cell)) {
      ledger.framing(spans);
      continue;
    }
    const identity = cells ? identityIn(cells, columns) : 'a quote is not closed, or the row is too long';
    if (typeof identity === 'string' || !cells) {
      // Tables that were joined repeat their headings, and perhaps in another order.
      const repeated = cells && number > table.row && columnsOf(cells);
      if (repeated) columns = repeated;
      if (repeated) ledger.framing(spans);
      else if (number < table.row || (cells && isRemark(cells, columns))) await remarks.add(spans);
      else await ledger.reject(spans, 'register-row-unreadable', `${row}: ${identity}.`);
      continue;
    }

    const read = new RowReader(cells, columns, order);
    for (const [at, { heading, field }] of columns.entries()) {
      if (field || !cells[at] || named.has(heading)) continue;
      named.add(heading);
      ledger.report('register-column-unread', place, `${where}The column "${heading}" is not read.`);
    }
    ledger.count(spans, 'converted');
    const document = rawDocument(identity, place);
    document.components.push({ format: FORMAT, records: [spans], sound: 1, isText: true, row: read.row });
    document.faults = read.faults.map((fault) => ({
      code: 'register-row-unreadable',
      place,
      detail: `${row}: ${fault}.`,
    }));
    yield document;
  }
  await remarks.end();
}

async function encodingOfFile(file: InputFile, head: Buffer, ledger: Ledger, asked?: Encoding): Promise<Encoding> {
  const ofHead = encodingOf(head).encoding;
  if (ENCODINGS[ofHead].family !== 'ascii') return ofHead;
  if (asked && ENCODINGS[asked].family === 'ascii' && iconv.encodingExists(asked)) return asked;
  const sample = await linesWithAccents(file);
  const guess = encodingOf(sample);
  decodeText(sample, guess, '', (code, _, detail) => {
    if (code === 'encoding-ambiguous') ledger.report(code, placeIn(file.origin, 0), detail);
  });
  return guess.encoding;
}

export async function* csvDocuments(file: InputFile, ledger: Ledger, asked?: Encoding): AsyncGenerator<RawDocument> {
  const head = await firstBytes(file.peek(), HEAD_BYTES);
  const encoding = await encodingOfFile(file, head, ledger, asked);
  // The headings were found in the encoding that the head alone suggests, and may not be found in another.
  const found = (await csvLayout(head, file.origin, encoding)) ?? (await csvLayout(head, file.origin));
  const layout = { ...(found as CsvLayout), encoding };
  ledger.accountOf(file.origin).detected.encoding ??= encoding;
  const order = await dateOrderOf(csvRows(file.peek(), layout), layout);
  yield* rowDocuments(csvRows(ledger.read(file.read()), layout), { ...layout, where: '', order }, ledger);
}

/**
 * A row of a workbook has no bytes of its own. So the workbook is kept as an extra, and each row counts as a line of CSV
 * that was unpacked from it, with the row's number for its offset.
 */
export async function* workbookDocuments(file: InputFile, ledger: Ledger): AsyncGenerator<RawDocument> {
  const sheets = await sheetsIn(file);
  await ledger.keepExtra(ledger.read(file.read()));
  const origin = { ...file.origin, source: null };
  for (const { name, rows, heading } of sheets) {
    if (!heading) {
      ledger.report('register-column-unread', placeIn(origin, 0), `Sheet "${name}" has no register, and is not read.`);
      continue;
    }
    function* numbered(onBytes?: (spans: Span[]) => void): Generator<Row> {
      for (const [at, cells] of rows.entries()) {
        const spans = [{ data: Buffer.from(csvLine(cells)), origin, offset: at + 1, packed: true }];
        onBytes?.(spans);
        yield { number: at + 1, cells, spans };
      }
    }
    const table = { ...heading, where: `Sheet "${name}": `, order: await dateOrderOf(numbered(), heading) };
    yield* rowDocuments(
      numbered((spans) => ledger.unpacked(origin, sizeOf(spans))),
      table,
      ledger,
    );
  }
}
