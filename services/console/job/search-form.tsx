import type { VNode } from 'preact';
import { resultLink } from '../links.ts';
import { filledIn } from '../shell/controls.tsx';

/** By the names of the API's parameters. */
const FIELDS = {
  number: ['Number', 'EP 0 138 357 B1'],
  kind: ['Kind', 'A1,B*'],
  from: ['Published from', 'YYYY-MM-DD'],
  to: ['Published to', 'YYYY-MM-DD'],
  ipc: ['IPC', 'G01V 1/38'],
  title: ['Title', 'pump* OR valve'],
  abstract: ['Abstract', '"salt water"'],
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
  const submit = (event: Event): void => {
    event.preventDefault();
    location.hash = resultLink(resultPath, 'documents', filledIn(event.currentTarget as HTMLFormElement));
  };
  // The address holds the search, so going back or clearing it must reach the fields too.
  const fill = (form: HTMLFormElement | null): void => {
    if (!form || form.dataset.search === String(search)) return;
    form.dataset.search = String(search);
    for (const field of form.querySelectorAll<HTMLInputElement>('[name]')) field.value = search.get(field.name) ?? '';
  };
  return (
    <search>
      <form class="stack" ref={fill} onSubmit={submit}>
        <div class="actions search">
          <input name="q" type="search" aria-label="Search" placeholder="Number, title, applicant, inventor or IPC" />
          <button type="submit" class="primary">
            Search
          </button>
          {search.size > 0 && (
            <a class="button" href={resultLink(resultPath, 'documents')}>
              Clear
            </a>
          )}
        </div>
        <details open={[...search.keys()].some((name) => name !== 'q')}>
          <summary>Search by field</summary>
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
