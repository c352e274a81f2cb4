// Reads enough of an SGML DTD to list what it declares, and to generate random documents that follow it.
import { readFileSync } from 'node:fs';

interface Model {
  name?: string;
  children: Model[];
  isChoice: boolean;
  count: string;
}

interface Declared {
  /** Null for EMPTY. */
  model: Model | null;
  mayOmitEnd: boolean;
  excluded: string[];
  /** Each attribute's values, or its type. */
  attributes: Map<string, string[]>;
}

const namesOf = (group: string) => group.toUpperCase().match(/[#\w-]+/g) ?? [];

function modelOf(tokens: string[]): Model {
  const first = tokens.shift();
  const model: Model = { name: first === '(' ? undefined : first, children: [], isChoice: false, count: '' };
  for (let next = first; !model.name && next !== ')'; next = tokens.shift()) {
    model.isChoice ||= next === '|';
    model.children.push(modelOf(tokens));
  }
  if (/^[?*+]$/.test(tokens[0] ?? '')) model.count = tokens.shift();
  return model;
}

export function readDtd(path: string): Map<string, Declared> {
  let text = readFileSync(path, 'latin1')
    .replace(/<!--.*?-->/gs, '')
    .replace(/--.*?--/gs, '');
  const entities = new Map(
    [...text.matchAll(/<!ENTITY\s+%\s+(\S+)\s+"([^"]*)"/g)].map(([, name, value]) => [name, value]),
  );
  for (let pass = 0; pass < 5; pass++)
    text = text.replace(/%([\w.]+);?/g, (whole, name) => entities.get(name) ?? whole);
  const elements = new Map<string, Declared>();
  for (const [, names, end, rest] of text.matchAll(/<!ELEMENT\s+(\(.*?\)|\S+)\s+(?:[-O]\s+([-O])\s)?([^>]*)>/gis)) {
    const tokens = rest
      .toUpperCase()
      .replace(/\s[-+]\(.*/s, '')
      .replace(/^\s*CDATA/, '#PCDATA')
      .match(/[#\w-]+|[()|,&?*+]/g);
    const excluded = namesOf(/\s-\((.*?)\)/s.exec(rest)?.[1] ?? '');
    const model = tokens[0] === 'EMPTY' ? null : modelOf(tokens);
    for (const name of namesOf(names)) {
      elements.set(name, { model, mayOmitEnd: /o/i.test(end ?? ''), excluded, attributes: new Map() });
    }
  }
  for (const [, names, list] of text.matchAll(/<!ATTLIST\s+(\(.*?\)|\S+)([^>]*)>/gis)) {
    for (const [, name, type] of list.matchAll(/([\w-]+)\s+(\(.*?\)|\w+)\s*(?:#FIXED\s+)?(?:#\w+|"[^"]*")/gs)) {
      for (const element of namesOf(names)) elements.get(element)?.attributes.set(name.toUpperCase(), namesOf(type));
    }
  }
  return elements;
}

/** A document that follows the content models, with no word or number twice. `floats` may appear in any text. */
export function randomDocument(dtd: Map<string, Declared>, seed: number, floats: string[] = []): string {
  let [state, words, tags] = [seed * 7919 + 1, 0, 0];
  const draw = (below: number) => {
    state = (state * 48271) % 2147483647;
    return (state >> 4) % below;
  };
  const pick = <T>(items: T[]) => items[draw(items.length)];
  const word = () => {
    const letters = String(++words).replace(/\d/g, (digit) => 'aehklmnpst'[digit]);
    return pick([` x${letters} `, ` ${70000 + words} `, ` x${letters}x`, ` é${letters}µ `]) + pick(['', ' ']);
  };

  function content(model: Model, depth: number, excluded: string[]): string {
    const isLargeEnough = depth > 11 || tags > 500;
    const most = isLargeEnough ? 0 : draw(depth < 4 ? 4 : 3);
    const times = { '': 1, '?': Math.min(1, most), '*': most, '+': Math.max(1, most) }[model.count];
    return Array.from({ length: times }, () => {
      if (model.name === '#PCDATA') return word();
      if (model.name) return excluded.includes(model.name) ? '' : element(model.name, depth + 1, excluded);
      const isMixed = model.isChoice && model.children.some(({ name }) => name === '#PCDATA' || name === 'PDAT');
      if (isMixed && (isLargeEnough || draw(3) === 0))
        return content(
          model.children.find(({ name }) => /^#?P/.test(name ?? '')),
          depth,
          excluded,
        );
      if (isMixed && model.count && floats.length > 0 && draw(8) === 0)
        return element(pick(floats), depth + 1, excluded);
      return (model.isChoice ? [pick(model.children)] : model.children)
        .map((child) => content(child, depth, excluded))
        .join('');
    }).join('');
  }

  function element(name: string, depth: number, excluded: string[]): string {
    const declared = dtd.get(name);
    if (!declared || depth > 30) return '';
    tags++;
    const attributes = [...declared.attributes]
      .filter(([key]) => depth > 0 && key !== 'LA' && draw(2) === 0)
      .map(([key, values]) => ` ${key}="${values.length > 1 ? pick(values) : 1 + draw(4)}"`);
    const start = `<${name}${attributes.join('')}>`;
    if (!declared.model) return start;
    return `${start}${content(declared.model, depth, [...excluded, ...declared.excluded])}</${name}>`;
  }

  // Each sub-document gets its share of the tags.
  const others = [...dtd.keys()].filter((name) => /^SDO(?!C$)/.test(name) && name !== 'SDOBI');
  const subdocuments = ['SDOBI', ...others].map((name) => {
    tags = 0;
    return element(name, 1, []);
  });
  return `<PATDOC>${subdocuments.join('')}</PATDOC>`;
}
