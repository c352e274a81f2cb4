/**
 * - `group`: other elements, and no text of its own
 * - `field`: one bibliographic value
 * - `flow`: running text and the elements within it
 * - `empty`: nothing, so it has no end tag
 * - `marker`: stands anywhere, and leaves no element (BCHG, a page break)
 * - `wrapper`: its tags add no information, and are skipped
 */
type Content = 'text' | 'group' | 'field' | 'flow' | 'empty' | 'marker' | 'wrapper';

export interface Rule {
  /** Counts from 0 within a grammar, so that tables about rules can be arrays. */
  readonly id: number;
  readonly name: string;
  readonly content: Content;
  /** As the dialect states it. */
  readonly model: string;
  /** 1 at the id of each rule that may be a child. */
  accepts: Uint8Array;
  children: Rule[];
  /** The element to open when this one comes without its parent. */
  home: Rule | null;
}

/** A dialect of ST.32. Every key and value is a list of tag names. A name without an entry of its own is a field. */
export interface Dialect {
  groups: Record<string, string>;
  flows: Record<string, string>;
  /** What may stand inside a field. */
  inline: string;
  /** The fields that may hold more. */
  fields?: Record<string, string>;
  /** What may stand in any element below the root. */
  floats?: string;
  markers?: string;
  /** Elements whose start tag may be left out. */
  implied?: string;
  /** Elements in which nothing is markup but their end tag. */
  literal?: string;
  /** Elements that are empty unless their end tag follows. */
  emptyUnlessEnded?: string;
  /** SGML lets a value stand for its attribute. By element, the values of each attribute. */
  values?: Record<string, Record<string, string>>;
  empty: string;
  wrappers: string;
  /** The parent to assume, for elements that have several. */
  homes: Record<string, string>;
  /** Other spellings of a tag. */
  aliases: Record<string, string>;
  /** The language where none is stated, and the status where PATDOC's attribute means something else. */
  defaults?: { lang: string; status: string };
  /** Whether its B tags are those of ST.36's SDOBI. If not, the bibliography is always written as common elements. */
  fitsSdobi?: boolean;
}

export interface Grammar extends Pick<Dialect, 'defaults' | 'fitsSdobi'> {
  readonly rules: readonly Rule[];
  rule(name: string): Rule;
  /** Whether the dialect has the element in that list. */
  is(list: 'implied' | 'literal' | 'emptyUnlessEnded', rule: Rule): boolean;
  /** The attribute that a lone value in a start tag belongs to. */
  attributeOf(rule: Rule, value: string): string | undefined;
  /** By each upper-case name that a tag may have. */
  readonly tags: ReadonlyMap<string, Rule>;
}

export const namesIn = (list: string): string[] => list.match(/[\w-]+/g) ?? [];

const NOTHING = new Uint8Array();

export function compile(dialect: Dialect): Grammar {
  const named = new Map<string, Rule>();
  const declare = (names: string[], content: Content, model = ''): void => {
    for (const name of names) {
      if (named.has(name)) continue;
      named.set(name, { id: named.size, name, content, model, accepts: NOTHING, children: [], home: null });
    }
  };
  const rule = (name: string): Rule => {
    const found = named.get(name);
    if (!found) throw new Error(`The dialect has no element ${name}`);
    return found;
  };

  declare(['#TEXT'], 'text');
  declare(['#UNKNOWN'], 'field', `${dialect.inline} DNUM ANUM PNUM DATE CTRY KIND BNUM`);
  declare(namesIn(`BCHG ECHG ${dialect.markers ?? ''}`), 'marker');
  declare(namesIn(dialect.empty), 'empty');
  declare(namesIn(dialect.wrappers), 'wrapper');
  for (const [names, model] of Object.entries(dialect.groups)) declare(namesIn(names), 'group', model);
  for (const [names, model] of Object.entries(dialect.flows)) declare(namesIn(names), 'flow', model);
  for (const [names, model] of Object.entries(dialect.fields ?? {})) declare(namesIn(names), 'field', model);

  const members = new Map<string, Rule[]>();
  for (const { model } of named.values()) {
    if (members.has(model)) continue;
    const names = [...new Set(namesIn(model))];
    declare(names, 'field', dialect.inline);
    members.set(model, names.map(rule));
  }

  const rules = [...named.values()];
  const parents = rules.map((): Rule[] => []);
  const floats = namesIn(dialect.floats ?? '').map(rule);
  // Most rules share their model with many others.
  const tables = new Map<string, Uint8Array>();
  for (const [model, children] of members) {
    const accepts = new Uint8Array(rules.length);
    for (const { id } of model === rule('PATDOC').model ? children : children.concat(floats)) accepts[id] = 1;
    tables.set(model, accepts);
  }
  for (const parent of rules) {
    parent.children = members.get(parent.model) ?? [];
    parent.accepts = tables.get(parent.model) as Uint8Array;
    if (parent.content === 'group') for (const child of parent.children) parents[child.id]?.push(parent);
  }
  for (const child of rules) if (parents[child.id]?.length === 1) child.home = parents[child.id]?.[0] ?? null;
  for (const [names, home] of Object.entries(dialect.homes)) {
    for (const name of namesIn(names)) rule(name).home = rule(home);
  }

  const tags = new Map([...named].filter(([name]) => !name.startsWith('#')));
  for (const [alias, name] of Object.entries(dialect.aliases)) tags.set(alias, rule(name));
  const lists = {
    implied: namesIn(dialect.implied ?? ''),
    literal: namesIn(dialect.literal ?? ''),
    emptyUnlessEnded: namesIn(dialect.emptyUnlessEnded ?? ''),
  };
  const is: Grammar['is'] = (list, { name }) => lists[list].includes(name);
  const attributeOf: Grammar['attributeOf'] = ({ name }, value) =>
    Object.entries(dialect.values ?? {})
      .flatMap(([names, attributes]) => (namesIn(names).includes(name) ? Object.entries(attributes) : []))
      .find(([, values]) => namesIn(values).includes(value))?.[0];
  const { defaults, fitsSdobi } = dialect;
  return { rules, rule, is, attributeOf, defaults, fitsSdobi, tags };
}
