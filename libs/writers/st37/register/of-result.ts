import type { Sink } from '../../../model/bytes/ports.ts';
import type { DocumentRecord } from '../../../model/result/format.ts';
import { Spill } from '../../../model/sort/spill.ts';
import type { Summary, Writer } from '../../writer.ts';
import { Register } from './register.ts';
import { gatherVolumes, type Plan } from './volumes.ts';

/** A result's own authority files. Records can be added while later documents are still being converted. */
export class ResultAuthority implements Summary {
  readonly #spill = new Spill();
  readonly #register = new Register(this.#spill);

  add(records: AsyncIterable<DocumentRecord[]> | DocumentRecord[][]): Promise<void> {
    return this.#register.addRecords(records);
  }

  /** Writes a text and a DTD form for each office, and returns their paths. */
  async write(sink: Sink, date: string): Promise<string[]> {
    const paths: string[] = [];
    const plan: Plan = { forms: ['txt', 'dtd'], layout: this.#register.layout, date };
    for (const { name, bytes } of await gatherVolumes(this.#register.entries(), this.#spill, plan)) {
      await sink.write(`authority/${name}`, bytes);
      paths.push(`authority/${name}`);
    }
    return paths;
  }

  close(): Promise<void> {
    return this.#spill.close();
  }
}

export const st37: Writer = { summary: () => new ResultAuthority() };
