// The XML form that follows ST.36 (Annex IV).
import { attr, escapeText } from '../st36/xml.ts';
import { type Definition, declaredIn, groupingOf, meaningsIn, type Period } from './definition.ts';
import { currentCode, type Entry, type Priority, SECTIONS, statedLanguages } from './entry.ts';
import { type FormWriter, lines, optional, texts } from './writer.ts';

export const DTD_WRITER: FormWriter = { head, entry, tail: '</authority-file>\n' };

function head(definition: Definition): string {
  return lines([
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE authority-file PUBLIC "-//WIPO//XSD AUTHORITY FILE 3.0//EN" "ST37PatentAuthorityFile_V3_0.dtd">',
    `<authority-file country="${definition.office}" date-produced="${digits(definition.date)}">`,
    ...definitionLines(definition),
  ]);
}

function definitionLines(definition: Definition): string[] {
  const { update, comments, kinds, documentUris, coverageUris } = definition;
  const declared = declaredIn(definition);
  const { period, mostRecent } = declared;
  const grouping = groupingOf(definition);
  const grouped = grouping === undefined ? '"no"' : `"yes"${grouping && ` group-af-category="${grouping}"`}`;
  const described = (name: string, codeName: string, code: string, text: string): string =>
    optional(`${name}-definition`, optional(codeName, code) + optional(`${name}-description`, escapeText(text)));
  const totals = (name: string, list: [string, number][]): string[] =>
    list.map(([code, total]) => optional(name, code) + optional('document-total-quantity', `${total}`));
  const [range, ...moreRanges] = declared.numbers.map(
    ({ first, last, period }) =>
      `<publication-number-range${attr('begin-range-number', first)}${attr('end-range-number', last)} ${days(period)}/>`,
  );
  const [uri, ...moreUris] = texts('data-coverage-uri', coverageUris);
  return [
    `<authority-file-definition grouped-af-indicator=${grouped} update-af-category="${update}">`,
    optional(
      'exception-code-list',
      meaningsIn(definition).map(([code, meaning]) => described('exception-code', 'exception-code', code, meaning)),
    ),
    optional(
      'document-kind-code-list',
      [...kinds].map(([kind, text]) => described('document-kind-code', 'kind', kind, text)),
    ),
    mostRecent
      ? `<most-recent-document${attr('publication-number', mostRecent.number)} publication-date="${digits(mostRecent.date)}"/>`
      : '',
    '<data-coverage>',
    period ? `<publication-date-range ${days(period)}/>` : '',
    range ?? '',
    optional('kind-code-coverage', totals('kind', declared.kinds)),
    optional('exception-code-coverage', totals('exception-code', declared.exceptions)),
    uri ?? '',
    '</data-coverage>',
    // A coverage holds one range of numbers and one address, but may be repeated.
    ...[...moreRanges, ...moreUris].map((more) => optional('data-coverage', more)),
    ...texts('comment-text', comments),
    ...texts('document-location-uri', documentUris),
    '</authority-file-definition>',
  ];
}

function days(period?: Period): string {
  return `start-date="${digits(period?.start ?? '')}" end-date="${digits(period?.end ?? '')}"`;
}

function entry(entry: Entry): string {
  const { office, number, kind, date, exception, application, priorities } = entry;
  let xml = `<authority-file-entry><publication-reference><document-id>${reference(office, number)}`;
  if (kind) xml += `<kind>${kind}</kind>`;
  if (date) xml += `<date>${digits(date)}</date>`;
  xml += '</document-id></publication-reference>';
  if (exception) xml += `<exception-code>${currentCode(exception)}</exception-code>`;
  if (application) {
    const filed = application.date ? `<filing-date>${digits(application.date)}</filing-date>` : '';
    xml += `<application-reference>${reference(application.office, application.number)}${filed}</application-reference>`;
  }
  xml += optional('priority-claims', priorities?.map(priority));
  for (const section of SECTIONS) {
    const languages = statedLanguages(entry, section);
    if (!languages) continue;
    let codes = '';
    for (const language of languages) codes += `<searchable-language-code>${language}</searchable-language-code>`;
    xml += `<searchable-${section}-code>${codes || '<not-searchable-code code="N"/>'}</searchable-${section}-code>`;
  }
  return `${xml}</authority-file-entry>\n`;
}

function reference(office: string, number: string): string {
  return `<country>${office}</country><doc-number>${escapeText(number)}</doc-number>`;
}

/** The DTD requires a priority's date: one that is not known is left empty. */
function priority({ office, number, date, sequence }: Priority, index: number): string {
  const named = number ? reference(office, number) : `<country>${office}</country>`;
  return `<priority-claim${attr('sequence', sequence ?? `${index + 1}`)}>${named}<date>${date ? digits(date) : ''}</date></priority-claim>`;
}

function digits(date: string): string {
  return date.slice(0, 4) + date.slice(5, 7) + date.slice(8);
}
