/** An error makes its document `damaged`; a warning does not. */
export type Severity = 'warning' | 'error';

export interface Explanation {
  severity: Severity;
  /** What happened, for a reader who is not a programmer. */
  meaning: string;
  /** What that reader can do about it. */
  action: string;
}
