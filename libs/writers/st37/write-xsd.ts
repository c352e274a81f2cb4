// The XML form that follows ST.96 (Annex III).
import type { Filing } from '../../model/document/facts.ts';
import { attr, escapeText } from '../st36/xml.ts';
import { type Definition, declaredIn, groupingOf, meaningsIn, type Period } from './definition.ts';
import { currentCode, type Entry, type Priority, SECTIONS, type Section, statedLanguages } from './entry.ts';
import { type FormWriter, lines, optional, texts } from './writer.ts';

const SCHEMAS = 'http://www.wipo.int/standards/XMLSchema';

const SEARCHABLE: Record<Section, string> = {
  abstract: 'afp:SearchableAbstractCode',
  description: 'afp:SearchableDescriptionCode',
  claims: 'afp:SearchableClaimsCode',
};

export const XSD_WRITER: FormWriter = { head, entry, tail: '</afp:PatentAuthorityFile>\n', loses };

function loses({ application, priorities }: Entry): string | undefined {
  const lost = (application && !application.office) || priorities?.some((claim) => !priority(claim, 0));
  if (!lost) return undefined;
  return 'A filing with no office, or a priority with no date, is left out: the XSD form cannot hold it, but the DTD form can.';
}

function head(definition: Definition): string {
  return lines([
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<afp:PatentAuthorityFile xmlns:afp="${SCHEMAS}/AFPatent"`,
    `  xmlns:com="${SCHEMAS}/ST96/Common" xmlns:pat="${SCHEMAS}/ST96/Patent"`,
    `  com:officeCode="${definition.office}" com:creationDate="${definition.date}" afp:st37Version="V3_0">`,
    ...definitionLines(definition),
  ]);
}

function definitionLines(definition: Definition): string[] {
  const { update, comments, kinds, documentUris } = definition;
  const grouping = groupingOf(definition);
  const grouped = grouping === undefined ? '"false"' : `"true"${grouping && ` afp:groupAFCategory="${grouping}"`}`;
  return [
    `<afp:AuthorityFileDefinition afp:groupedAFIndicator=${grouped} com:updateAFCategory="${update}">`,
    bag(
      'afp:ExceptionCodeDefinition',
      meaningsIn(definition).map(([code, meaning]) => [
        optional('afp:ExceptionCode', code),
        optional('afp:ExceptionCodeDescriptionText', escapeText(meaning)),
      ]),
    ),
    bag(
      'pat:PatentDocumentKindCodeDefinition',
      [...kinds].map(([kind, text]) => [
        optional('com:PatentDocumentKindCode', kind),
        optional('pat:PatentDocumentKindCodeDescriptionText', escapeText(text)),
      ]),
    ),
    ...coverageLines(definition),
    ...texts('com:CommentText', comments),
    ...texts('com:DocumentLocationURI', documentUris),
    '</afp:AuthorityFileDefinition>',
  ];
}

function coverageLines(definition: Definition): string[] {
  const { period, numbers, mostRecent, kinds, exceptions } = declaredIn(definition);
  const [uri, ...moreUris] = definition.coverageUris;
  // The schema allows no coverage without a date range.
  if (!period) return texts('com:CommentText', ['No entry has a publication date.', ...definition.coverageUris]);
  const days = ({ start, end }: Period): string => optional('com:StartDate', start) + optional('com:EndDate', end);
  const totals = (name: string, list: [string, number][]): string[][] =>
    list.map(([code, total]) => [optional(name, code), optional('afp:DocumentTotalQuantity', `${total}`)]);
  return [
    optional('afp:MostRecentDocument', [
      optional('com:DocumentIdentifier', escapeText(mostRecent?.number ?? '')),
      optional('com:DocumentDate', mostRecent?.date),
    ]),
    '<afp:AuthorityFileDataCoverage>',
    optional('afp:PublicationDateRange', days(period)),
    bag(
      'afp:PublicationNumberRange',
      numbers.map((range) => [
        optional('pat:BeginRangeNumber', escapeText(range.first)),
        optional('pat:EndRangeNumber', escapeText(range.last)),
        days(range.period ?? period),
      ]),
    ),
    bag('afp:KindCodeCoverage', totals('com:PatentDocumentKindCode', kinds)),
    bag('afp:ExceptionCodeCoverage', totals('afp:ExceptionCode', exceptions)),
    optional('afp:DataCoverageURI', escapeText(uri ?? '')),
    '</afp:AuthorityFileDataCoverage>',
    ...texts('com:CommentText', moreUris),
  ];
}

function bag(name: string, items: string[][]): string {
  return optional(
    `${name}Bag`,
    items.map((item) => optional(name, item)),
  );
}

function entry(entry: Entry): string {
  const { office, number, kind, date, exception, application, priorities } = entry;
  let xml = optional(
    'pat:PatentPublicationIdentification',
    optional('com:IPOfficeCode', office) +
      optional('pat:PublicationNumber', number) +
      optional('com:PatentDocumentKindCode', kind) +
      optional('com:PublicationDate', date),
  );
  if (exception) xml += optional('afp:ExceptionCode', currentCode(exception));
  if (application?.office) xml += optional('pat:ApplicationIdentification', filing(application, true));
  xml += optional('afp:PriorityApplicationIdentificationBag', priorities?.map(priority));
  for (const section of SECTIONS) {
    const codes = statedLanguages(entry, section)?.map((language) => optional('afp:SearchableLanguageCode', language));
    if (codes) xml += optional(SEARCHABLE[section], codes.join('') || optional('afp:NotSearchableCode', 'N'));
  }
  return `<afp:AuthorityFileEntry>${xml}</afp:AuthorityFileEntry>\n`;
}

/** The schema has no way to write a priority whose office or date is not known. */
function priority(claim: Priority, index: number): string {
  if (!claim.office || !claim.date) return '';
  const name = 'afp:PriorityApplicationIdentification';
  return `<${name}${attr('com:sequenceNumber', claim.sequence ?? `${index + 1}`)}>${filing(claim)}</${name}>`;
}

/** An application must have the element for its number, which is left empty where that is not known. */
function filing({ office, number, date }: Filing, isApplication = false): string {
  const text = `<com:ApplicationNumberText>${escapeText(number)}</com:ApplicationNumberText>`;
  return (
    optional('com:IPOfficeCode', office) +
    optional('com:ApplicationNumber', number || isApplication ? text : '') +
    optional('pat:FilingDate', date)
  );
}
