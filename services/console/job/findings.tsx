// How a comparison with an office's list is shown, for a job and for a collection.
import type { VNode } from 'preact';
import type { Check } from '../../../libs/collection/authority/check.ts';
import type { Finding, FindingType } from '../../../libs/collection/authority/compare.ts';
import { nounOf, resultLink } from '../links.ts';
import type { Column } from '../shell/lists.tsx';
import { Figures, Notice, type Tone } from '../shell/states.tsx';
import { counted, number } from '../wording.ts';

const TYPES: [FindingType, label: string, meaning: string, Tone][] = [
  ['missing', 'Missing', 'The office lists these, but they are not here.', 'bad'],
  ['damaged', 'Damaged', 'The office lists these as sound, but the copy here is damaged.', 'bad'],
  ['incomplete', 'Incomplete', 'Only part of these is here.', 'bad'],
  ['differentlyDated', 'Differently dated', 'The office gives another publication date.', 'warn'],
  ['extra', 'Extra', 'These are here, but the office does not list them.', 'warn'],
  ['excused', 'Excused', 'These are not here, but the office’s exception code says that they cannot be had.', 'plain'],
];
export const FINDING_TYPES = TYPES.map(([type, label, meaning, tone]) => ({ type, label, meaning, tone }));

export const publicationOf = ({ office, number, kind }: Finding): string => office + number + kind;
/** A list may have one publication under several dates. */
export const keyOfFinding = (finding: Finding): string => `${publicationOf(finding)} ${finding.authority?.date}`;

const dateAndCode = (side: Finding['authority']): string =>
  side ? `${side.date ?? 'no date'}${side.exception ? `, code ${side.exception}` : ''}` : '–';

export function findingColumns(resultPath: string): Column<Finding>[] {
  const publicationCell = (finding: Finding): VNode | string => {
    const id = publicationOf(finding);
    return finding.collection ? <a href={resultLink(resultPath, 'documents', { number: id })}>{id}</a> : id;
  };
  const heldCell = ({ collection, lacks }: Finding): string =>
    dateAndCode(collection) + (lacks ? `, lacks ${lacks}` : '');
  return [
    ['Publication', '', publicationCell],
    ['In the authority file', '', ({ authority }) => dateAndCode(authority)],
    [`In this ${nounOf(resultPath)}`, '', heldCell],
  ];
}

export function ComparisonSummary(props: { resultPath: string; name: string; comparison: Check }): VNode {
  const { counts, complete, verdict, shortfalls, remarks } = props.comparison;
  const notCompared = counts.otherOffices + counts.unidentified;
  return (
    <>
      <Notice tone={complete ? 'good' : 'warn'}>
        {props.name || 'The file'} lists {counted(counts.listed, 'publication')}, and this {nounOf(props.resultPath)}{' '}
        has {number(counts.held)}. {verdict}{' '}
        {notCompared > 0 && `Not compared: ${counted(notCompared, 'document')} of other offices, or with no number.`}
      </Notice>
      {[...shortfalls, ...remarks].map((sentence) => (
        <Notice key={sentence} tone="warn">
          {sentence}
        </Notice>
      ))}
      <Figures
        figures={[
          ['Matched', number(counts.matched)],
          ...FINDING_TYPES.map(({ type, label, tone }): [string, string, Tone | false] => [
            label,
            number(counts[type]),
            counts[type] > 0 && tone,
          ]),
        ]}
      />
    </>
  );
}
