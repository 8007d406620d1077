/** Stable identifiers of what went wrong. Match on these, not on messages. */
export type ErrorCode =
  | "aborted"
  | "data-absent"
  | "degenerate-sample"
  | "empty-input"
  | "invalid-argument"
  | "invalid-file"
  | "invalid-value"
  | "kernel-failure"
  | "length-mismatch"
  | "missing-value"
  | "study-failure"
  | "unsupported-format";

/** The one error class of gyrestat. Its message names the argument, the value and the way out. */
export class GyrestatError extends Error {
  override readonly name: string = "GyrestatError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
