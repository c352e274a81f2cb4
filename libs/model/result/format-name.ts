/** How a format is known to programs and to people. */
export interface FormatName {
  /** As the manifest's `detected` has it. */
  name: string;
  label: string;
  /** What follows the label in a sentence: ST.35 `records`. */
  noun?: string;
}
