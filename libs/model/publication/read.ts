// Makes a `Publication` of a document's index entry and its ST.36.
import type { Filing } from '../document/facts.ts';
import type { DocumentRecord } from '../result/format.ts';
import { hasText, select, type XmlElement } from '../xml/tree.ts';
import { bibliographyOf, languageOf } from './bibliography.ts';
import { dependenciesOf } from './claims.ts';
import { keyOf } from './number.ts';
import type { Party, Publication } from './schema.ts';
import { textOf } from './text.ts';

/** The abstracts, descriptions and sets of claims that hold text. One may be nothing but page images. */
export const textSections = (root: XmlElement | undefined): XmlElement[] =>
  select(root, 'abstract|description|claims').filter(hasText);

const textsIn = (section: XmlElement): string[] =>
  section.name.endsWith('claims') ? select(section, 'claim').map(textOf) : [textOf(section)];

type Texts = Pick<
  Publication,
  'abstract' | 'description' | 'claims' | 'dependencies' | 'otherTexts' | 'textSource' | 'ocr'
>;

/** For each kind of section, the office's text outranks what OCR found. */
function textsOf({ ocr }: DocumentRecord, root: XmlElement | undefined, ocrRoot: XmlElement | undefined): Texts {
  const own = textSections(root);
  const recognised = textSections(ocrRoot).filter(({ name }) => !own.some((section) => section.name === name));
  const sections = [...own, ...recognised];
  // Without a file of its own, the OCR text is that of the XML itself.
  const isOcr = ocr !== undefined && (ocrRoot ? recognised : own).length > 0;
  const language = (section: XmlElement): string => languageOf(section) || languageOf(root);
  const main = ['abstract', 'description', 'claims'].map((wanted) => {
    const all = sections.filter(({ name }) => name === wanted);
    return all.find((section) => language(section) === (languageOf(root) || languageOf(ocrRoot))) ?? all[0];
  });
  const [abstract, description, claims] = main;
  const claimTexts = claims ? textsIn(claims) : [];
  return {
    abstract: abstract ? textOf(abstract) : null,
    description: description ? textOf(description) : null,
    claims: claimTexts,
    dependencies: dependenciesOf(select(claims, 'claim'), claimTexts),
    otherTexts: [...sections, ...select(root, 'amended-claims').filter(hasText)]
      .filter((section) => !main.includes(section))
      .flatMap((section) => textsIn(section).map((text) => ({ section: section.name, lang: language(section), text }))),
    textSource: isOcr ? 'ocr' : sections.length > 0 ? 'office' : null,
    ocr: isOcr ? { engine: ocr.engine, confidence: ocr.confidence } : null,
  };
}

const UNKNOWN_DETAILS = { city: null, state: null, country: null, firstName: null, lastName: null };

const partiesNamed = (names: string[] = []): Party[] => names.map((name) => ({ name, ...UNKNOWN_DETAILS }));
const filing = ({ office, number, date }: Filing): Filing => ({ office, number, date });
const orElse = <Item>(found: Item[], otherwise: Item[] = []): Item[] => (found.length > 0 ? found : otherwise);

/**
 * `root` is undefined where the document has no XML, as after a deletion, and `ocrRoot` is that of its `.ocr.xml`.
 * The index entry says what the publication is
 * and how it stands, and supplies what the XML lacks: a disc's index has titles and names for mere page images.
 */
export function publicationOf(entry: DocumentRecord, root?: XmlElement, ocrRoot?: XmlElement): Publication {
  const { id, office, number, kind, status, form } = entry;
  const read = bibliographyOf(root, office);
  return {
    id,
    office,
    number,
    kind,
    key: keyOf({ office, number, kind, date: entry.publicationDate }),
    publicationDate: entry.publicationDate ?? null,
    recordDate: entry.recordDate ?? null,
    language: read.language,
    status,
    form,
    exception: entry.exception ?? null,
    titles: entry.titles?.map(({ lang, text }) => ({ lang, text })) ?? read.titles,
    applicants: orElse(read.applicants, partiesNamed(entry.applicants)),
    inventors: orElse(read.inventors, partiesNamed(entry.inventors)),
    owners: read.owners,
    agents: orElse(read.agents, partiesNamed(entry.representatives)),
    ipc: orElse(read.ipc, entry.ipc),
    cpc: read.cpc,
    locarno: read.locarno,
    nationalClasses: orElse(read.nationalClasses, entry.nationalClasses),
    application: entry.application ? filing(entry.application) : read.application,
    priorities: entry.priorities?.map(filing) ?? read.priorities,
    related: read.related,
    pct: read.pct,
    designatedStates: orElse(read.designatedStates, entry.designatedStates?.split(' ')),
    citations: read.citations,
    ...textsOf(entry, root, ocrRoot),
    files: entry.files.map(({ path, bytes, sha256 }) => ({ path, bytes, sha256 })),
    medium: entry.source.input,
  };
}
