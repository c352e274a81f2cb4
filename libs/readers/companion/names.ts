const VALUE = String.raw`(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))`;
/** The FILE attribute of a root element names the text itself, and is skipped. */
const IN_TAG = new RegExp(String.raw`<(?!PATDOC\b|(?:EP|US)-PATENT-)[A-Z][^<>]*?\sFILE\s*=\s*${VALUE}`, 'gi');
/** A parameter entity, whose name follows a %, is part of the DTD. */
const IN_ENTITY = new RegExp(String.raw`<!ENTITY\s+([^\s%]+)\s+SYSTEM\s*${VALUE}`, 'gi');

/** The files that an SGML or XML text names, each with the entities that stand for it. */
export function filesNamedIn(text: string): Map<string, string[]> {
  const files = new Map<string, string[]>();
  const entities = new Set<string>();
  for (const [, entity = '', ...values] of text.matchAll(IN_ENTITY)) {
    const file = values.join('').trim();
    files.set(file, [...(files.get(file) ?? []), entity]);
    entities.add(entity);
  }
  for (const [, ...values] of text.matchAll(IN_TAG)) {
    const file = values.join('').trim();
    if (!entities.has(file) && !files.has(file)) files.set(file, []);
  }
  return files;
}
