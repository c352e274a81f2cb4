// The text form (Annex II). It has no place for priorities.
import { currentCode, type Entry, SECTIONS, type Section, statedLanguages } from './entry.ts';
import type { FormWriter, Layout } from './writer.ts';

export const SECTION_PREFIXES: Record<Section, string> = { abstract: 'ABST', description: 'DESC', claims: 'CLMS' };

export const TEXT_WRITER: FormWriter = { head: () => '', entry, tail: '', loses };

function loses({ priorities, application }: Entry): string | undefined {
  if (priorities?.length)
    return 'Priorities are left out: the text form has no place for them, but the XML forms have.';
  if (!application || !/[=+@-]/.test(application.number) || defuse(application.number) === application.number)
    return undefined;
  return 'The application number is given an apostrophe, so that a spreadsheet does not run it as a formula.';
}

/** Writes an entry with the fewest of Annex II's columns that hold everything in the list. */
function entry(entry: Entry, { exceptions, applications, searchable }: Layout): string {
  const { office, number, kind, date, exception, application } = entry;
  let line = `${office},${number},${kind},${date ?? ''}`;
  if (exceptions || applications || searchable) line += `,${exception ? currentCode(exception) : ''}`;
  if (application) line += `,${application.office},${cell(application.number)},${application.date ?? ''}`;
  else if (applications) line += ',,,';
  if (applications || searchable) for (const section of SECTIONS) line += `,${searchableCell(entry, section)}`;
  return `${line}\r\n`;
}

function searchableCell(entry: Entry, section: Section): string {
  const languages = statedLanguages(entry, section);
  if (!languages) return '';
  const prefix = `${SECTION_PREFIXES[section]}-`;
  return prefix + (languages.length > 1 ? languages.join(` ${prefix}`) : (languages[0] ?? 'N'));
}

function cell(text: string): string {
  if (/^\w[\w./ -]*$/.test(text)) return text;
  const safe = defuse(text);
  return /[,;"]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Puts an apostrophe wherever a spreadsheet, whichever separator it assumes, would see a formula start. */
export function defuse(text: string): string {
  return text.replace(/(^|[,;"])( *[=+@-])/g, "$1'$2");
}
