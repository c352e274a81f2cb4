// The console's own addresses. They are all in the fragment, so that a search or a filter can be bookmarked.
type Parameters = Record<string, string> | URLSearchParams;

const withQuery = (path: string, query: Parameters = {}): string =>
  `${path}?${new URLSearchParams(query)}`.replace(/\?$/, '');

// A result path names a job or a collection, as `jobs/ID` or `collections/NAME`. It is the same in the API.
export const jobPath = (id: string): string => `jobs/${encodeURIComponent(id)}`;
export const collectionPath = (name: string): string => `collections/${encodeURIComponent(name)}`;
export const nounOf = (resultPath: string): string => (resultPath.startsWith('jobs/') ? 'job' : 'collection');

export const resultLink = (resultPath: string, tab = '', query?: Parameters): string =>
  withQuery(`#/${resultPath}${tab && `/${tab}`}`, query);
export const jobLink = (id: string, tab = '', query?: Parameters): string => resultLink(jobPath(id), tab, query);
export const collectionLink = (name: string, tab = '', query?: Parameters): string =>
  resultLink(collectionPath(name), tab, query);

export const documentLink = (resultPath: string, id: string, query?: Parameters): string =>
  resultLink(resultPath, `documents/${encodeURIComponent(id)}`, query);

/** The current screen with another query. */
export const linkWith = (query: Parameters): string => withQuery(location.hash.split('?')[0] || '#/', query);

export interface Route {
  path: string[];
  query: URLSearchParams;
}

export function currentRoute(): Route {
  const [, path = '', query] = /^#?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  // Unlike decodeURIComponent, this does not throw on a mistyped address.
  const decode = (step: string): string => new URLSearchParams(`step=${step}`).get('step') ?? '';
  return { path: path.split('/').filter(Boolean).map(decode), query: new URLSearchParams(query) };
}
