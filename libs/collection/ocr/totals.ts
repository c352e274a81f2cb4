const LISTED_FAILURES = 100;

export interface FailedPage {
  publication: string;
  file: string;
  reason: string;
}

/** What OCR has done, for one publication or for many. */
export interface OcrTotals {
  /** Those of which a page was read. */
  publications: number;
  pagesRead: number;
  pagesFailed: number;
  /** The first of the failed pages. */
  failures: FailedPage[];
}

export const NOTHING_READ: OcrTotals = { publications: 0, pagesRead: 0, pagesFailed: 0, failures: [] };

export const addTotals = (sum: OcrTotals, more: OcrTotals): OcrTotals => ({
  publications: sum.publications + more.publications,
  pagesRead: sum.pagesRead + more.pagesRead,
  pagesFailed: sum.pagesFailed + more.pagesFailed,
  failures: [...sum.failures, ...more.failures].slice(0, LISTED_FAILURES),
});
