import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { apiKey, KEY_WANTED, setApiKey } from './api.ts';
import { CollectionList } from './collections/collection-list.tsx';
import { CollectionPage } from './collections/collection-page.tsx';
import { DocumentPage } from './document/document-page.tsx';
import { useWindowEvent } from './hooks.ts';
import { JobPage } from './job/job-page.tsx';
import { Home } from './jobs/home.tsx';
import { collectionHolder, currentPlace, jobHolder } from './links.ts';
import { KeyForm } from './shell/key-form.tsx';
import { Empty } from './shell/states.tsx';
import { ThemeSwitch } from './shell/theme-switch.tsx';

function Page({ path, query }: ReturnType<typeof currentPlace>): VNode {
  const [area, id, view = '', document] = path;
  if (!area) return <Home />;
  const holder = id && (area === 'jobs' ? jobHolder(id) : area === 'collections' && collectionHolder(id));
  if (holder && document) return <DocumentPage key={document} holder={holder} id={document} query={query} />;
  if (area === 'jobs' && id) return <JobPage key={id} id={id} view={view} query={query} />;
  if (area === 'collections')
    return id ? <CollectionPage key={id} name={id} view={view} query={query} /> : <CollectionList />;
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
  const [area, id, , document] = place.path;
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [area, id, document]);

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
        <a href="#/collections">Collections</a>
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
