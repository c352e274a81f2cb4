import { isoDate } from '../../model/document/date.ts';
import type { Facts, Filing, SearchableText } from '../../model/document/facts.ts';
import { addUpdates, deletesPriority } from '../../model/document/updates.ts';
import { ipcSymbol } from '../../model/publication/classes.ts';
import { child, childrenNamed, type Node, type SgmlDocument, textOf } from '../../model/text/tree.ts';
import { type Item, itemsIn, nameOf, nationalClassesIn, oneLine, prioritiesIn, titlesIn } from './items.ts';
import { language } from './language.ts';
import { applicationInFile, dateIn, findTag, type Publication } from './publication.ts';
import { updateOf } from './updates.ts';

const namesIn = (sdobi: Node | undefined, role: Item): string[] => itemsIn(sdobi, role).map(nameOf).filter(Boolean);

export function factsOf(document: SgmlDocument, publication: Publication, searchable: SearchableText): Facts {
  const sdobi = child(document.root, 'SDOBI');
  const facts: Facts = { publicationDate: isoDate(publication.date), searchable };
  const recordDate = isoDate(publication.recordDate);
  if (recordDate) facts.recordDate = recordDate;

  const update = updateOf(document, publication);
  addUpdates(facts, update);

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
  else if (deletesPriority(update)) facts.deletesPriorities = true;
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

const ipcOf = (b510: Node | undefined): string[] =>
  (b510?.children ?? []).flatMap(({ rule, text }) => (rule.name === 'B517EP' ? [] : (ipcSymbol(text) ?? [])));
