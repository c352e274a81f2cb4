import type { VNode } from 'preact';
import type { Check } from '../../../libs/collection/authority/check.ts';
import type { Finding, FindingType } from '../../../libs/collection/authority/compare.ts';
import { nounOf, resultLink } from '../links.ts';
import { Figures, Notice, type Tone } from '../shell/states.tsx';
import { counted, number } from '../wording.ts';

export interface Comparison extends Check {
  findings: Finding[];
}

const TYPES: [FindingType, label: string, meaning: string, Tone][] = [
  ['missing', 'Missing', 'The office lists these, but they are not here.', 'bad'],
  ['damaged', 'Damaged', 'The office lists these as sound, but the copy here is damaged.', 'bad'],
  ['incomplete', 'Incomplete', 'Only part of these is here.', 'bad'],
  ['differentlyDated', 'Differently dated', 'The office gives another publication date.', 'warn'],
  ['extra', 'Extra', 'These are here, but the office does not list them.', 'warn'],
  ['excused', 'Excused', 'These are not here, but the office’s exception code says that they cannot be had.', 'plain'],
];

const said = (mention: Finding['authority']): string =>
  mention ? `${mention.date ?? 'no date'}${mention.exception ? `, code ${mention.exception}` : ''}` : '–';

export function Findings(props: Comparison & { resultPath: string; name: string }): VNode {
  const { resultPath, name, findings, counts, complete, verdict, shortfalls, remarks } = props;
  const found = TYPES.filter(([type]) => counts[type] > 0);
  const apart = counts.otherOffices + counts.unidentified;
  return (
    <>
      <Notice tone={complete ? 'good' : 'warn'}>
        {name} lists {counted(counts.listed, 'publication')}, and this {nounOf(resultPath)} has {number(counts.held)}.{' '}
        {verdict} {apart > 0 && `Not compared: ${counted(apart, 'document')} of other offices, or with no number.`}
      </Notice>
      {[...shortfalls, ...remarks].map((sentence) => (
        <Notice key={sentence} tone="warn">
          {sentence}
        </Notice>
      ))}
      <Figures
        figures={[
          ['Matched', number(counts.matched)],
          ...TYPES.map(([type, label, , tone]): [string, string, Tone | false] => [
            label,
            number(counts[type]),
            counts[type] > 0 && tone,
          ]),
        ]}
      />
      {found.map(([type, label, meaning]) => {
        const listed = findings.filter((finding) => finding.type === type);
        return (
          <section key={type} class="card" aria-label={label}>
            <h2>{label}</h2>
            <p class="muted">
              {meaning} {listed.length < counts[type] && `These are the first ${number(listed.length)}.`}
            </p>
            <div class="scrolling">
              <table class="list">
                <thead>
                  <tr>
                    <th>Publication</th>
                    <th>In the authority file</th>
                    <th>In this {nounOf(resultPath)}</th>
                  </tr>
                </thead>
                <tbody>
                  {listed.map(({ office, number, kind, authority, collection, lacks }) => {
                    const id = office + number + kind;
                    return (
                      <tr key={id}>
                        <td>
                          {collection ? <a href={resultLink(resultPath, 'documents', { number: id })}>{id}</a> : id}
                        </td>
                        <td>{said(authority)}</td>
                        <td>
                          {said(collection)}
                          {lacks && `, lacks ${lacks}`}
                        </td>
                      </tr>
                    );
                  })}
                </tbody>
              </table>
            </div>
          </section>
        );
      })}
    </>
  );
}
