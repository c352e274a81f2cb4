// The console's own addresses. They are all in the fragment, so a search can be bookmarked.
type Parameters = Record<string, string> | URLSearchParams;

const withQuery = (path: string, query: Parameters = {}): string =>
  `${path}?${new URLSearchParams(query)}`.replace(/\?$/, '');

// A resultPath is a job or a collection, by its path: the same here and in the API.
export const jobPath = (id: string): string => `jobs/${encodeURIComponent(id)}`;
export const collectionPath = (name: string): string => `collections/${encodeURIComponent(name)}`;
export const nounOf = (resultPath: string): string => (resultPath.startsWith('jobs/') ? 'job' : 'collection');

export const resultLink = (resultPath: string, tab = '', query?: Parameters): string =>
  withQuery(`#/${resultPath}${tab && `/${tab}`}`, query);
export const jobLink = (id: string, tab = '', query?: Parameters): string => resultLink(jobPath(id), tab, query);
export const collectionLink = (name: string): string => resultLink(collectionPath(name));

export const documentLink = (resultPath: string, id: string, query?: Parameters): string =>
  resultLink(resultPath, `documents/${encodeURIComponent(id)}`, query);

export function currentRoute(): { path: string[]; query: URLSearchParams } {
  const [, path = '', query] = /^#?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  // Unlike decodeURIComponent, this does not throw on a mistyped address.
  const decode = (part: string): string => new URLSearchParams(`part=${part}`).get('part') ?? '';
  return { path: path.split('/').filter(Boolean).map(decode), query: new URLSearchParams(query) };
}
export { resultLink as holderLink };
