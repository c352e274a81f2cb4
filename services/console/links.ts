// The console's own addresses. They are all in the fragment, so a search can be bookmarked.
type Parameters = Record<string, string> | URLSearchParams;

const withQuery = (path: string, query: Parameters = {}): string =>
  `${path}?${new URLSearchParams(query)}`.replace(/\?$/, '');

// A holder is a job or a collection, by its path: the same here and in the API.
export const jobHolder = (id: string): string => `jobs/${encodeURIComponent(id)}`;
export const collectionHolder = (name: string): string => `collections/${encodeURIComponent(name)}`;
export const nounOf = (holder: string): string => (holder.startsWith('jobs/') ? 'job' : 'collection');

export const holderLink = (holder: string, tab = '', query?: Parameters): string =>
  withQuery(`#/${holder}${tab && `/${tab}`}`, query);
export const jobLink = (id: string, tab = '', query?: Parameters): string => holderLink(jobHolder(id), tab, query);
export const collectionLink = (name: string): string => holderLink(collectionHolder(name));

export const documentLink = (holder: string, id: string, query?: Parameters): string =>
  holderLink(holder, `documents/${encodeURIComponent(id)}`, query);

export function currentPlace(): { path: string[]; query: URLSearchParams } {
  const [, path = '', query] = /^#?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  // Unlike decodeURIComponent, this does not throw on a mistyped address.
  const decode = (part: string): string => new URLSearchParams(`part=${part}`).get('part') ?? '';
  return { path: path.split('/').filter(Boolean).map(decode), query: new URLSearchParams(query) };
}
