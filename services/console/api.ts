// The console knows the service only through its public REST API.
import { collectionPath } from './links.ts';

const KEY = 'unreel-key';

/** Fired on `window` when the service asks for a key. */
export const KEY_REQUIRED = 'unreel-key-required';
/** Fired on `window` when an upload has become a job. */
export const JOB_SUBMITTED = 'unreel-job-submitted';

/** An RFC 9457 problem, or a failure to reach the service. */
export class Problem extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** The key is kept only until the browser tab is closed. */
export const apiKey = (): string | null => sessionStorage.getItem(KEY);

export function setApiKey(key: string | null): void {
  if (key === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, key);
}

export const jobUrl = (job: string): string => `/v1/jobs/${encodeURIComponent(job)}`;
export const resultUrl = (resultPath: string): string => `/v1/${resultPath}`;
export const collectionUrl = (name: string): string => resultUrl(collectionPath(name));
export const documentUrl = (resultPath: string, id: string): string =>
  `${resultUrl(resultPath)}/documents/${encodeURIComponent(id)}`;
export const fileUrl = (resultPath: string, path: string): string =>
  `${resultUrl(resultPath)}/files/${path.split('/').map(encodeURIComponent).join('/')}`;

export const credentials = (): Record<string, string> => (apiKey() ? { authorization: `Bearer ${apiKey()}` } : {});
const unreachable = (): Problem => new Problem('unreachable', 'The service does not answer. Check that it is running.');

export function problemOf(status: number, body: { code?: string; detail?: string } | null): Problem {
  if (status === 401) dispatchEvent(new Event(KEY_REQUIRED));
  return new Problem(body?.code ?? 'unknown', body?.detail ?? `The service answered with status ${status}.`);
}

export async function request(url: string, init: RequestInit = {}): Promise<Response> {
  const response = await fetch(url, { ...init, headers: credentials() }).catch(() => {
    throw unreachable();
  });
  if (!response.ok) throw problemOf(response.status, await response.json().catch(() => null));
  return response;
}

export const json = async <T>(url: string, init?: RequestInit): Promise<T> => (await request(url, init)).json();

export const nullIfNotFound = (problem: Problem): null | Promise<never> =>
  problem.code === 'not-found' ? null : Promise.reject(problem);

/** Sends a file in one request. It uses XMLHttpRequest, because `fetch` does not report how much it has sent. */
export function upload<T>(
  method: 'POST' | 'PUT',
  url: string,
  body: Blob,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const sending = new XMLHttpRequest();
    sending.open(method, url);
    sending.responseType = 'json';
    for (const [name, value] of Object.entries(credentials())) sending.setRequestHeader(name, value);
    sending.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 0);
    sending.onload = () =>
      sending.status < 300 ? resolve(sending.response) : reject(problemOf(sending.status, sending.response));
    sending.onerror = () =>
      reject(new Problem('unreachable', 'The upload broke off. Check the connection and try again.'));
    sending.onabort = () => reject(signal.reason);
    signal.addEventListener('abort', () => sending.abort());
    sending.send(body);
  });
}

/** Makes the browser download a URL. */
export function save(url: string, name = ''): void {
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

export function saveBlob(blob: Blob, name: string): void {
  const url = URL.createObjectURL(blob);
  save(url, name);
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
