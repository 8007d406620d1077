import { availableParallelism } from "node:os";
import { setImmediate as yieldToEvents } from "node:timers/promises";
import { GyrestatError } from "@gyrestat/core";
import { checkCount, messageOf } from "@gyrestat/core/internal";
import { Piscina } from "piscina";
import { type Batch, runBatch, type Study } from "./study.ts";

/** Decides where batches run, and nothing about their results. */
export interface Executor {
  /** How many batches are worth having under way at once. */
  readonly capacity: number;
  run(study: Study<unknown, unknown>, batch: Batch): Promise<unknown[]>;
  close(): Promise<void>;
}

/** Runs batches on the calling thread, which suits a debugger or a study defined in a cell. */
export function inlineExecutor(): Executor {
  return {
    capacity: 1,
    run: (study, batch) => yieldToEvents().then(() => runBatch(study, batch)),
    close: () => Promise.resolve(),
  };
}

/** Runs batches on worker threads, one for each core by default. Idle workers let the process exit. */
export function poolExecutor({
  workers = availableParallelism(),
}: { readonly workers?: number } = {}): Executor {
  const threads = checkCount("workers", workers);
  const filename = new URL("worker.js", import.meta.url).href;
  const pool = new Piscina<Batch, unknown[]>({
    filename,
    minThreads: threads,
    maxThreads: threads,
  });
  return {
    // One batch waits behind each that runs, so that no worker idles between them.
    capacity: 2 * threads,
    run: (_, batch) =>
      pool.run(batch).catch((cause: unknown) => {
        throw new GyrestatError("study-failure", messageOf(cause), { cause });
      }),
    close: () => pool.destroy(),
  };
}
