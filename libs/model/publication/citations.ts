import { descendants, first, isElement, select, type XmlElement } from '../xml/tree.ts';
import { distinct } from './classes.ts';
import { parsePrintedNumber } from './number.ts';
import { documentIn, NO_REFERENCE, referenceOf } from './references.ts';
import type { Citation, Reference } from './schema.ts';
import { lineOf, valueAt } from './text.ts';

/** The USPTO puts these where ST.36 has a search report's category. */
const CITED_BY: Record<string, Citation['citedBy']> = {
  'cited by examiner': 'examiner',
  'cited by applicant': 'applicant',
  'cited by third party': 'third-party',
  'cited by other': 'other',
};

/** Elements that hold running text, where the others hold a value or further elements. */
const PROSE = new Set(['text', 'othercit', 'atl', 'book-title']);

/** A citation's values as a front page prints them. A date loses the zeros of a day that is not known. */
function printed(element: XmlElement): string {
  const parts = element.children.filter(isElement);
  if (parts.length > 0 && !PROSE.has(element.name)) return parts.map(printed).filter(Boolean).join(' ');
  const text = lineOf(element);
  return element.name === 'date' ? text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').replace(/(-00)+$/, '') : text;
}

/** What may follow the number in a citation: a name in parentheses, or passages between asterisks. */
const AFTER_NUMBER = /\s+(?:\((?![A-Z]\d?\))|\*).*/;

function patentIn(cited: XmlElement): Reference {
  const id = first(cited, 'document-id');
  if (id) return documentIn(id);
  for (const text of [cited.attributes.dnum, valueAt(cited, 'text') || lineOf(cited)]) {
    const parsed = parsePrintedNumber(text?.replace(AFTER_NUMBER, '') ?? '');
    if (parsed?.office) return referenceOf(parsed);
  }
  return NO_REFERENCE;
}

function citationOf(cited: XmlElement, categories: XmlElement[]): Citation {
  const isPatent = cited.name === 'B561' || cited.name === 'patcit';
  const stated = categories.map(lineOf);
  const citedBy = stated.map((words) => CITED_BY[words.toLowerCase()]);
  return {
    type: isPatent ? 'patent' : 'other',
    text: valueAt(cited, 'text') || printed(cited),
    ...(isPatent ? patentIn(cited) : NO_REFERENCE),
    citedBy: citedBy.find(Boolean) ?? null,
    category: distinct(stated.filter((_, index) => !citedBy[index])).join(',') || null,
  };
}

const inCommonElements = (citation: XmlElement): Citation[] =>
  select(citation, 'patcit|nplcit').map((cited) =>
    citationOf(cited, select(citation, 'category', '*/rel-passage/category', 'rel-passage/category')),
  );

/** B563 gives the category of the citation before it. */
function inSdobi(tags: XmlElement[]): Citation[] {
  const cited: [XmlElement, XmlElement[]][] = [];
  for (const tag of tags) {
    if (tag.name === 'B563') cited.at(-1)?.[1].push(tag);
    else cited.push([tag, []]);
  }
  return cited.map(([tag, categories]) => citationOf(tag, categories));
}

/** Those of the front page, and then those that only the search report has. */
export function citationsIn(root: XmlElement | undefined, bibliography: XmlElement | undefined): Citation[] {
  const citations = [
    ...inSdobi(select(bibliography, 'B500/B560/B561|B562|B563')),
    ...select(bibliography, 'references-cited|us-references-cited/citation|us-citation').flatMap(inCommonElements),
  ];
  const onFrontPage = new Map(citations.map((citation) => [citation.key ?? citation.text, citation]));
  const inReports = select(root, 'search-report-data').flatMap((report) =>
    descendants(report, ({ name }) => name === 'citation').flatMap(inCommonElements),
  );
  for (const found of inReports) {
    const listed = onFrontPage.get(found.key ?? found.text);
    if (!listed) citations.push(found);
    Object.assign(listed ?? found, {
      citedBy: listed?.citedBy ?? 'examiner',
      category: listed?.category ?? found.category,
    });
  }
  return citations;
}
