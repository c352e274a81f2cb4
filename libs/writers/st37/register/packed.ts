// An entry as one line, for sorting and spilling. Tabs separate its values, since none holds a control character.
import type { Filing, SearchableText } from '../../../model/document/facts.ts';
import type { Entry, ExceptionCode, Priority } from '../entry.ts';

const SHARED_TEXTS = 1000;
const NO_PRIORITIES = '-';

export function pack({ office, number, kind, date, exception, application, priorities, searchable }: Entry): string {
  let line = `${office}\t${number}\t${kind}\t${date ?? ''}\t${exception ?? ''}\t`;
  line += application ? packFiling(application) : '\t\t\t';
  if (priorities?.length === 0) line += `${NO_PRIORITIES}\t`;
  if (priorities) for (const priority of priorities) line += `+${priority.sequence ?? ''}\t${packFiling(priority)}`;
  if (!searchable) return `${line}\t`;
  return `${line}\t${packList(searchable.abstract)},${packList(searchable.description)},${packList(searchable.claims)}`;
}

function packFiling({ office, number, date }: Filing): string {
  return `${office}\t${number}\t${date ?? ''}\t`;
}

/** Each language is followed by a space, so that the empty language differs from no language. */
function packList(languages: string[]): string {
  let text = '';
  for (const language of languages) text += `${language} `;
  return text;
}

/** Reads a line's values one by one, which is several times quicker than splitting it. */
export class Unpacker {
  #line = '';
  #at = 0;
  /** Few combinations of languages occur, so entries share them. */
  readonly #texts = new Map<string, SearchableText>();

  start(line: string): this {
    this.#line = line;
    this.#at = 0;
    return this;
  }

  value(): string {
    const from = this.#at;
    this.#at = this.#line.indexOf('\t', from) + 1;
    return this.#line.slice(from, this.#at - 1);
  }

  rest(): string {
    return this.#line.slice(this.#at);
  }

  /** The rest of the line, as an entry. */
  entry(line?: number): Entry {
    const office = this.value();
    const number = this.value();
    const kind = this.value();
    const date = this.value() || null;
    const exception = (this.value() || undefined) as ExceptionCode | undefined;
    const filing = this.#filing();
    let priorities: Priority[] | undefined;
    for (let mark = this.value(); mark !== ''; mark = this.value()) {
      priorities ??= [];
      if (mark === NO_PRIORITIES) continue;
      priorities.push(mark === '+' ? this.#filing() : { ...this.#filing(), sequence: mark.slice(1) });
    }
    const application = filing.office || filing.number || filing.date ? filing : undefined;
    return {
      office,
      number,
      kind,
      date,
      exception,
      application,
      priorities,
      searchable: this.#searchable(),
      line,
    };
  }

  #filing(): Filing {
    return { office: this.value(), number: this.value(), date: this.value() || null };
  }

  #searchable(): SearchableText | undefined {
    const packed = this.rest();
    const known = this.#texts.get(packed);
    if (known || !packed) return known;
    const [abstract = [], description = [], claims = []] = packed
      .split(',')
      .map((list) => list.split(' ').slice(0, -1));
    const text = { abstract, description, claims };
    if (this.#texts.size < SHARED_TEXTS) this.#texts.set(packed, text);
    return text;
  }
}
