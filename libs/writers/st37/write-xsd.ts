// The XML form that follows ST.96 (Annex III).
import type { Filing } from '../../model/document/facts.ts';
import { escapeText } from '../st36/xml.ts';
import type { Definition } from './definition.ts';
import { currentCode, type Entry, SECTIONS, type Section, statedLanguages } from './entry.ts';
import { GROUP_CATEGORIES, lines, optional, type Writer } from './writer.ts';

const SCHEMAS = 'http://www.wipo.int/standards/XMLSchema';

const SEARCHABLE: Record<Section, string> = {
  abstract: 'afp:SearchableAbstractCode',
  description: 'afp:SearchableDescriptionCode',
  claims: 'afp:SearchableClaimsCode',
};

export const XSD_WRITER: Writer = { head, entry, tail: '</afp:PatentAuthorityFile>\n' };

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
  const { split, update, coverage, comments, exceptions, kinds } = definition;
  const grouping = split ? `"true" afp:groupAFCategory="${GROUP_CATEGORIES[split]}"` : '"false"';
  return [
    `<afp:AuthorityFileDefinition afp:groupedAFIndicator=${grouping} com:updateAFCategory="${update}">`,
    bag(
      'afp:ExceptionCodeDefinition',
      coverage
        .exceptions(exceptions)
        .map(({ code, meaning }) => [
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
    ...[...comments].map((comment) => optional('com:CommentText', escapeText(comment))),
    '</afp:AuthorityFileDefinition>',
  ];
}

function coverageLines({ coverage, exceptions }: Definition): string[] {
  const { dates, firstNumber, lastNumber } = coverage;
  // The schema allows no coverage without a date range.
  if (!dates) return [optional('com:CommentText', 'No entry has a publication date.')];
  const period = optional('com:StartDate', dates.start) + optional('com:EndDate', dates.end);
  const quantity = (total: number): string => optional('afp:DocumentTotalQuantity', `${total}`);
  return [
    optional('afp:MostRecentDocument', [
      optional('com:DocumentIdentifier', dates.mostRecentNumber),
      optional('com:DocumentDate', dates.end),
    ]),
    '<afp:AuthorityFileDataCoverage>',
    optional('afp:PublicationDateRange', period),
    bag('afp:PublicationNumberRange', [
      [optional('pat:BeginRangeNumber', firstNumber), optional('pat:EndRangeNumber', lastNumber), period],
    ]),
    bag(
      'afp:KindCodeCoverage',
      coverage.kinds().map(([kind, total]) => [optional('com:PatentDocumentKindCode', kind), quantity(total)]),
    ),
    bag(
      'afp:ExceptionCodeCoverage',
      coverage.exceptions(exceptions).map(({ code, total }) => [optional('afp:ExceptionCode', code), quantity(total)]),
    ),
    '</afp:AuthorityFileDataCoverage>',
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
  if (application?.office) xml += optional('pat:ApplicationIdentification', filing(application));
  xml += optional('afp:PriorityApplicationIdentificationBag', priorities?.map(priority));
  for (const section of SECTIONS) {
    const codes = statedLanguages(entry, section)?.map((language) => optional('afp:SearchableLanguageCode', language));
    if (codes) xml += optional(SEARCHABLE[section], codes.join('') || optional('afp:NotSearchableCode', 'N'));
  }
  return `<afp:AuthorityFileEntry>${xml}</afp:AuthorityFileEntry>\n`;
}

/** The schema has no way to write a priority whose office or date is not known. */
function priority(claim: Filing, index: number): string {
  if (!claim.office || !claim.date) return '';
  const name = 'afp:PriorityApplicationIdentification';
  return `<${name} com:sequenceNumber="${index + 1}">${filing(claim)}</${name}>`;
}

function filing({ office, number, date }: Filing): string {
  return (
    optional('com:IPOfficeCode', office) +
    optional('com:ApplicationNumber', optional('com:ApplicationNumberText', escapeText(number))) +
    optional('pat:FilingDate', date)
  );
}
