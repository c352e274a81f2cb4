// The XML form that follows ST.36 (Annex IV).
import type { Filing } from '../../model/document/facts.ts';
import { escapeText } from '../st36/xml.ts';
import type { Definition } from './definition.ts';
import { currentCode, type Entry, SECTIONS, statedLanguages } from './entry.ts';
import { GROUP_CATEGORIES, lines, optional, type Writer } from './writer.ts';

export const DTD_WRITER: Writer = { head, entry, tail: '</authority-file>\n' };

function head(definition: Definition): string {
  return lines([
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE authority-file PUBLIC "-//WIPO//XSD AUTHORITY FILE 3.0//EN" "ST37PatentAuthorityFile_V3_0.dtd">',
    `<authority-file country="${definition.office}" date-produced="${digits(definition.date)}">`,
    ...definitionLines(definition),
  ]);
}

function definitionLines({ split, update, coverage, comments, exceptions, kinds }: Definition): string[] {
  const { dates, firstNumber, lastNumber } = coverage;
  const codes = coverage.exceptions(exceptions);
  const grouping = split ? `"yes" group-af-category="${GROUP_CATEGORIES[split]}"` : '"no"';
  const period = dates && `start-date="${digits(dates.start)}" end-date="${digits(dates.end)}"`;
  const quantity = (total: number): string => optional('document-total-quantity', `${total}`);
  const described = (name: string, codeName: string, code: string, text: string): string =>
    optional(`${name}-definition`, optional(codeName, code) + optional(`${name}-description`, escapeText(text)));
  return [
    `<authority-file-definition grouped-af-indicator=${grouping} update-af-category="${update}">`,
    optional(
      'exception-code-list',
      codes.map(({ code, meaning }) => described('exception-code', 'exception-code', code, meaning)),
    ),
    optional(
      'document-kind-code-list',
      [...kinds].map(([kind, text]) => described('document-kind-code', 'kind', kind, text)),
    ),
    dates
      ? `<most-recent-document publication-number="${dates.mostRecentNumber}" publication-date="${digits(dates.end)}"/>`
      : '',
    '<data-coverage>',
    dates ? `<publication-date-range ${period}/>` : '',
    dates
      ? `<publication-number-range begin-range-number="${firstNumber}" end-range-number="${lastNumber}" ${period}/>`
      : '',
    optional(
      'kind-code-coverage',
      coverage.kinds().map(([kind, total]) => optional('kind', kind) + quantity(total)),
    ),
    optional(
      'exception-code-coverage',
      codes.map(({ code, total }) => optional('exception-code', code) + quantity(total)),
    ),
    '</data-coverage>',
    ...[...comments].map((comment) => optional('comment-text', escapeText(comment))),
    '</authority-file-definition>',
  ];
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
function priority({ office, number, date }: Filing, index: number): string {
  const named = number ? reference(office, number) : `<country>${office}</country>`;
  return `<priority-claim sequence="${index + 1}">${named}<date>${date ? digits(date) : ''}</date></priority-claim>`;
}

function digits(date: string): string {
  return date.slice(0, 4) + date.slice(5, 7) + date.slice(8);
}
