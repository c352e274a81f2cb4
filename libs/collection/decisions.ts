// What a person can ask of a collection. The package exports these types, so they use none of Node's.
import type { Decision, Verdict } from './format.ts';

export interface DecisionRequest {
  action: 'remove' | 'accept' | 'correct' | 'withdraw';
  /**
   * To remove: a medium, by its name, label or SHA-256, or a job that was left out. To accept: the same, or a
   * publication. To correct: the publication, if the file does not say which it is. To withdraw: a decision's id.
   */
  target?: string;
  reason: string;
  by: string;
  /** To correct: an edited copy of the publication's XML, or a TIFF named as the page that it replaces. */
  file?: { name: string; data: Uint8Array };
  /** To accept that a publication which the collection does not hold is missing. */
  missing?: boolean;
  /** Check the request and say what it would do, but change nothing. */
  dryRun?: boolean;
}

export interface DecisionOutcome {
  /** After a withdrawal, the decision that was withdrawn. */
  decision: Decision;
  /** What it does, as sentences. */
  effects: string[];
  /** After the decision, or as it is now for a dry run. */
  verdict: Verdict;
}
