import { type Check, type CheckOptions, checkEntries } from '../../libs/collection/authority/check.ts';
import type { Finding, FindingType } from '../../libs/collection/authority/compare.ts';
import { authorityEntries, enterInputs, listEntries } from '../../libs/collection/authority/inputs.ts';
import { assess } from '../../libs/collection/authority/lack.ts';
import { Reading } from '../../libs/collection/authority/read/values.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import { send, warn, warnOfDamage } from './output.ts';
import { showEntries, withProgressBar } from './progress.ts';
import { counted, EXIT, grouped, printable } from './terminal.ts';

const WORDS: Record<FindingType, string> = {
  missing: 'missing',
  damaged: 'damaged',
  incomplete: 'incomplete',
  differentlyDated: 'differently dated',
  extra: 'extra',
  excused: 'excused',
};

const LACKS = {
  files: 'files are gone or have another size',
  images: 'images are absent',
  text: 'the full text is absent',
};

type Flags = Pick<CheckOptions, 'from' | 'to' | 'dateOrder'> & { json?: boolean };

export async function check(inputs: string[], { json, ...options }: Flags): Promise<void> {
  if (inputs.length < 2) throw new UnreelError('invalid-option', 'Give the collection, and then the authority file.');
  const { from, to, dateOrder } = options;
  if (from && to && from > to) throw new UnreelError('invalid-option', '--from is later than --to.');
  const reading = new Reading(dateOrder);
  let begun = false;
  let damaged: string[] = [];
  const outcome = await withProgressBar((bar) => {
    // Findings are printed as they come, since there may be millions; so in JSON the counts follow them.
    const onFindings = async (findings: Finding[]): Promise<void> => {
      bar.hide();
      // Set at once, since a reader such as `head` may end the process.
      if (findings.some(({ type }) => type !== 'excused')) process.exitCode = EXIT.partial;
      if (!json) return send(findings.map(line).join(''));
      await send(`${begun ? ',' : '{"findings":['}\n${findings.map((each) => JSON.stringify(each)).join(',\n')}`);
      begun = true;
    };
    return checkEntries(
      async (collection) => {
        damaged = await enterInputs(
          collection,
          inputs.slice(0, -1),
          (path) => authorityEntries([path], reading),
          assess,
        );
      },
      (list) => listEntries(inputs.slice(-1), list),
      { ...options, onProgress: showEntries(bar), onFindings },
    );
  });
  await send(json ? `${begun ? '\n' : '{"findings":['}],${JSON.stringify(outcome).slice(1)}\n` : summary(outcome));
  warn([...(json ? [] : outcome.remarks), ...reading.remarks.sentences()]);
  if (damaged.length > 0) warnOfDamage(damaged);
  if (outcome.shortfalls.length > 0) process.exitCode = EXIT.partial;
}

function line({ type, office, number, kind, authority, collection, lacks }: Finding): string {
  const date =
    type === 'differentlyDated'
      ? `${authority?.date} in the authority file, ${collection?.date} in the collection`
      : (authority?.date ?? collection?.date);
  const code = authority?.exception && `code ${authority.exception}`;
  const ownCode = collection?.exception && `code ${collection.exception} in the collection`;
  return `${[WORDS[type].padEnd(17), office + number + kind, date, code, ownCode, lacks && LACKS[lacks]].filter(Boolean).join('  ')}\n`;
}

function summary({ counts, shortfalls, verdict }: Check): string {
  const { listed, held, matched, otherOffices, unidentified } = counts;
  const found = (Object.keys(WORDS) as FindingType[])
    .filter((type) => counts[type] > 0)
    .map((type) => `${grouped(counts[type])} ${WORDS[type]}`);
  const lines = [
    `The authority file lists ${counted(listed, 'publication')} and the collection has ${grouped(held)}:`,
    `  ${[`${grouped(matched)} matched`, ...found].join(', ')}.`,
    otherOffices > 0 && `Not compared: ${counted(otherOffices, 'publication')} of offices that the file does not list.`,
    unidentified > 0 && `Not compared: ${counted(unidentified, 'document')} with no office or number.`,
    ...shortfalls.map(printable),
    verdict,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
