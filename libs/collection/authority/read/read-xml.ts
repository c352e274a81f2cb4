// Both XML forms (Annexes III and IV), of any version. Namespaces and unknown elements are passed over.
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import type { Filing } from '../../../model/document/facts.ts';
import { UPDATES } from '../../../writers/st37/definition.ts';
import { type Entry, KIND, oneLine } from '../../../writers/st37/entry.ts';
import { invalid } from './errors.ts';
import type { Reading } from './values.ts';

const DEEPEST = 32;
const MOST_COMMENTS = 100;
const NAMES_REMEMBERED = 200;
/** The most characters in one entry, in the definition, or between two of them. */
const LONGEST_ITEM = 1_000_000;

/** What each element is, by its name in lower case and without hyphens: the DTD's name, then the schema's. */
const ROLES = {
  entry: ['authorityfileentry'],
  definition: ['authorityfiledefinition'],
  publication: ['publicationreference', 'patentpublicationidentification'],
  application: ['applicationreference', 'applicationidentification'],
  priority: ['priorityclaim', 'priorityapplicationidentification'],
  abstract: ['searchableabstractcode'],
  description: ['searchabledescriptioncode'],
  claims: ['searchableclaimscode'],
  language: ['searchablelanguagecode'],
  notSearchable: ['notsearchablecode'],
  office: ['country', 'ipofficecode'],
  number: ['docnumber', 'publicationnumber', 'applicationnumbertext', 'st13applicationnumber'],
  kind: ['kind', 'patentdocumentkindcode'],
  date: ['date', 'publicationdate', 'filingdate'],
  exception: ['exceptioncode'],
  exceptionMeaning: ['exceptioncodedescription', 'exceptioncodedescriptiontext'],
  kindMeaning: ['documentkindcodedescription', 'patentdocumentkindcodedescriptiontext'],
  comment: ['commenttext'],
};

type Role = keyof typeof ROLES;
type Reference = Record<'office' | 'number' | 'kind' | 'date', string>;

/** An entry, as far as it has been read. */
interface Draft {
  entry?: Entry;
  exception?: Entry['exception'];
  application?: Filing;
  priorities?: Filing[];
  searchable?: Entry['searchable'];
}

export async function* readXml(chunks: AsyncIterable<string>, reading: Reading): AsyncGenerator<Entry[]> {
  const parser = new SaxesParser();
  const builder = new Builder(reading);
  let itemStart = 0;
  let linesSkipped = 0;
  let begun = false;
  const line = (): number => parser.line + linesSkipped;
  parser.on('opentag', (tag) => {
    reading.line = line();
    builder.open(tag);
  });
  parser.on('text', (text) => builder.addText(text));
  parser.on('cdata', (text) => builder.addText(text));
  parser.on('closetag', () => {
    if (builder.close() === 'entry') itemStart = parser.position;
  });
  parser.on('error', ({ message }) => {
    throw invalid(
      line(),
      `the XML is not well formed: ${oneLine(message.replace(/^\d+:\d+: |\.$/g, '')).slice(0, 200)}`,
    );
  });

  for await (const chunk of chunks) {
    // XML allows nothing before its declaration nor a DOS end mark, but editors and transfers add them.
    const text: string = (begun ? chunk : chunk.trimStart()).replace(/\cZ/g, '');
    if (!begun) linesSkipped += chunk.slice(0, chunk.search(/\S|$/)).split('\n').length - 1;
    begun ||= text !== '';
    parser.write(text);
    if (parser.position - itemStart > LONGEST_ITEM) {
      throw invalid(line(), `an entry or the definition is longer than ${LONGEST_ITEM} characters`);
    }
    yield builder.entries.splice(0);
  }
  parser.close();
}

class Builder {
  readonly entries: Entry[] = [];
  readonly #reading: Reading;
  /** By the name as it is written, which saves taking it apart each time. */
  readonly #roles = new Map<string, Role | null>();
  readonly #open: (Role | null)[] = [];
  #text = '';
  #draft: Draft = {};
  #reference = emptyReference();
  #languages: string[] = [];

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  open({ name, attributes }: SaxesTagPlain): void {
    const role = this.#roleOf(name);
    if (this.#open.push(role) > DEEPEST) throw invalid(this.#reading.line, `elements are nested over ${DEEPEST} deep`);
    this.#text = '';
    if (role === 'entry') this.#draft = {};
    if (role === 'publication' || role === 'application' || role === 'priority') this.#reference = emptyReference();
    if (role === 'notSearchable') this.#text = attributes.code ?? '';
    if (role === 'definition') {
      const stated = Object.entries(attributes).find(([key]) => /(?:update|backup).*category/i.test(key))?.[1];
      this.#reading.notes.update = UPDATES.find((update) => update === stated?.trim().toLowerCase()) ?? 'full';
    }
  }

  addText(text: string): void {
    this.#text += text;
  }

  close(): Role | null | undefined {
    const role = this.#open.pop();
    if (role) this.#take(role, this.#text.trim());
    this.#text = '';
    return role;
  }

  #take(role: Role, text: string): void {
    const reading = this.#reading;
    const draft = this.#draft;
    const { office, number, kind, date } = this.#reference;
    switch (role) {
      case 'office':
      case 'number':
      case 'kind':
      case 'date':
        this.#reference[role] = text;
        break;
      case 'publication': {
        const code = reading.office(office);
        draft.entry = {
          office: code,
          number: reading.number(number, code),
          kind: reading.kind(kind),
          date: reading.date(date),
        };
        break;
      }
      case 'exception':
        draft.exception = reading.exception(text);
        break;
      case 'application':
        if (number) draft.application = reading.filing(office, number, date);
        break;
      case 'priority':
        draft.priorities ??= [];
        draft.priorities.push(reading.filing(office, number, date));
        break;
      case 'language':
      case 'notSearchable':
        this.#languages.push(text || (role === 'language' ? 'U' : 'N'));
        break;
      case 'abstract':
      case 'description':
      case 'claims':
        draft.searchable ??= { abstract: [''], description: [''], claims: [''] };
        draft.searchable[role] = reading.languages(this.#languages.splice(0));
        break;
      case 'entry': {
        const { entry, exception, application, priorities, searchable } = draft;
        if (!entry) throw invalid(reading.line, 'the entry does not identify a publication');
        this.entries.push({ ...entry, exception, application, priorities, searchable });
        break;
      }
      case 'exceptionMeaning':
        if (draft.exception && text) reading.notes.exceptions.set(draft.exception, oneLine(text));
        break;
      case 'kindMeaning':
        if (kind && text && KIND.test(kind)) reading.notes.kinds.set(kind, oneLine(text));
        break;
      case 'comment':
        if (text && reading.notes.comments.size < MOST_COMMENTS) reading.notes.comments.add(oneLine(text));
        break;
    }
  }

  #roleOf(name: string): Role | null {
    let role = this.#roles.get(name);
    if (role === undefined) {
      const plain = name
        .slice(name.indexOf(':') + 1)
        .toLowerCase()
        .replaceAll('-', '');
      role = (Object.keys(ROLES) as Role[]).find((key) => ROLES[key].includes(plain)) ?? null;
      if (this.#roles.size < NAMES_REMEMBERED) this.#roles.set(name, role);
    }
    return role;
  }
}

function emptyReference(): Reference {
  return { office: '', number: '', kind: '', date: '' };
}
