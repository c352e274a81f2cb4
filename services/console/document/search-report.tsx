import type { VNode } from 'preact';
import { descendants, select, type XmlElement } from '../../../libs/model/xml/tree.ts';
import { printed } from './printed.ts';

const within = (parent: XmlElement, name: string): XmlElement[] => descendants(parent, (each) => each.name === name);
const listed = (elements: XmlElement[], separator = '; '): string =>
  elements.map(printed).filter(Boolean).join(separator);

const itemsOf = (report: XmlElement): [label: string, values: XmlElement[]][] => [
  ['Classification', select(report, 'classification-ipc|classification-national/*')],
  ['Fields searched', within(report, 'minimum-documentation').flatMap((fields) => select(fields, '*/*'))],
  ['Examiner', within(report, 'primary-examiner')],
  ['Place of search', within(report, 'srep-office')],
  ['Completed', within(report, 'date-search-completed')],
  ['Mailed', within(report, 'date-search-report-mailed')],
];

/** A search report that came as data and not as pages. */
export function SearchReport({ report }: { report: XmlElement }): VNode {
  const citations = within(report, 'citation');
  return (
    <>
      {citations.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Category</th>
              <th>Document and passages</th>
              <th>Claims</th>
            </tr>
          </thead>
          <tbody>
            {citations.map((citation, index) => (
              <tr key={index}>
                <td>{listed(within(citation, 'category'), ' ')}</td>
                <td>{listed(select(citation, 'patcit|nplcit|classification-ipc', 'classification-national/*'))}</td>
                <td>{listed(within(citation, 'rel-claims'))}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {itemsOf(report).map(([label, values]) => {
        const value = listed(values);
        return value && <div key={label}>{`${label}: ${value}`}</div>;
      })}
    </>
  );
}
