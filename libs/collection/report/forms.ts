import { createReadStream } from 'node:fs';
import { text } from 'node:stream/consumers';
import { defuse } from '../../writers/st37/write-text.ts';
import type { Report } from './contents.ts';
import { visible } from './markup.ts';
import { page } from './page.ts';

/** By their extensions. */
export const REPORT_FORMS = {
  html: { type: 'text/html; charset=utf-8', write: page },
  csv: { type: 'text/csv; charset=utf-8', write: table },
  json: { type: 'application/json', write: (report) => `${JSON.stringify(report, null, 2)}\n` },
} satisfies Record<string, { type: string; write(report: Report): string }>;

export type ReportForm = keyof typeof REPORT_FORMS;

/** How each form begins, in every release. */
const REPORT_START =
  /^<!doctype html>.*<title>Migration report: |^medium,label,sha256,|^\{\n {2}"name": .*"verdict": \{/s;

/** A report can be made again at any time, so a new one replaces it unasked, as it does an empty file. */
export async function isEarlierReport(path: string): Promise<boolean> {
  const start = await text(createReadStream(path, { end: 4095 })).catch(() => undefined);
  return start === '' || REPORT_START.test(start ?? '');
}

const COLUMNS = [
  'medium',
  'label',
  'sha256',
  'bytes',
  'format',
  'documents',
  'images',
  'damaged',
  'stillDamaged',
  'rejectedBytes',
  'action',
  'reasons',
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string | number | string[] | null>>;

function rowOfOtherFile({ name, sha256, bytes, description, state }: Report['otherFiles'][number]): Row {
  const reasons = `Not converted${state === 'accepted' ? ', and accepted' : ''}: ${description}`;
  const counts = { documents: 0, images: 0, damaged: 0, stillDamaged: 0, rejectedBytes: 0 };
  return { medium: name, sha256, bytes, ...counts, action: state === 'open' ? 'decide' : 'none', reasons };
}

/** RFC 4180, with a row for each medium and each other file. */
function table({ media, otherFiles }: Report): string {
  const rows = [...media, ...otherFiles.map(rowOfOtherFile)].map((row) =>
    COLUMNS.map((column) => [row[column] ?? ''].flat().join(' ')),
  );
  return [COLUMNS, ...rows].map(csvRow).join('');
}

export const csvRow = (values: readonly string[]): string => `${values.map(cell).join(',')}\r\n`;

function cell(value: string): string {
  const safe = defuse(visible(value));
  return /[,;"]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
