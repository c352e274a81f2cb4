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

/** RFC 4180, with a row for each medium. */
function table({ media }: Report): string {
  const rows = media.map((row) => COLUMNS.map((column) => cell([row[column] ?? ''].flat().join(' '))));
  return [COLUMNS, ...rows].map((cells) => `${cells.join(',')}\r\n`).join('');
}

function cell(value: string): string {
  const text = defuse(visible(value));
  return /[,;"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
