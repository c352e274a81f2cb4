import type { VNode } from 'preact';
import { printed } from '../../../libs/writers/st36/items.ts';
import { treeOf } from './front-page.tsx';

const ITEMS = [
  ['Classification', 'srep-for-pub > classification-ipc > *, srep-for-pub > classification-national > *'],
  ['Fields searched', 'minimum-documentation > * > *'],
  ['Examiner', 'primary-examiner'],
  ['Place of search', 'srep-office'],
  ['Completed', 'date-search-completed'],
  ['Mailed', 'date-search-report-mailed'],
] as const;

/** A search report that came as data and not as pages. */
export function SearchReport({ report }: { report: Element }): VNode {
  const found = (parent: Element, selector: string): string =>
    [...parent.querySelectorAll(selector)].map(treeOf).map(printed).filter(Boolean).join('; ');
  const citations = [...report.querySelectorAll('citation')];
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
                <td>{[...citation.querySelectorAll('category')].map(({ textContent }) => textContent).join(' ')}</td>
                <td>{found(citation, 'patcit, nplcit, classification-ipc, classification-national > *')}</td>
                <td>{found(citation, 'rel-claims')}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {ITEMS.map(([label, selector]) => {
        const value = found(report, selector);
        return value && <div key={label}>{`${label}: ${value}`}</div>;
      })}
    </>
  );
}
