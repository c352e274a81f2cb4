import { child, childrenNamed, hasText, isBlankText, type Node, textOf } from '../../../model/text/tree.ts';
import { Flow } from '../flow.ts';
import { prioritiesIn, titlesIn } from '../items.ts';
import { element, escapeText, optionalAttr, serial, textElement } from '../xml.ts';
import { bareClasses } from './classes.ts';
import { documentIdElement, type FieldReader, type Write } from './reader.ts';

export const publication: Write = (reader, b100, name) => {
  const { office, number, kind, date } = reader.publication;
  // A tag whose value differs, if only by its padding, stays unread, so that it is kept as closing text.
  for (const [tag, value] of Object.entries({ B190: office, B110: number, B130: kind, B140: date })) {
    if (textOf(child(b100, tag)).trim() === value) reader.text(b100, tag);
  }
  return element(name, documentIdElement({ country: office, number, kind, date }));
};

export const application: Write = (reader, b200, name) => {
  const country = reader.publication.register;
  return element(
    name,
    documentIdElement({ country, number: reader.text(b200, 'B210'), date: reader.text(b200, 'B220', 'DATE') }),
  );
};

const REGIONAL_OFFICES = new Set(['AP', 'BX', 'EA', 'EM', 'EP', 'GC', 'OA']);

export const priorities: Write = (reader, b300, name) =>
  prioritiesIn(b300)
    .map(({ office, number, date }) => {
      const country = reader.text(office);
      const kind = country === 'WO' ? 'international' : REGIONAL_OFFICES.has(country) ? 'regional' : 'national';
      const content = reader.optional('doc-number', number) + reader.required('date', date);
      const attributes = ` sequence="${++reader.priorities}" kind="${kind}"`;
      return element(name, textElement('country', country) + content, attributes);
    })
    .join('\n');

/** A field with the highlights in it, where the DTD takes them. */
function highlighted(reader: FieldReader, field: Node): string {
  const text = reader.text(field);
  const isPlain = field.children.every(({ rule }) => rule.content === 'text' || rule.name === 'BR');
  if (isPlain) return escapeText(text);
  const flow = new Flow(new Map());
  const content = flow.content(field.children, 'invention-title');
  return flow.pointers
    .resolve(content + flow.writePostponed((_, note) => ` [${flow.content(note, 'invention-title')}]`))
    .join('');
}

export const titles: Write = (reader, b540, name) =>
  titlesIn(b540)
    .map(({ title, lang }) =>
      element(name, highlighted(reader, title), optionalAttr('lang', reader.language(lang) || reader.publication.lang)),
    )
    .join('\n');

/** The document that DNUM, DATE, CTRY and KIND describe. Without CTRY it is of the given office. */
function described(reader: FieldReader, node: Node | undefined, office: string, name = ''): string {
  const dnum = child(node, 'DNUM');
  return documentIdElement({
    country: reader.text(node, 'CTRY') || (node?.rule.name === 'B561' && child(node, 'CTRY') ? '' : office),
    number:
      dnum?.children.length && !dnum.text ? reader.text(dnum, 'ANUM') || reader.text(dnum, 'PNUM') : reader.text(dnum),
    kind: reader.text(node, 'KIND'),
    name,
    date: reader.text(node, 'DATE'),
  });
}

const CITED_BY = { 'CITED-BY-EXAMINER': 'cited by examiner', 'CITED-BY-OTHER': 'cited by other' };

/** Whether a cited patent has its parts tagged, each once and with no words between them. */
function isTagged({ rule, children }: Node): boolean {
  if (rule.content === 'group') return true;
  const names = children.filter((part) => !isBlankText(part) && part.rule.name !== 'REL').map((part) => part.rule.name);
  const fits = names.every((name) => /^(DNUM|DATE|CTRY|KIND|SNM|PIC|PNC)$/.test(name));
  const isBare = children.every((part) => part.rule.name !== 'DNUM' || part.children.length === 0);
  return fits && isBare && names.includes('DNUM') && new Set(names).size === names.length;
}

/** B563 gives a citation its category, and each B564 the claims that it bears on. */
function relevance(reader: FieldReader, node: Node): string {
  const category = reader.beside(node, 1, 'B563');
  let xml = reader.optional('category', category);
  for (let distance = category ? 2 : 1; reader.beside(node, distance, 'B564'); distance++) {
    xml += reader.optional('rel-claims', reader.beside(node, distance, 'B564'));
  }
  return xml;
}

export const citation: Write = (reader, node, name, sequence) => {
  const prose = child(node, 'NCIT');
  const hasParts = node.rule.name === 'B561' && isTagged(node);
  let cited: string;
  if (hasParts) {
    if (node.rule.content === 'field') reader.text(node);
    const passages = childrenNamed(node, 'REL').map((rel) => element('rel-passage', reader.required('passage', rel)));
    const party = reader.text(node, 'SNM') || reader.text(node, 'ONM');
    cited = described(reader, node, reader.publication.office, party) + passages.join('');
  } else if (node.rule.content === 'field') cited = reader.required('text', node);
  else cited = element('othercit', prose ? highlighted(reader, prose) : '');
  const categories = Object.entries(CITED_BY).map(([tag, words]) => {
    reader.text(node, tag);
    return child(node, tag) ? textElement('category', words) : '';
  });
  return element(
    name,
    element(node.rule.name === 'B561' ? 'patcit' : 'nplcit', cited, ` num="${serial(sequence)}"`) +
      categories.join('') +
      relevance(reader, node) +
      bareClasses(reader, 'classification-ipc', childrenNamed(node, 'PIC')) +
      bareClasses(reader, 'classification-national', childrenNamed(node, 'PNC')),
  );
};

/** One element for each parent or child. The side that the source does not describe is this application. */
export const relation: Write = (reader, node, name) => {
  const { office } = reader.publication;
  const group = child(node, 'PARENT');
  const own = documentIdElement({ country: office, number: textOf(reader.all('B210')[0]).trim() });
  const [parents = [], children = []] = ['PDOC', 'CDOC'].map((tag) => childrenNamed(group, tag).filter(hasText));
  const parentStatus = (): string => {
    const grant = child(group, 'PPUB');
    const status = reader.optional('parent-status', group, 'PSTA');
    return status + (grant ? element('parent-grant-document', described(reader, grant, office)) : '');
  };
  return Array.from({ length: Math.max(parents.length, children.length) }, (_, i) => {
    const [parent, offspring] = [parents[i], children[i]].map((side) => (side ? described(reader, side, office) : own));
    const content =
      element('parent-doc', parent + (i === 0 ? parentStatus() : '')) + element('child-doc', offspring ?? '');
    return element(name, element('relation', content));
  }).join('');
};

export const domesticDocument: Write = (reader, node, name) =>
  child(node, 'DNUM') ? element(name, described(reader, node, reader.publication.office)) : '';

export const gazette = (reader: FieldReader, node: Node | undefined): string =>
  element('gazette-reference', reader.required('gazette-num', node, 'BNUM') + reader.required('date', node, 'DATE'));

export const pctFiling: Write = (reader, b861, name) => {
  const entry = reader.optional('date', reader.all('B864US')[0], 'DATE');
  return hasText(b861) || entry
    ? element(name, described(reader, b861, 'WO') + (entry && element('us-371c124-date', entry)))
    : '';
};

export const pctPublication: Write = (reader, b871, name) =>
  hasText(b871)
    ? element(name, described(reader, b871, 'WO') + (child(b871, 'BNUM') ? gazette(reader, b871) : ''))
    : '';
