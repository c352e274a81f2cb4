// Classification symbols, as the source spells them.
import type { XmlElement } from '../../model/xml/tree.ts';
import { type Content, complete, type Element, optional } from './element.ts';
import { all, first } from './source.ts';
import { date, matching, office, officeCode, required, value } from './values.ts';

const further = (node: XmlElement, write: (symbol: XmlElement) => Content): Content =>
  all(node, 'further-classification|B512|B522').map(write);

const ipc = (node: XmlElement): Element | undefined =>
  complete('pat:IPCClassification', [
    required('com:Edition', first(node, 'edition|B516')),
    value('pat:MainClassification', first(node, 'main-classification|B511')),
    further(node, (symbol) => value('pat:FurtherClassification', symbol)),
  ]);

function national(node: XmlElement, ownOffice: string): Element | undefined {
  const symbol = (name: string, source: XmlElement | undefined): Element | undefined =>
    optional(name, value('pat:PatentClassificationText', source));
  const country = first(node, 'country|B527');
  return complete('pat:NationalClassification', [
    country ? office(country) : officeCode(ownOffice),
    [value('com:Edition', first(node, 'edition|B526'))],
    symbol('pat:MainNationalClassification', first(node, 'main-classification|B521')),
    further(node, (source) => symbol('pat:FurtherNationalClassification', source)),
  ]);
}

const locarno = (node: XmlElement): Element | undefined =>
  complete('com:LocarnoClassificationBag', [
    required('com:LocarnoClassificationEdition', first(node, 'edition')),
    value('com:LocarnoClassificationText', first(node, 'main-classification')),
    further(node, (symbol) => value('com:LocarnoClassificationText', symbol)),
  ]);

type Field = 'version' | 'class' | 'subclass' | 'group' | 'subgroup' | 'position' | 'action' | 'source' | 'office';

interface Fields extends Record<Field, Element | undefined> {
  /** Reads any other field that must have a certain form. */
  code: (form: RegExp, name: string, path: string) => Element | undefined;
}

/** The fields of ST.8 that the reformed IPC and the CPC share. */
function fieldsOf(node: XmlElement): Fields {
  const code = (form: RegExp, name: string, path: string): Element | undefined =>
    matching(form, name, first(node, path));
  return {
    code,
    version: date('pat:ClassificationVersionDate', first(node, 'ipc-version-indicator|cpc-version-indicator')),
    class: code(/^(?!00)\d\d$/, 'pat:Class', 'class'),
    subclass: code(/^[A-Z]$/, 'pat:Subclass', 'subclass'),
    group: value('pat:MainGroup', first(node, 'main-group')),
    subgroup: value('pat:Subgroup', first(node, 'subgroup')),
    position: code(/^[FL]$/, 'com:SymbolPositionCode', 'symbol-position'),
    action: date('pat:ActionDate', first(node, 'action-date')),
    source: code(/^[HMG]$/, 'pat:PatentClassificationDataSourceCode', 'classification-data-source'),
    office: office(first(node, 'generating-office/country'), 'pat:GeneratingOfficeCode'),
  };
}

function reformedIpc(node: XmlElement): Element | undefined {
  const name = 'pat:IPCRClassification';
  if (first(node, 'text')) return optional(name, value('pat:PatentClassificationText', first(node, 'text')));
  const field = fieldsOf(node);
  return complete(name, [
    field.version,
    [
      field.code(/^[ACS]$/, 'pat:PatentClassificationLevelCode', 'classification-level'),
      field.position,
      field.code(/^[IN]$/, 'pat:IPCClassificationValueCode', 'classification-value'),
      field.action,
      field.code(/^[BRVD]$/, 'pat:IPCClassificationStatusCode', 'classification-status'),
      field.source,
      field.office,
    ],
    field.code(/^[A-H]$/, 'pat:Section', 'section'),
    field.class,
    field.subclass,
    [field.group, field.subgroup],
  ]);
}

function cpc(node: XmlElement | undefined): Element | undefined {
  if (!node) return undefined;
  const field = fieldsOf(node);
  return complete('pat:CPCClassification', [
    field.version,
    field.code(/^[A-HY]$/, 'pat:CPCSection', 'section'),
    field.class,
    field.subclass,
    field.group,
    field.subgroup,
    field.position,
    field.code(/^[IA]$/, 'pat:CPCClassificationValueCode', 'classification-value'),
    field.action,
    field.office,
    [field.code(/^[BR]$/, 'pat:CPCClassificationStatusCode', 'classification-status'), field.source],
  ]);
}

function combinationSet(node: XmlElement): Element | undefined {
  const ranks = all(node, 'combination-rank').map((rank) =>
    complete('pat:CPCCombinationRank', [
      required('pat:CPCRankNumber', first(rank, 'rank-number')),
      cpc(first(rank, 'classification-cpc')),
    ]),
  );
  if (ranks.length === 0) return undefined;
  return complete('pat:CPCCombinationSet', [required('pat:CPCGroupNumber', first(node, 'group-number')), ...ranks]);
}

const cpcBag = (node: XmlElement): Element | undefined =>
  complete('pat:CPCClassificationBag', [
    optional('pat:MainCPC', cpc(first(node, 'main-cpc/classification-cpc'))),
    [
      optional('pat:FurtherCPC', [
        all(node, 'further-cpc/classification-cpc').map(cpc),
        all(node, 'further-cpc/combination-set').map(combinationSet),
      ]),
    ],
  ]);

/** The classes of a bibliography, or of a field of search. */
export const classes = (holder: XmlElement, ownOffice: string): Element | undefined =>
  optional('pat:PatentClassificationBag', [
    all(holder, 'B500/B510 classification-ipc').map(ipc),
    optional(
      'pat:IPCRClassificationBag',
      all(holder, 'B500/B510EP/classification-ipcr classifications-ipcr/classification-ipcr').map(reformedIpc),
    ),
    all(holder, 'classifications-cpc').map(cpcBag),
    all(holder, 'B500/B520 classification-national').map((node) => national(node, ownOffice)),
    all(holder, 'classification-locarno').map(locarno),
  ]);

export function searchField(bibliography: XmlElement, ownOffice: string): Element | undefined {
  const fields = all(bibliography, 'field-of-search|us-field-of-classification-search');
  const asText = 'classification-cpc-text|classification-cpc-combination-text|us-classifications-ipcr';
  return optional('pat:SearchField', [
    fields.map((field) => classes(field, ownOffice)),
    [...fields.flatMap((field) => all(field, asText)), ...all(bibliography, 'B500/B580/B581|B582')].map((symbol) =>
      value('pat:SearchFieldText', symbol),
    ),
  ]);
}
