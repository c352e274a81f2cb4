// A row of a register as a document, whose text is only a bibliography.
import type { DiagnosticLog } from '../../model/diagnostics/log.ts';
import type { Document } from '../../model/document/document.ts';
import type { RawComponent, RawDocument, RegisterRow } from '../../model/document/raw-document.ts';
import { UNSTATED } from '../../model/document/stated.ts';
import type { Rule } from '../../model/text/grammar.ts';
import { ST32 } from '../../model/text/st32.ts';
import { append, child, createNode, type Node, type SgmlDocument } from '../../model/text/tree.ts';

export const FORMAT = 'register';

const add = (parent: Node, rule: Rule): Node => append(parent, createNode(rule, 0, parent));

function treeOf({ tags, unread }: RegisterRow): SgmlDocument {
  const root = createNode(ST32.rule('PATDOC'), 0, null);
  const sdobi = add(root, ST32.rule('SDOBI'));
  for (const [path, text] of tags) {
    const steps = path.split('/');
    const field = steps.reduce(
      (parent, step, at) =>
        (at < steps.length - 1 && child(parent, step)) || add(parent, ST32.rule(step.replace('+', ''))),
      sdobi,
    );
    field.text = text;
  }
  // The writer sets aside what ST.36 has no place for. The quotes keep a heading from passing for a tag.
  for (const [heading, text] of unread) add(sdobi, { ...ST32.rule('#UNKNOWN'), name: `"${heading}"` }).text = text;
  return { grammar: ST32, root, changes: [], images: [] };
}

export function readRow(
  { identity, components }: RawDocument,
  row: RegisterRow,
  log: DiagnosticLog,
): { document: Document; rejected: RawComponent[] } {
  // A column that is not read has been reported once for the whole table.
  const text = { tree: treeOf(row), report: () => {} };
  const facts = { publicationDate: null, isFromRegister: true } as const;
  return {
    document: { identity, stated: UNSTATED, text, pictures: [], facts },
    rejected: log.errors > 0 ? components : [],
  };
}
