import type { Filing } from '../../model/document/facts.ts';
import type { DocumentRecord } from '../../model/result/format.ts';
import type { XmlElement } from '../../model/xml/tree.ts';

/** Wraps content in the elements of a path, the outermost first. */
function at(path: string, content: string | XmlElement[], attributes: Record<string, string> = {}): XmlElement {
  const [name = '', ...inner] = path.split('/');
  if (inner.length > 0) return at(name, [at(inner.join('/'), content, attributes)]);
  return { name, attributes, children: typeof content === 'string' ? [content] : content, start: 0, end: 0 };
}

const filing = ({ office, number, date }: Filing): XmlElement[] => [
  at('country', office),
  at('doc-number', number),
  at('date', date?.replaceAll('-', '') ?? ''),
];

/**
 * ST.36 gives a document of page images no bibliography, but a disc's index may have stated one. This is what the
 * index entry holds of it, as common elements.
 */
export function indexedBibliography(entry: DocumentRecord): XmlElement {
  const named = (role: string, names: string[] = []): XmlElement =>
    at(
      `${role}s`,
      names.map((name) => at(`${role}/name`, name)),
    );
  const [mainClass, ...furtherClasses] = entry.nationalClasses ?? [];
  return at('bibliographic-data', [
    ...(entry.application ? [at('application-reference/document-id', filing(entry.application))] : []),
    at(
      'priority-claims',
      (entry.priorities ?? []).map((priority) => at('priority-claim', filing(priority))),
    ),
    at(
      'classifications-ipcr',
      (entry.ipc ?? []).map((symbol) => at('classification-ipcr/text', symbol)),
    ),
    at('classification-national', [
      at('main-classification', mainClass ?? ''),
      ...furtherClasses.map((symbol) => at('further-classification', symbol)),
    ]),
    ...(entry.titles ?? []).map(({ lang, text }) => at('invention-title', text, { lang })),
    at('parties', [
      named('applicant', entry.applicants),
      named('inventor', entry.inventors),
      named('agent', entry.representatives),
    ]),
    at('language-of-publication', entry.language ?? ''),
    at('designated-states', entry.designatedStates ?? ''),
  ]);
}
