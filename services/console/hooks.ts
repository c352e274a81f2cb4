import { useEffect, useState } from 'preact/hooks';
import { json, type Problem } from './api.ts';

const POLL_MS = 700;
const RETRY_MS = 3000;

export interface Loaded<T> {
  data?: T;
  error?: Problem;
  reload(): void;
}

/**
 * Loads whenever `key` or `revision` changes, and polls for as long as `isLive` says that the answer will change.
 * After a change of `revision` the old data stays until the new has come; after a change of `key` it does not.
 * A `key` of null loads nothing.
 */
export function useLoad<T>(
  key: string | null,
  load: (signal: AbortSignal) => Promise<T>,
  isLive?: (data: T) => boolean,
  revision?: string | number,
): Loaded<T> {
  const [state, setState] = useState<{ key?: string; data?: T; error?: Problem }>({});
  const [round, setRound] = useState(0);
  const reload = (): void => setRound((count) => count + 1);
  useEffect(() => {
    if (key === null) return;
    const stop = new AbortController();
    let timer: number | undefined;
    load(stop.signal).then(
      (data) => {
        if (stop.signal.aborted) return;
        setState({ key, data });
        if (isLive?.(data)) timer = window.setTimeout(reload, POLL_MS);
      },
      (error: Problem) => {
        if (stop.signal.aborted) return;
        setState({ key, error });
        const isTransient = ['unreachable', 'unavailable'].includes(error.code);
        if (isTransient) timer = window.setTimeout(reload, RETRY_MS);
      },
    );
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [key, round, revision]);
  return { ...(state.key === key && state), reload };
}

export function useJson<T>(url: string | null, isLive?: (data: T) => boolean, revision?: string | number): Loaded<T> {
  return useLoad(url, (signal) => json<T>(url as string, { signal }), isLive, revision);
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Unreel`;
  }, [title]);
}

export function useWindowEvent(name: string, listener: (event: Event) => void): void {
  useEffect(() => {
    addEventListener(name, listener);
    return () => removeEventListener(name, listener);
  }, [name, listener]);
}

export interface Task {
  /** The progress from 0 to 1, or null when the task is not running. */
  share: number | null;
  error?: Error;
  start(work: (signal: AbortSignal, onProgress: (share: number) => void) => Promise<unknown>): void;
  cancel(): void;
}

/** An action that the user starts and can cancel. */
export function useTask(): Task {
  const [running, setRunning] = useState<AbortController | null>(null);
  const [share, setShare] = useState(0);
  const [error, setError] = useState<Error>();
  const start: Task['start'] = (work) => {
    const stop = new AbortController();
    setRunning(stop);
    setShare(0);
    setError(undefined);
    work(stop.signal, setShare)
      .catch((failure) => stop.signal.aborted || setError(failure))
      .finally(() => setRunning(null));
  };
  return { share: running && share, error, start, cancel: () => running?.abort() };
}
