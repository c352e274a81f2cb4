import { UnreelError } from '../../../model/diagnostics/error.ts';

/** The file is something else, has a faulty line, or has a date that can be read in two ways. */
type Code = 'not-authority-file' | 'invalid-authority-file' | 'ambiguous-date';

export class AuthorityFileError extends UnreelError {
  /** From 1. Null where the fault is the whole file's. */
  readonly line: number | null;

  constructor(code: Code, line: number | null, cause: string) {
    super(code, line === null ? cause : `Line ${line}: ${cause}`);
    this.line = line;
  }
}

export function notAuthorityFile(why: string): AuthorityFileError {
  return new AuthorityFileError('not-authority-file', null, `This is not an ST.37 authority file: ${why}.`);
}

export function invalid(line: number, cause: string): AuthorityFileError {
  return new AuthorityFileError('invalid-authority-file', line, `${cause}.`);
}

/** A value as a message shows it: short, and with no character that a terminal would act on. */
export function quoted(value: string): string {
  return `"${(value.length > 40 ? `${value.slice(0, 40)}…` : value).replace(/\p{C}/gu, '?')}"`;
}
