// What a register's columns hold, from their headings in English, German or French.

const NO = '(?:number|numero|nummer|num|no|nr|n)';
const DATE = '(?:date|datum|tag)';
const OFFICE = '(?:office|country|authority|cc|land|amt|staat|pays)(?:code)?';
const PUBLICATION =
  '(?:pub|publ|publication|doc|document|patent|brevet|dokument(?:en)?|publikations|veroffentlichungs)';
const APPLICATION = '(?:app|appl|appln|application|filing|anmelde|anmeldungs?|depot|demande)';
const PRIORITY = '(?:prio|priority|priorities|prioritat(?:s|en)?|priorites?)';
const CLASS = '(?:class(?:es)?|classifications?|klassen?|klassifikation|symbols?|codes?)';

const either = (a: string, b: string): string => `${a}${b}|${b}${a}`;
const named = (role: string): string => `(?:names?|noms?)?(?:${role})s?(?:names?)?`;

/** A pattern must match the whole of `lettersOf` a heading, so that `Applicant's country` is not read as a name. */
const HEADINGS = {
  office: `${OFFICE}|${either(PUBLICATION, OFFICE)}|ctry|landercode|codepays`,
  number: `${NO}|${either(PUBLICATION, NO)}|${PUBLICATION}|pn`,
  kind: `${PUBLICATION}?(?:kind|art)(?:code)?|kind${PUBLICATION}|kc|schriftenart|(?:code)?(?:type|genre|nature)${PUBLICATION}?`,
  date: `${DATE}|${either(PUBLICATION, DATE)}|published|veroffentlicht|pd`,
  title: '(?:invention|patent)?(?:title|titel|titre|intitule|bezeichnung)(?:invention|erfindung)?',
  applicants: named('applicant|anmelder(?:in)?|deposant|demandeur'),
  owners: named('(?:patent)?(?:owner|proprietor|holder|inhaber(?:in)?)|patentee|grantee|assignee|titulaire'),
  inventors: named('inventor|erfinder(?:in)?|inventeur'),
  agents: named('agent|representative|attorney|vertreter|mandataire'),
  ipc: `(?:main|further)?(?:ipc|ipk|cib)(?:main|further|haupt|neben)?${CLASS}?|intcl|(?:internationale?)?(?:patent)?${CLASS}(?:ipc|cib|internationale)|internationale?(?:patent)?${CLASS}`,
  nationalClasses: either('nationale?', CLASS),
  classes: 'class(?:es)?|classifications?|klassen?|klassifikation|classement',
  applicationNumber: `${either(APPLICATION, NO)}|application|anmeldung|demande|aktenzeichen`,
  applicationDate: `${either(APPLICATION, DATE)}|(?:date)?filed|angemeldet`,
  priorityNumber: `${either(PRIORITY, `(?:${NO}|aktenzeichen)`)}s?|${PRIORITY}${NO}s`,
  priorityDate: `${either(PRIORITY, `${DATE}s?`)}`,
  priorityOffice: `${either(PRIORITY, OFFICE)}|prioritycountries`,
  priorities: `${PRIORITY}(?:data|claims?|daten)?`,
};

export type Field = keyof typeof HEADINGS;

const PATTERNS = Object.entries(HEADINGS).map(([field, pattern]) => [field, new RegExp(`^(?:${pattern})$`)] as const);

/** A publication has one of each. */
const SINGLE: Field[] = ['office', 'number', 'kind', 'date', 'applicationNumber', 'applicationDate'];
/** An authority file has none of these. */
const DESCRIPTIVE: Field[] = [
  'title',
  'applicants',
  'owners',
  'inventors',
  'agents',
  'ipc',
  'nationalClasses',
  'classes',
];

export interface Column {
  heading: string;
  /** Undefined for a column that is not read. */
  field?: Field;
  /** Of a title. */
  lang?: string;
}

const LANGUAGES = Object.entries({
  en: /\b(?:en|english|englisch|anglais)\b/,
  de: /\b(?:de|german|deutsch|allemand)\b/,
  fr: /\b(?:fr|french|franzosisch|francais)\b/,
});
const FILLERS = /\((?:s|n|en|in)\)|\b(?:of|the|de|du|des|la|l|d|der)\b/g;
const lettersOf = (words: string): string => words.replace(FILLERS, '').replace(/[^a-z]/g, '');

function fieldOf(words: string): Field | undefined {
  const letters = lettersOf(words);
  return PATTERNS.find(([, pattern]) => pattern.test(letters))?.[0] as Field | undefined;
}

function columnOf(heading: string): Column {
  const words = heading
    .slice(0, 80)
    .normalize('NFD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/(?<=ver|priorit)([oa])e/, '$1')
    .replaceAll('_', ' ');
  // In `Titre de l'invention`, `de` is no language.
  const [lang, name] = LANGUAGES.find(([, pattern]) => pattern.test(words.replace(/ de l/, ''))) ?? [];
  if (name && fieldOf(words.replace(name, '').replace(/\bin\b/, '')) === 'title')
    return { heading, field: 'title', lang };
  return { heading, field: fieldOf(words) };
}

const ANY_DESCRIPTIVE = new RegExp(DESCRIPTIVE.map((field) => HEADINGS[field]).join('|'));

/** A quick test of a file's first lines, which spares most other texts from being parsed as tables. */
export const mayHaveHeadings = (text: string): boolean =>
  ANY_DESCRIPTIVE.test(lettersOf(text.normalize('NFD').toLowerCase()));

/** The columns that a row of headings names, or undefined if it is not the heading of a register. */
export function columnsOf(cells: string[]): Column[] | undefined {
  const columns = cells.map((cell, at) => columnOf(cell.replace(/[\s\p{C}]+/gu, ' ') || `Column ${at + 1}`));
  const all = (field: Field): Column[] => columns.filter((column) => column.field === field);
  if (all('number').length === 0 || !DESCRIPTIVE.some((field) => all(field).length > 0)) return undefined;
  for (const field of SINGLE) {
    // Of `No.` and `Publication number`, or `Type` and `Kind code`, the more explicit is meant.
    const rank = ({ heading }: Column): number => (/pub|ffentl|kind/i.test(heading) ? 100 : 0) + heading.length;
    for (const other of all(field)
      .sort((a, b) => rank(b) - rank(a))
      .slice(1))
      other.field = undefined;
  }
  return columns;
}
