import type { VNode } from 'preact';
import { resultLink } from '../links.ts';
import { filledIn } from '../shell/controls.tsx';

/** A label and an example for each of the API's search parameters. */
const FIELDS: Record<string, [label: string, example: string]> = {
  number: ['Number', 'EP 0 138 357 B1'],
  kind: ['Kind', 'A1,B*'],
  from: ['Published from', 'YYYY-MM-DD'],
  to: ['Published to', 'YYYY-MM-DD'],
  ipc: ['IPC', 'G01V 1/38'],
  title: ['Title', 'pump* OR valve'],
  abstract: ['Abstract', '"salt water"'],
  description: ['Description', ''],
  claims: ['Claims', ''],
  applicant: ['Applicant', ''],
  inventor: ['Inventor', ''],
  representative: ['Representative', ''],
  priority: ['Priority', '89DE03901234'],
  nationalClass: ['National class', '257/40'],
  designated: ['Designated states', 'DE,FR'],
  language: ['Language', 'en'],
  office: ['Office', 'EP'],
  code: ['Diagnostic code', ''],
};

export function SearchForm({ resultPath, search }: { resultPath: string; search: URLSearchParams }): VNode {
  const byField = [...search].flatMap(([name, value]) =>
    name === 'text' ? [] : `${FIELDS[name]?.[0] ?? name} = ${value}`,
  );
  const submit = (event: Event): void => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    // The fields fold away, so that the results are in view.
    form.querySelector('details')?.removeAttribute('open');
    location.hash = resultLink(resultPath, 'documents', filledIn(form));
  };
  // The address holds the search, so the fields are filled from it whenever it changes, as on Back.
  const fill = (form: HTMLFormElement | null): void => {
    if (!form || form.dataset.search === String(search)) return;
    form.dataset.search = String(search);
    for (const field of form.querySelectorAll<HTMLInputElement>('[name]')) field.value = search.get(field.name) ?? '';
  };
  return (
    <search>
      <form class="stack" ref={fill} onSubmit={submit}>
        <div class="actions search">
          <input
            name="text"
            type="search"
            aria-label="Search"
            placeholder="Any words of the text, a number, a name or an IPC symbol"
          />
          <button type="submit" class="primary">
            Search
          </button>
          {search.size > 0 && (
            <a class="button" href={resultLink(resultPath, 'documents')}>
              Clear
            </a>
          )}
        </div>
        <details>
          <summary>Search by field{byField.length > 0 && `: ${byField.join(', ')}`}</summary>
          <div class="fields">
            {Object.entries(FIELDS).map(([name, [label, example]]) => (
              <label key={name}>
                {label}
                <input name={name} placeholder={example} />
              </label>
            ))}
            <label>
              Status
              <select name="status" onChange={(event) => event.currentTarget.form?.requestSubmit()}>
                <option value="">Any</option>
                <option value="converted">Converted</option>
                <option value="damaged">Damaged</option>
              </select>
            </label>
          </div>
          <p class="small muted">
            <code>*</code> stands for any letters and <code>?</code> for one. Combine words with <code>AND</code>,{' '}
            <code>OR</code>, <code>NOT</code> and parentheses, and put a phrase in quotes. The top box also takes
            ST.40’s field names, as in <code>TI=pump* AND PD=1995..1997 NOT KD=B1</code>.
          </p>
        </details>
      </form>
    </search>
  );
}
