// Cuts and joins the ST.36 that Unreel wrote, leaving every byte within a part as it is.
import { optionalAttr, serial } from '../../writers/st36/xml.ts';

/** The children of the root, in the order of the DTD. */
const ORDER = [
  'abstract',
  'description',
  'claims',
  'amended-claims',
  'amended-claims-statement',
  'drawings',
  'search-report-data',
  'ep-reference-list',
];

const MARKUP = /<!--[\s\S]*?-->|<\?[\s\S]*?\?>|<(\/?)([A-Za-z][\w.:-]*)[^>]*?(\/?)>/g;

export interface Section {
  name: string;
  lang: string;
  xml: string;
}

export interface Outline {
  /** All up to the end of the bibliography, and the comments that follow it. */
  head: string;
  sections: Section[];
}

export function outlineOf(xml: string): Outline {
  const starts: { name: string; lang: string; at: number }[] = [];
  // Most of a change is its bibliography, which needs no walk unless a comment may hide its end.
  const sdobiEnd = xml.indexOf('</SDOBI>');
  const from = sdobiEnd < 0 || xml.lastIndexOf('<!--', sdobiEnd) >= 0 ? 0 : sdobiEnd;
  let depth = from > 0 ? 2 : 0;
  for (const { 0: tag, 1: closes, 2: name, 3: isEmpty, index } of xml.slice(from).matchAll(MARKUP)) {
    if (!name) continue;
    if (depth === 1 && !closes && ORDER.includes(name)) {
      starts.push({ name, lang: / lang="([^"]*)"/.exec(tag)?.[1] ?? '', at: from + index });
    }
    if (!isEmpty) depth += closes ? -1 : 1;
  }
  const end = xml.lastIndexOf('</');
  const sections = starts.map(({ name, lang, at }, n) => ({
    name,
    lang,
    xml: xml.slice(at, starts[n + 1]?.at ?? end),
  }));
  return { head: xml.slice(0, starts[0]?.at ?? end), sections };
}

const valuesOf = (xml: string, pattern: RegExp): string[] =>
  Array.from(xml.matchAll(pattern), ([, value = '']) => value);

export const filesNamedIn = (xml: string): string[] => [
  ...new Set(valuesOf(xml, /<(?!ep-patent-document)[a-z][^<>]* file="([^"]*)"/g)),
];

export const renameFile = (xml: string, from: string, to: string): string =>
  xml.replace(/<[a-z][^<>]*>/g, (tag) => tag.replace(` file="${from}"`, () => ` file="${to}"`));

/** Each group of sections comes from one document. Where its ids are taken, it and its references get others. */
export function joined(head: string, groups: Section[][]): string {
  const idsIn = (xml: string): string[] => valuesOf(xml, /<[A-Za-z][^<>]* id="([^"]*)"/g);
  const taken = new Set(idsIn(head));
  const sections = groups.flatMap((group, turn) => {
    const own = group.flatMap(({ xml }) => idsIn(xml));
    const clashing = new Set(own.filter((id) => taken.has(id)));
    for (const id of own) taken.add(id);
    const renamed = (ids: string): string => ids.replace(/\S+/g, (id) => (clashing.has(id) ? `${id}-${turn + 1}` : id));
    const inTag = (tag: string): string =>
      tag.replace(/ (id|idref)="([^"]*)"/g, (_, name, ids) => ` ${name}="${renamed(ids)}"`);
    return group.map((section) =>
      clashing.size > 0 ? { ...section, xml: section.xml.replace(MARKUP, inTag) } : section,
    );
  });
  sections.sort((a, b) => ORDER.indexOf(a.name) - ORDER.indexOf(b.name));
  return `${head}${sections.map(({ xml }) => xml).join('')}</ep-patent-document>\n`;
}

/** Sets an attribute of the root. `value` needs no escaping. */
export function withAttribute(head: string, name: string, value: string): string {
  return head.replace(/<ep-patent-document [^>]*>/, (tag) => {
    const attribute = new RegExp(` ${name}="[^"]*"`);
    const stated = ` ${name}="${value}"`;
    return attribute.test(tag) ? tag.replace(attribute, stated) : tag.replace(/(?= dtd-version=)/, stated);
  });
}

/** Sets the kind or the date where ST.36's common elements repeat it. */
export const withReference = (head: string, name: 'kind' | 'date', value: string): string =>
  head.replace(/<publication-reference[\s\S]*?<\/publication-reference>/, (reference) =>
    reference.replace(new RegExp(`<${name}>[^<]*`), `<${name}>${value}`),
  );

/** Gives `head` the date and bulletin of the search report that `other` states. */
export function withSearchReport(head: string, other: string): string {
  const b880 = /(<B880[^>/]*>)([\s\S]*?)(?=<\/B880>)/;
  const stated = b880.exec(other)?.[2];
  return stated ? head.replace(b880, (_, start) => start + stated) : head;
}

/** The entries of a document of page images, by their files. */
export const pagesIn = (xml: string): Map<string, string> =>
  new Map([...xml.matchAll(/<doc-page [^>]*? file="([^"]*)"[^>]*>/g)].map(([page, file = '']) => [file, page]));

export const withOcr = (page: string, file = ''): string =>
  page.replace(/(?: ocr="[^"]*")?\/>$/, () => `${optionalAttr('ocr', file)}/>`);

/** The same root with these pages in it. */
export function withPages(xml: string, pages: string[]): string {
  const [start] = /^[\s\S]*?<ep-patent-document [^>]*>\n/.exec(xml) ?? [];
  const numbered = pages.map((page, index) => `${page.replace(/ id="[^"]*"/, ` id="page${serial(index + 1)}"`)}\n`);
  return `${start}${numbered.join('')}</ep-patent-document>\n`;
}
