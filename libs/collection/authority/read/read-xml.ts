// Reads both XML forms (Annexes III and IV), of any version. Namespaces are ignored, and whatever is not read gets a
// remark.
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import type { Filing } from '../../../model/document/facts.ts';
import { type Entry, oneLine, type Priority } from '../../../writers/st37/entry.ts';
import { invalid } from './errors.ts';
import type { Reading } from './values.ts';
import { XmlDefinition } from './xml-definition.ts';

const MAX_DEPTH = 32;
const MAX_CACHED_NAMES = 200;
/** The most characters in one entry, in the definition, or between two of them. */
const MAX_ITEM_LENGTH = 1_000_000;

/** What each element is, by its name in lower case and without hyphens: the DTD's name, then the schema's. */
const ROLES = {
  entry: ['authorityfileentry'],
  definition: ['authorityfiledefinition'],
  root: ['authorityfile', 'patentauthorityfile'],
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
};

/** Attributes that say nothing of the publications, or are read where their elements are. */
const NO_CELL = /^(?:xmlns|xsi:|(?:\w+:)?id$)/;

type Role = keyof typeof ROLES;
type Reference = Record<'office' | 'number' | 'kind' | 'date', string>;

/** An entry, as far as it has been read. */
interface Draft {
  line: number;
  publication?: Reference;
  exception?: Entry['exception'];
  application?: Filing;
  priorities?: Priority[];
  searchable?: Entry['searchable'];
}

export async function* readXml(
  bytes: AsyncIterable<Uint8Array>,
  encoding: string,
  reading: Reading,
): AsyncGenerator<Entry[]> {
  // No spreadsheet has touched these numbers, so a final `.0` is no decimal.
  reading.file.hasCheckDigits = true;
  const decoder = new TextDecoder(encoding);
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

  for await (const piece of bytes) {
    const chunk = decoder.decode(piece, { stream: true });
    // XML allows nothing before its declaration nor a DOS end mark, but editors and transfers add them.
    const text: string = (begun ? chunk : chunk.trimStart()).replace(/\cZ/g, '');
    if (!begun) linesSkipped += chunk.slice(0, chunk.search(/\S|$/)).split('\n').length - 1;
    begun ||= text !== '';
    parser.write(text);
    if (parser.position - itemStart > MAX_ITEM_LENGTH) {
      throw invalid(line(), `an entry or the definition is longer than ${MAX_ITEM_LENGTH} characters`);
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
  readonly #names: string[] = [];
  #text = '';
  #definition?: XmlDefinition;
  #draft?: Draft;
  #reference?: Reference;
  #sequence?: string;
  #languages: string[] = [];

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  open({ name, attributes }: SaxesTagPlain): void {
    const reading = this.#reading;
    const role = this.#roleOf(name);
    this.#unread(this.#text.trim());
    this.#text = '';
    this.#names.push(name);
    if (this.#open.push(role) > MAX_DEPTH) throw invalid(reading.line, `elements are nested over ${MAX_DEPTH} deep`);
    if (role === 'definition') this.#definition = new XmlDefinition(reading);
    if (role === 'entry') {
      if (this.#draft) throw invalid(reading.line, 'one entry is inside another');
      this.#draft = { line: reading.line };
    }
    if (role === 'publication' || role === 'application' || role === 'priority') this.#reference = emptyReference();
    this.#sequence = role === 'priority' ? undefined : this.#sequence;
    for (const key in attributes) {
      const value = attributes[key]?.trim() ?? '';
      if (!value || NO_CELL.test(key)) continue;
      if (role === 'root') {
        if (/^country$|officeCode$/.test(key) && /^[A-Z]{2}$/.test(value)) reading.file.office = value;
      } else if (role === 'notSearchable' && key === 'code') this.#text = value;
      else if (role === 'priority' && /sequence(?:Number)?$/.test(key)) this.#sequence = oneLine(value);
      else if (!this.#definition?.read(plainName(key), value)) reading.unread(`the attribute ${key}`, value);
    }
  }

  addText(text: string): void {
    this.#text += text;
  }

  close(): Role | null | undefined {
    const role = this.#open.pop();
    const text = this.#text.trim();
    const isRead = this.#definition
      ? this.#definition.read(plainName(this.#names.at(-1) ?? ''), text)
      : role && this.#draft && this.#take(role, text, this.#draft);
    if (!isRead) this.#unread(text);
    if (role === 'definition') this.#definition = undefined;
    this.#names.pop();
    this.#text = '';
    return role;
  }

  #unread(text: string): void {
    if (text) this.#reading.unread(`the element ${this.#names.at(-1)?.slice(0, 60)}`, text);
  }

  /** Stores an element in the draft entry. Returns whether its text was used. */
  #take(role: Role, text: string, draft: Draft): boolean {
    const reading = this.#reading;
    switch (role) {
      case 'office':
      case 'number':
      case 'kind':
      case 'date': {
        const hasPlace = role !== 'kind' || this.#open.includes('publication');
        if (!this.#reference || this.#reference[role] || !hasPlace) return false;
        this.#reference[role] = text;
        return true;
      }
      case 'exception':
        if (draft.exception) return false;
        draft.exception = reading.exception(text);
        return true;
      case 'language':
      case 'notSearchable':
        this.#languages.push(text || (role === 'language' ? 'U' : 'N'));
        return true;
      case 'abstract':
      case 'description':
      case 'claims':
        draft.searchable ??= { abstract: [''], description: [''], claims: [''] };
        draft.searchable[role] = reading.languages(this.#languages.splice(0));
        return false;
      case 'entry':
        this.#finish(draft);
        return false;
      case 'publication':
      case 'application':
      case 'priority':
        this.#refer(role, draft);
        return false;
      default:
        return false;
    }
  }

  #refer(role: 'publication' | 'application' | 'priority', draft: Draft): void {
    const reading = this.#reading;
    const reference = this.#reference ?? emptyReference();
    this.#reference = undefined;
    if (role === 'publication') {
      if (draft.publication) throw invalid(reading.line, 'the entry identifies two publications');
      draft.publication = reference;
      return;
    }
    const filing = reading.filing(reference.office, reference.number, reference.date);
    if (!filing) return;
    if (role === 'priority') {
      draft.priorities ??= [];
      const sequence = this.#sequence;
      draft.priorities.push(
        sequence && sequence !== `${draft.priorities.length + 1}` ? { ...filing, sequence } : filing,
      );
    } else if (draft.application) reading.unread('a second application', filing.number);
    else draft.application = filing;
  }

  #finish({ line, publication, exception, application, priorities, searchable }: Draft): void {
    const reading = this.#reading;
    this.#draft = undefined;
    reading.line = line;
    if (!publication) throw invalid(line, 'the entry does not identify a publication');
    const office = reading.office(publication.office);
    const [kind, date] = [reading.kind(publication.kind), reading.date(publication.date)];
    for (const number of reading.numbers(publication.number, office, exception)) {
      this.entries.push({ office, number, kind, date, exception, application, priorities, searchable, line });
    }
  }

  #roleOf(name: string): Role | null {
    let role = this.#roles.get(name);
    if (role === undefined) {
      role = (Object.keys(ROLES) as Role[]).find((key) => ROLES[key].includes(plainName(name))) ?? null;
      if (this.#roles.size < MAX_CACHED_NAMES) this.#roles.set(name, role);
    }
    return role;
  }
}

function plainName(name: string): string {
  return name
    .slice(name.indexOf(':') + 1)
    .toLowerCase()
    .replaceAll('-', '');
}

function emptyReference(): Reference {
  return { office: '', number: '', kind: '', date: '' };
}
