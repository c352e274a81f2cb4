import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { apiKey, KEY_REQUIRED, setApiKey } from './api.ts';
import { CollectionList } from './collections/collection-list.tsx';
import { CollectionScreen } from './collections/collection-screen.tsx';
import { DocumentPage } from './document/document-page.tsx';
import { useWindowEvent } from './hooks.ts';
import { JobScreen } from './job/job-screen.tsx';
import { Home } from './jobs/home.tsx';
import { collectionPath, currentRoute, jobPath, type Route } from './links.ts';
import { KeyForm } from './shell/key-form.tsx';
import { Empty } from './shell/states.tsx';
import { ThemeSwitch } from './shell/theme-switch.tsx';
import { UploadTray } from './uploads/tray.tsx';

function Screen({ path, query }: Route): VNode {
  const [area, id, view = '', document] = path;
  if (!area) return <Home />;
  const resultPath = id && (area === 'jobs' ? jobPath(id) : area === 'collections' && collectionPath(id));
  if (resultPath && document)
    return <DocumentPage key={document} resultPath={resultPath} id={document} query={query} />;
  if (area === 'jobs' && id) return <JobScreen key={id} id={id} view={view} query={query} />;
  if (area === 'collections')
    return id ? <CollectionScreen key={id} name={id} view={view} query={query} /> : <CollectionList />;
  return (
    <Empty title="There is nothing at this address">
      <a href="#/">See all jobs</a>
    </Empty>
  );
}

export function App(): VNode {
  const [route, setRoute] = useState(currentRoute);
  const [locked, setLocked] = useState(false);
  const main = useRef<HTMLElement>(null);
  useWindowEvent('hashchange', () => setRoute(currentRoute()));
  useWindowEvent(KEY_REQUIRED, () => setLocked(true));
  // A file dropped beside its target would otherwise replace the console.
  useWindowEvent('dragover', (event) => event.preventDefault());
  useWindowEvent('drop', (event) => event.preventDefault());

  // Another job or document is a new screen, so the focus and the scroll position start at its top.
  const [area, id, , document] = route.path;
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, history.state?.scrollY ?? 0);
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
        {locked ? <KeyForm onKey={() => setLocked(false)} /> : <Screen {...route} />}
      </main>
      <UploadTray />
    </>
  );
}
