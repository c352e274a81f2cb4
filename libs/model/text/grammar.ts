/**
 * - `group`: other elements, and no text of its own
 * - `field`: one bibliographic value
 * - `flow`: running text and the elements within it
 * - `empty`: nothing, so it has no end tag
 * - `marker`: stands anywhere, and leaves no element (BCHG, a page break)
 * - `wrapper`: its tags say nothing that their place does not, and are skipped
 */
type Content = 'text' | 'group' | 'field' | 'flow' | 'empty' | 'marker' | 'wrapper';

export interface Rule {
  /** Counts from 0 within a grammar, so that tables about rules can be arrays. */
  readonly id: number;
  readonly name: string;
  readonly content: Content;
  /** As the dialect states it. */
  readonly model: string;
  /** By the id of the child. */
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
  /** Its B tags are those that ST.36's SDOBI carries on. Any others can only become common elements. */
  fitsSdobi?: boolean;
}

export interface Grammar extends Pick<Dialect, 'defaults' | 'fitsSdobi'> {
  readonly rules: readonly Rule[];
  rule(name: string): Rule;
  /** Whether the dialect has the element in that list. */
  is(list: 'implied' | 'literal' | 'emptyUnlessEnded', rule: Rule): boolean;
  /** The attribute that a lone value in a start tag belongs to. */
  attributeOf(rule: Rule, value: string): string | undefined;
  /** A trie of the names, so that a tag is looked up without being copied: `next[state * NAME_CODES + code]`. */
  readonly next: Uint16Array;
  readonly ruleAt: readonly (Rule | undefined)[];
}

const NAME_CHARACTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._:';
export const LETTERS = 26;
export const NAME_CODES = NAME_CHARACTERS.length + 1;
/** The state 0 is a dead end. */
export const TRIE_ROOT = 1;

/** From 1 for each character of a name, the same in either case, letters first. */
export const NAME_CODE = Uint8Array.from(
  { length: 128 },
  (_, code) => NAME_CHARACTERS.indexOf(String.fromCharCode(code).toUpperCase()) + 1,
);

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

  const spellings = new Map([...named].filter(([name]) => !name.startsWith('#')));
  for (const [alias, name] of Object.entries(dialect.aliases)) spellings.set(alias, rule(name));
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
  return { rules, rule, is, attributeOf, defaults, fitsSdobi, ...trieOf(spellings) };
}

function trieOf(spellings: Map<string, Rule>): Pick<Grammar, 'next' | 'ruleAt'> {
  const next = new Uint16Array(([...spellings.keys()].join('').length + 2) * NAME_CODES);
  const ruleAt: (Rule | undefined)[] = [undefined, undefined];
  for (const [name, rule] of spellings) {
    let state = TRIE_ROOT;
    for (let i = 0; i < name.length; i++) {
      const edge = state * NAME_CODES + (NAME_CODE[name.charCodeAt(i)] as number);
      next[edge] ||= ruleAt.push(undefined) - 1;
      state = next[edge] as number;
    }
    ruleAt[state] = rule;
  }
  return { next: next.slice(0, ruleAt.length * NAME_CODES), ruleAt };
}
