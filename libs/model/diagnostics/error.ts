/** A failure with a stable code and words for the user. The CLI, REST and gRPC translate it at the edge. */
export class UnreelError extends Error {
  override readonly name = 'UnreelError';
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
