import { isoDate } from '../../model/document/date.ts';
import type { Facts, Filing, SearchableText } from '../../model/document/facts.ts';
import { child, childrenNamed, type Node, type SgmlDocument, textOf } from '../../model/text/tree.ts';
import { type Item, itemsIn, nameOf, nationalClassesIn, oneLine, prioritiesIn, titlesIn } from './items.ts';
import { language } from './language.ts';
import { applicationInFile, dateIn, findTag, type Publication } from './publication.ts';
import { addUpdates, tagsMarked } from './updates.ts';

const namesIn = (sdobi: Node | undefined, role: Item): string[] => itemsIn(sdobi, role).map(nameOf).filter(Boolean);

export function factsOf(document: SgmlDocument, publication: Publication, searchable: SearchableText): Facts {
  const sdobi = child(document.root, 'SDOBI');
  const facts: Facts = { publicationDate: isoDate(publication.date), searchable };
  const recordDate = isoDate(publication.recordDate);
  if (recordDate) facts.recordDate = recordDate;

  addUpdates(facts, document, publication);

  const number = oneLine(findTag(sdobi, 'B210')) || applicationInFile(publication);
  const date = isoDate(dateIn(findTag(sdobi, 'B220')));
  if (number || date) facts.application = { office: publication.register, number, date };

  const priorities: Filing[] = [];
  for (const b300 of childrenNamed(sdobi, 'B300')) {
    for (const { office, number, date } of prioritiesIn(b300)) {
      const filing = { office: oneLine(office).toUpperCase(), number: oneLine(number), date: isoDate(oneLine(date)) };
      // ST.37 allows a priority without a number.
      if (filing.office || filing.number || filing.date) priorities.push(filing);
    }
  }
  if (priorities.length > 0) facts.priorities = priorities;
  else if (tagsMarked(document, 'D').some((tag) => tag.startsWith('B3'))) facts.deletesPriorities = true;
  const titles = titlesIn(findTag(sdobi, 'B540'))
    .map(({ title, lang }) => ({
      lang: lang ? language(lang.text) : publication.lang,
      text: oneLine(title),
    }))
    .filter(({ text }) => text);
  if (titles.length > 0) facts.titles = titles;
  const ipc = ipcOf(findTag(sdobi, 'B510'));
  if (ipc.length > 0) facts.ipc = ipc;

  let applicants = namesIn(sdobi, 'applicants');
  if (applicants.length === 0) applicants = namesIn(sdobi, 'owners');
  if (applicants.length > 0) facts.applicants = applicants;
  const inventors = namesIn(sdobi, 'inventors');
  if (inventors.length > 0) facts.inventors = inventors;
  const representatives = namesIn(sdobi, 'agents');
  if (representatives.length > 0) facts.representatives = representatives;

  if (publication.lang) facts.language = publication.lang;
  const states = itemsIn(sdobi, 'states').map(textOf).filter(Boolean).join(' ').trim().toUpperCase();
  if (states) facts.designatedStates = states;
  const classes = nationalClassesIn(sdobi);
  if (classes.length > 0) facts.nationalClasses = classes;
  return facts;
}

/** ST.8's ` 6G 01V   1/38   A`, or the plain `G01V 1/38`. */
const WITH_SEPARATOR = /^ *\d{0,2} ?([A-H]) *([\dO]{2}) *([A-Z]) *(\d{1,4}) *([/:]) *(\d+)/;
/** The USPTO's `G01V  138`, where the group has three columns. */
const BY_POSITION = /^ *([A-H])([\dO]{2})([A-Z])([ \d]{2}\d)()(\d+)/;

/** An IPC symbol as `G01V 1/38`, or null. Old data has letters in lower case, and the letter O for a zero. */
export function ipcSymbol(text: string): string | null {
  const upper = text.toUpperCase();
  const [, section, mainClass, subclass, group, separator, subgroup] =
    WITH_SEPARATOR.exec(upper) ?? BY_POSITION.exec(upper) ?? [];
  if (!mainClass) return null;
  return `${section}${mainClass.replaceAll('O', '0')}${subclass} ${Number(group)}${separator || '/'}${subgroup}`;
}

const ipcOf = (b510: Node | undefined): string[] =>
  (b510?.children ?? []).flatMap(({ rule, text }) => (rule.name === 'B517EP' ? [] : (ipcSymbol(text) ?? [])));
