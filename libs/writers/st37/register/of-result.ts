// The authority files that a result or a collection has of its own documents.
import type { Sink } from '../../../model/bytes/ports.ts';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { Spill } from '../../../model/sort/spill.ts';
import type { Summary, Writer } from '../../writer.ts';
import { type Coverage, type Definition, emptyNotes, type Notes } from '../definition.ts';
import { FORMS, type Form } from '../forms.ts';
import { definitionName, fileStem } from '../names.ts';
import { definitionText } from '../write-definition.ts';
import type { FormWriter } from '../writer.ts';
import { generateFiles, type Plan } from './generate.ts';
import { Register } from './register.ts';

const OWN_FORMS: Form[] = ['txt', 'dtd'];

/** Nothing shows that the documents are all that the office has published, which is what `full` would claim. */
function ownNotes(): Notes {
  const comment = 'This file lists the documents that were converted, and not all that the office has published.';
  return { ...emptyNotes('incremental'), comments: new Set([comment]) };
}

/** One of an office's files: the head, then each entry, then the tail. The definition file has no entries. */
export interface AuthorityFile {
  name: string;
  head: string;
  entry?: FormWriter['entry'];
  tail: string;
}

/** For a caller that has counted and sorted the entries itself: the text form, the DTD form and the definition. */
export function authorityFiles(office: string, date: string, coverage: Coverage): AuthorityFile[] {
  const definition = { ...ownNotes(), office, date, coverage };
  const lists = OWN_FORMS.map((form) => {
    const { extension, head, entry, tail } = FORMS[form];
    return { name: `${fileStem(office, date)}.${extension}`, head: head(definition), entry, tail };
  });
  return [...lists, definitionFile(definition)];
}

function definitionFile(definition: Definition): AuthorityFile {
  const { office, date } = definition;
  const head = definitionText(definition, [{ name: `${fileStem(office, date)}.txt`, definition }]);
  return { name: definitionName(office, date), head, tail: '' };
}

/** Records can be added while later documents are still being converted. */
export class ResultAuthority implements Summary {
  readonly #spill = new Spill();
  readonly #register = new Register(this.#spill);

  add(records: AsyncIterable<DocumentRecord[]> | DocumentRecord[][]): Promise<void> {
    return this.#register.addRecords(records);
  }

  /** Writes each office's files, and returns the paths of those that have entries. */
  async write(sink: Sink, date: string): Promise<string[]> {
    const plan: Plan = { forms: OWN_FORMS, layout: this.#register.layout, notes: ownNotes, date };
    const generated = await generateFiles(this.#register.entries(), this.#spill, plan);
    for (const { name, bytes } of generated) await sink.write(`authority/${name}`, bytes);
    for (const definition of new Set(generated.map((file) => file.definition))) {
      const { name, head } = definitionFile(definition);
      await sink.write(`authority/${name}`, Buffer.from(head));
    }
    return generated.map(({ name }) => `authority/${name}`);
  }

  close(): Promise<void> {
    return this.#spill.close();
  }
}

export const st37: Writer = { summary: () => new ResultAuthority() };
