import type { Recall } from '../../model/bytes/checksums.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { CodeCounts } from '../../model/diagnostics/log.ts';
import type { Account, Ledger } from '../../model/ledger.ts';
import type { DataSet, Detected, Manifest } from '../../model/result/format.ts';
import { READERS } from '../../readers/readers.ts';
import { FORMATS } from '../formats.ts';

/** What planning has found besides the documents. It is plain JSON, as it may go to another machine. */
export interface Survey extends Pick<Manifest, 'diagnostics' | 'rejected' | 'extras'> {
  accounts: Account[];
  diagnosticCounts: CodeCounts;
  recalls: Recall[];
}

const WORDS = Object.fromEntries(FORMATS.map(({ name, label, noun }) => [name, noun ? `${label} ${noun}` : label]));

const LISTED_DATA_SETS = 4;

function describeDataSet({ name, recordFormat, recordLength, blockSize }: DataSet): string {
  const format =
    recordFormat && `record format ${recordFormat}, record length ${recordLength}, block size ${blockSize}`;
  return `data set ${name}${format ? ` (${format})` : ''}`;
}

function describe({ detected, labels, bytes, looksLike }: Account, members: Account[]): string {
  const { wrapper, container, format, charset, encoding } = detected;
  const named = labels?.dataSets.filter(({ name }) => name !== null) ?? [];
  const medium = [
    [wrapper, container].flatMap((layer) => WORDS[layer ?? ''] ?? []).join(' holding one '),
    labels && (labels.volume ? `volume ${labels.volume}` : named.length === 0 && 'unlabelled'),
    ...new Set(named.slice(0, LISTED_DATA_SETS).map(describeDataSet)),
    named.length > LISTED_DATA_SETS && `${named.length - LISTED_DATA_SETS} more data sets`,
  ].filter(Boolean);

  const inside = [...new Set(members.map((member) => member.detected.description))].slice(0, LISTED_DATA_SETS);
  const characters = (encoding ?? charset)?.toUpperCase();
  const patentFormat =
    format &&
    format.replace(/[\w-]+/g, (name) => WORDS[name] ?? name).replaceAll('+', ' and ') +
      (characters ? ` in ${characters}` : '');
  // Bytes may have been converted although no format is noted: those of a nested archive are listed under its own name.
  const rest = bytes.converted > 0 ? 'files' : bytes.total > 0 ? 'no data' : 'nothing';
  const content = [patentFormat || looksLike, ...inside].filter(Boolean).join('; ') || rest;
  return medium.length > 0 ? `${medium.join(', ')}, with ${content}` : content;
}

export function surveyOf({ accounts, log, kept, recalls }: Ledger): Survey {
  const members = accounts.map((): Account[] => []);
  // Members come after their input, so going backwards describes them first.
  for (const [id, account] of [...accounts.entries()].reverse()) {
    const own = (members[id] as Account[]).reverse();
    account.detected.description = describe(account, own);
    if (account.input !== id) members[account.input]?.push(account);
    for (const layer of ['container', 'framing', 'format', 'charset', 'encoding'] satisfies (keyof Detected)[]) {
      account.detected[layer] ??= own.find(({ detected }) => detected.format !== null)?.detected[layer] ?? null;
    }
  }
  return { accounts, diagnostics: log.kept, diagnosticCounts: log.counts, recalls, ...kept };
}

/** The error for inputs in which no document was found. It says what they look like instead. */
export function refusalOf({ accounts, diagnostics }: Survey): UnreelError {
  const inputs = accounts.filter(({ input }, id) => input === id);
  if (inputs.every(({ size }) => size === 0)) return new UnreelError('empty-input', 'The input is empty.');
  const said = inputs.slice(0, 3).map(({ name, detected }) => `${name} looks like this: ${detected.description}.`);
  if (inputs.length > said.length) said.push(`There are ${inputs.length - said.length} more files.`);
  const damage = diagnostics.find(({ code, severity }) => severity === 'error' && code !== 'unrecognised-data');
  if (damage) said.push(`At byte ${damage.offset}: ${damage.message}`);
  const read = new Intl.ListFormat('en-GB').format(READERS.flatMap(({ label }) => label ?? []));
  const message = `No patent document was found. ${said.join(' ')} Unreel reads ${read}.`;
  return new UnreelError('unrecognised-input', message);
}
