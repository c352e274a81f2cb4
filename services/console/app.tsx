import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { apiKey, KEY_WANTED, setApiKey } from './api.ts';
import { DocumentPage } from './document/document-page.tsx';
import { useWindowEvent } from './hooks.ts';
import { JobPage } from './job/job-page.tsx';
import { Home } from './jobs/home.tsx';
import { currentPlace } from './links.ts';
import { KeyForm } from './shell/key-form.tsx';
import { Empty } from './shell/states.tsx';
import { ThemeSwitch } from './shell/theme-switch.tsx';

function Page({ path, query }: ReturnType<typeof currentPlace>): VNode {
  const [area, job, view = '', document] = path;
  if (!area) return <Home />;
  if (area === 'jobs' && job && document) return <DocumentPage key={document} job={job} id={document} query={query} />;
  if (area === 'jobs' && job) return <JobPage key={job} id={job} view={view} query={query} />;
  return (
    <Empty title="There is no such page">
      <a href="#/">See all jobs</a>
    </Empty>
  );
}

export function App(): VNode {
  const [place, setPlace] = useState(currentPlace);
  const [locked, setLocked] = useState(false);
  const main = useRef<HTMLElement>(null);
  useWindowEvent('hashchange', () => setPlace(currentPlace()));
  useWindowEvent(KEY_WANTED, () => setLocked(true));
  // A file dropped beside its target would otherwise replace the console.
  useWindowEvent('dragover', (event) => event.preventDefault());
  useWindowEvent('drop', (event) => event.preventDefault());

  // Another job or document is another page, for the keyboard and a screen reader too.
  const [, job, , document] = place.path;
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [job, document]);

  const forgetKey = (): void => {
    setApiKey(null);
    setLocked(true);
  };
  return (
    <>
      <header class="masthead">
        <a class="brand" href="#/">
          <img src="/console/icon.svg" alt="" width={26} height={26} />
          Unreel
        </a>
        <a href="/docs">API</a>
        {apiKey() && !locked && (
          <button type="button" class="quiet" onClick={forgetKey}>
            Forget key
          </button>
        )}
        <ThemeSwitch />
      </header>
      <main ref={main} tabIndex={-1}>
        {locked ? <KeyForm onKey={() => setLocked(false)} /> : <Page {...place} />}
      </main>
    </>
  );
}
