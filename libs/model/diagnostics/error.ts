/**
 * A failure with a stable code and a message for the user. The CLI, REST and gRPC each turn it into their own status.
 */
export class UnreelError extends Error {
  override readonly name = 'UnreelError';
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
