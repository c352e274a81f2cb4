import { type Identity, identityOf } from '../../model/document/identity.ts';

/** Patterns for a value in its two places: an attribute of PATDOC, and the first text within its B tag. */
const statedAs = (attribute: string, tag: string): [RegExp, RegExp] => [
  new RegExp(`[\\s\\x85"']${attribute}[\\s\\x85]*=[\\s\\x85]*(?:"([^"]*)"|'([^']*)'|([^\\s\\x85"']+))`, 'i'),
  new RegExp(`<${tag}(?:\\s[^<>]*)?>(?:[\\s\\x85]*<(?:DNUM|DATE|PDAT|BCHG[^<>]*)>)*[\\s\\x85]*([^<\\r\\n\\x85]*)`, 'i'),
];

const OFFICE = statedAs('CY', 'B190');
const NUMBER = statedAs('DNUM', 'B110');
const KIND = statedAs('KIND', 'B130');

/** Reads a document's identity from its first few thousand characters, without parsing. Missing parts are empty. */
export function identify(head: string): Identity {
  const startTag = /<PATDOC[^<>]*/i.exec(head)?.[0] ?? '';
  const find = ([attribute, tag]: [RegExp, RegExp]): string => {
    const stated = attribute.exec(startTag);
    return (stated?.[1] ?? stated?.[2] ?? stated?.[3])?.trim() || (tag.exec(head)?.[1]?.trim() ?? '');
  };
  return identityOf(find(OFFICE), find(NUMBER), find(KIND));
}
