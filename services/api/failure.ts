import { status as Grpc } from '@grpc/grpc-js';
import type { JobsErrorCode } from '../../libs/jobs/jobs.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';

interface Translation {
  http: number;
  grpc: Grpc;
  /** In seconds. Set only where trying again can help. */
  retryAfter?: number;
}

/** The request is well formed, but its file or document cannot be used. */
const UNPROCESSABLE: Translation = { http: 422, grpc: Grpc.INVALID_ARGUMENT };

/** Every code that a client can be given. */
export const FAILURES = {
  'invalid-request': { http: 400, grpc: Grpc.INVALID_ARGUMENT },
  'invalid-option': { http: 400, grpc: Grpc.INVALID_ARGUMENT },
  'empty-input': { http: 400, grpc: Grpc.INVALID_ARGUMENT },
  'upload-incomplete': { http: 400, grpc: Grpc.INVALID_ARGUMENT },
  unauthenticated: { http: 401, grpc: Grpc.UNAUTHENTICATED },
  'foreign-origin': { http: 403, grpc: Grpc.PERMISSION_DENIED },
  'import-forbidden': { http: 403, grpc: Grpc.PERMISSION_DENIED },
  'not-found': { http: 404, grpc: Grpc.NOT_FOUND },
  'upload-idle': { http: 408, grpc: Grpc.DEADLINE_EXCEEDED },
  'no-result': { http: 409, grpc: Grpc.FAILED_PRECONDITION },
  'not-retryable': { http: 409, grpc: Grpc.FAILED_PRECONDITION },
  'import-archived': { http: 409, grpc: Grpc.FAILED_PRECONDITION },
  'upload-conflict': { http: 409, grpc: Grpc.ABORTED },
  'version-gone': { http: 410, grpc: Grpc.FAILED_PRECONDITION },
  'upload-too-large': { http: 413, grpc: Grpc.RESOURCE_EXHAUSTED },
  'invalid-range': { http: 416, grpc: Grpc.OUT_OF_RANGE },
  'idempotency-conflict': { http: 422, grpc: Grpc.ALREADY_EXISTS },
  'unrecognised-input': UNPROCESSABLE,
  'limit-exceeded': UNPROCESSABLE,
  'not-authority-file': UNPROCESSABLE,
  'invalid-authority-file': UNPROCESSABLE,
  'ambiguous-date': UNPROCESSABLE,
  'no-pages': UNPROCESSABLE,
  'pdf-too-large': UNPROCESSABLE,
  'no-preview': UNPROCESSABLE,
  'search-timeout': { http: 422, grpc: Grpc.DEADLINE_EXCEEDED },
  'version-required': { http: 428, grpc: Grpc.FAILED_PRECONDITION },
  'rate-limited': { http: 429, grpc: Grpc.RESOURCE_EXHAUSTED },
  'too-many-jobs': { http: 429, grpc: Grpc.RESOURCE_EXHAUSTED, retryAfter: 10 },
  internal: { http: 500, grpc: Grpc.INTERNAL },
  unavailable: { http: 503, grpc: Grpc.UNAVAILABLE, retryAfter: 5 },
  'storage-full': { http: 507, grpc: Grpc.RESOURCE_EXHAUSTED },
} satisfies Record<JobsErrorCode, Translation> & Record<string, Translation>;

export type FailureCode = keyof typeof FAILURES;

export interface Failure extends Translation {
  code: string;
  message: string;
}

/** An error that can override the status or the retry delay in `FAILURES`. */
export class ApiError extends UnreelError {
  readonly translation: Partial<Translation>;

  constructor(code: FailureCode, message: string, translation: Partial<Translation> = {}) {
    super(code, message);
    this.translation = translation;
  }
}

/**
 * An error whose code is not in `FAILURES` is internal. Its message is only logged, since it may name paths and hosts.
 */
export function failureOf(error: unknown): Failure {
  if (!(error instanceof UnreelError && Object.hasOwn(FAILURES, error.code))) {
    return {
      ...FAILURES.internal,
      code: 'internal',
      message: 'The service had an internal error. Its log has the details.',
    };
  }
  const { code, message } = error;
  return { ...FAILURES[code as FailureCode], ...(error instanceof ApiError && error.translation), code, message };
}
