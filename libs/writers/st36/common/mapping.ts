import * as classes from './classes.ts';
import * as events from './events.ts';
import * as parties from './parties.ts';
import type { Write } from './reader.ts';
import * as references from './references.ts';

/** As in a DTD: written once (empty if need be), at most once, any number of times, or at least once. */
type Count = '1' | '?' | '*' | '+';

/** B tags, the path that each becomes under `bibliographic-data`, how often the DTD takes it, and how it is written. */
type Mapping = [tags: string, path: string, count: Count, write: Write];

const AVAILABILITY = 'dates-of-public-availability';
const RIGHTS = 'dates-rights-effective';
const RELATED = 'related-documents';

/** In the order of the DTD. Rows that follow each other share the elements at the start of their paths. */
export const MAPPING: Mapping[] = [
  ['B121', 'plain-language-designation', '?', events.value],
  ['B100', 'publication-reference', '1', references.publication],
  ['B510', 'classification-ipc', '?', classes.ipc],
  ['B520', 'classification-national', '?', classes.national],
  ['B510', 'classification-locarno', '?', classes.locarno],
  ['B530', 'classification-udc', '?', events.value],
  ['B200', 'application-reference', '1', references.application],
  ['B250', 'language-of-filing', '?', events.languageCode],
  ['B260', 'language-of-publication', '?', events.languageCode],
  ['B300', 'priority-claims/priority-claim', '*', references.priorities],
  ['B711 B721 B731', 'parties/applicants/applicant', '+', parties.applicant],
  ['B721', 'parties/inventors/inventor', '*', parties.inventor],
  ['B741', 'parties/agents/agent', '*', parties.agent],
  ['B840', 'designation-of-states/designation-pct/regional', '*', events.regionalStates],
  ['B810', 'designation-of-states/designation-pct/national', '?', events.nationalStates],
  ['B540', 'invention-title', '+', references.titles],
  ['B731', 'assignees/assignee', '*', parties.assignee],
  ['B791', 'licensee-data', '?', parties.licence],
  ['B232', 'date-complete-specification-filed', '?', events.dated],
  ['B405', `${AVAILABILITY}/gazette-reference`, '?', events.bulletin],
  ['B410', `${AVAILABILITY}/unexamined-not-printed-without-grant`, '?', events.stage],
  ['B420', `${AVAILABILITY}/examined-not-printed-without-grant`, '?', events.stage],
  ['B430', `${AVAILABILITY}/unexamined-printed-without-grant`, '?', events.stage],
  ['B440', `${AVAILABILITY}/examined-printed-without-grant`, '?', events.stage],
  ['B460', `${AVAILABILITY}/claims-only-available`, '?', events.stage],
  ['B470', `${AVAILABILITY}/not-printed-with-grant`, '?', events.stage],
  ['B476', `${AVAILABILITY}/invalidation-of-patent`, '?', events.stage],
  ['B477', `${AVAILABILITY}/printed-as-amended`, '?', events.stage],
  ['B473', 'term-of-grant/disclaimer', '*', events.dated],
  ['B473US', 'term-of-grant/disclaimer', '*', events.present],
  ['B474', 'term-of-grant/length-of-grant', '*', events.value],
  ['B475', 'term-of-grant/lapse-of-patent', '*', events.lapses],
  ['B241', `${RIGHTS}/request-for-examination`, '*', events.dated],
  ['B242', `${RIGHTS}/first-examination-report-despatched`, '*', events.dated],
  ['B243', `${RIGHTS}/patent-maintained-as-amended`, '*', events.dated],
  ['B244', `${RIGHTS}/request-for-conversion-to-national-application`, '*', events.conversions],
  ['B245', `${RIGHTS}/proceedings-suspended`, '*', events.halted],
  ['B245', `${RIGHTS}/proceedings-interrupted`, '*', events.halted],
  ['B246', `${RIGHTS}/proceedings-resumed`, '*', events.dated],
  ['B581', 'field-of-search/classification-ipc', '*', classes.searchedClass],
  ['B582 B583US', 'field-of-search/classification-national', '*', classes.searchedClass],
  ['B595', 'figures/number-of-drawing-sheets', '?', events.value],
  ['B596', 'figures/number-of-figures', '?', events.value],
  ['B598', 'figures/figure-to-publish/fig-number', '*', events.value],
  ['B561 B562', 'references-cited/citation', '*', references.citation],
  ['B746', 'examiners/primary-examiner', '?', parties.examiner],
  ['B747', 'examiners/assistant-examiner', '?', parties.examiner],
  ['B577', 'number-of-claims', '?', events.value],
  ['B610', `${RELATED}/addition`, '*', references.relation],
  ['B620 B620EP', `${RELATED}/division`, '*', references.relation],
  ['B631', `${RELATED}/continuation`, '*', references.relation],
  ['B632', `${RELATED}/continuation-in-part`, '*', references.relation],
  ['B633', `${RELATED}/continuing-reissue`, '*', references.relation],
  ['B640 B641US', `${RELATED}/reissue`, '*', references.relation],
  ['B645 B646US', `${RELATED}/reexamination`, '*', references.relation],
  ['B660', `${RELATED}/substitution`, '*', references.relation],
  ['B670', `${RELATED}/utility-model-basis`, '*', references.relation],
  ['B680US', `${RELATED}/previously-filed-application`, '*', references.domesticDocument],
  ['B650 B690US', `${RELATED}/related-publication`, '*', references.domesticDocument],
  ['B150', 'st50-republication', '?', events.republication],
  ['B231', 'date-exhibition-filed', '?', events.dated],
  ['B861', 'pct-or-regional-filing-data', '?', references.pctFiling],
  ['B871', 'pct-or-regional-publishing-data', '?', references.pctPublication],
  ['B880', 'defer-publication-of-search-report', '?', events.announced],
  ['B235', 'date-application-refused', '?', events.dated],
  ['B238', 'date-rights-reestablished', '?', events.reestablished],
  ['B236', 'date-application-withdrawn-by-applicant', '?', events.dated],
  ['B237', 'date-application-deemed-withdrawn', '?', events.dated],
  ['B239', 'date-of-revocation', '?', events.dated],
  ['B781', 'opposition-data/opponent', '*', parties.opponent],
  ['B787', 'opposition-data/date-rejected', '*', events.dated],
  ['B788', 'opposition-data/date-terminated', '*', events.dated],
];
