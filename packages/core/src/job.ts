import { GyrestatError } from "./errors.ts";

/** How far a long job has come. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** Options that every long job takes. */
export interface JobOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** An `AbortSignal`. The job stops at its next step with the error code `aborted`. */
  readonly signal?: { readonly aborted: boolean };
}

/** Reports one step of a long job, then throws if the job has been aborted. */
export function reportProgress(job: JobOptions, done: number, total: number): void {
  job.onProgress?.({ done, total });
  if (job.signal?.aborted) {
    throw new GyrestatError("aborted", `Aborted after ${done} of ${total} steps.`);
  }
}
