// Parquet. Its schema follows from `publicationSchema` and never from the data, so that any two files load as one table.
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { z } from 'zod';
import { type Publication, publicationSchema } from '../../model/publication/schema.ts';
import { VERSION } from '../../model/version.ts';

type SchemaElement = ParquetWriter['schema'][number];

/** A row group that a thread has encoded as if it were the first of its file. */
export interface RowGroup {
  bytes: Uint8Array;
  metadata: ParquetWriter['row_groups'][number];
}

interface Field {
  elements: SchemaElement[];
  /** Turns a value into the form that the writer takes. */
  convert(value: unknown): unknown;
}

const DAY_MS = 86_400_000;

function fieldOf(name: string, declared: z.core.$ZodType): Field {
  const type = declared instanceof z.ZodNullable ? declared.unwrap() : declared;
  const own = { name, repetition_type: type === declared ? 'REQUIRED' : 'OPTIONAL' } as const;
  const field = <Value>(elements: SchemaElement[], convert: (value: Value) => unknown = (value) => value): Field => ({
    elements,
    convert: (value) => (value === null ? null : convert(value as Value)),
  });
  if (type instanceof z.ZodArray) {
    const item = fieldOf('element', type.element);
    const list: SchemaElement = { name: 'list', repetition_type: 'REPEATED', num_children: 1 };
    const elements: SchemaElement[] = [{ ...own, converted_type: 'LIST', num_children: 1 }, list, ...item.elements];
    return field(elements, (items: unknown[]) => items.map(item.convert));
  }
  if (type instanceof z.ZodObject) {
    const members = Object.entries(type.shape).map(([key, member]) => ({ key, ...fieldOf(key, member) }));
    const elements = [{ ...own, num_children: members.length }, ...members.flatMap((member) => member.elements)];
    return field(elements, (object: Record<string, unknown>) => {
      const converted: Record<string, unknown> = {};
      for (const { key, convert } of members) converted[key] = convert(object[key]);
      return converted;
    });
  }
  if (type instanceof z.ZodISODate) {
    return field([{ ...own, type: 'INT32', converted_type: 'DATE' }], (day: string) => Date.parse(day) / DAY_MS);
  }
  // Whole numbers have 64 bits, as they do when a database reads the JSON.
  if (type instanceof z.ZodNumber) return field([{ ...own, type: 'INT64' }], BigInt);
  return field([{ ...own, type: 'BYTE_ARRAY', converted_type: 'UTF8' }]);
}

const ROW = fieldOf('publication', publicationSchema);
/** Queries can skip row groups by these. The footer is held in memory until the end, so others have no statistics. */
const WITH_STATISTICS = new Set(['id', 'office', 'kind', 'key', 'publicationDate', 'recordDate']);

const startFile = (writer: ByteWriter): ParquetWriter =>
  new ParquetWriter({ writer, schema: ROW.elements, createdBy: `unreel version ${VERSION}` });

export function rowGroupOf(publications: Publication[]): RowGroup {
  const rows = publications.map(ROW.convert) as Record<string, unknown>[];
  const writer = new ByteWriter();
  const file = startFile(writer);
  const headerBytes = writer.offset;
  const columnData = Object.keys(publicationSchema.shape).map((name) => ({
    name,
    data: rows.map((row) => row[name]),
    statistics: WITH_STATISTICS.has(name),
    offsetIndex: false,
  }));
  file.write({ columnData, rowGroupSize: rows.length });
  return { bytes: writer.getBytes().slice(headerBytes), metadata: file.row_groups[0] as RowGroup['metadata'] };
}

/** Joins row groups into a file, moving the offsets in each one's metadata to where it comes to lie. */
export async function* parquetFile(groups: AsyncIterable<RowGroup>): AsyncGenerator<Uint8Array> {
  const writer = new ByteWriter();
  const file = startFile(writer);
  const header = writer.getBytes().slice();
  yield header;
  let shift = 0n;
  for await (const { bytes, metadata } of groups) {
    for (const column of metadata.columns) {
      column.file_offset += shift;
      if (column.meta_data) column.meta_data.data_page_offset += shift;
      if (column.meta_data?.dictionary_page_offset) column.meta_data.dictionary_page_offset += shift;
    }
    file.row_groups.push(metadata);
    file.num_rows += metadata.num_rows;
    shift += BigInt(bytes.length);
    yield bytes;
  }
  file.finish();
  yield writer.getBytes().subarray(header.length);
}
