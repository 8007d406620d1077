import { type JobOptions, randomStream } from "@gyrestat/core";
import { checkCount, reportProgress } from "@gyrestat/core/internal";
import { openCheckpoint } from "./checkpoint.ts";
import { type Executor, poolExecutor } from "./executor.ts";
import { type Batch, cellKey, type Study } from "./study.ts";

export interface StudyOptions extends JobOptions {
  /** For each cell. */
  readonly replicates: number;
  readonly seed: number;
  /** Default: a worker pool that lasts for this call. */
  readonly executor?: Executor;
  /** A folder in which finished batches are kept, and from which a later call resumes. */
  readonly checkpoints?: string;
}

/** The outcomes of one cell, in the order of their replicates. */
export interface CellOutcomes<Cell, Outcome> {
  readonly cell: Cell;
  readonly outcomes: readonly Outcome[];
}

const USUAL_BATCH_SIZE = 25;

/**
 * Runs every replicate of every cell. Each has a stream of its own, keyed by the seed, the study, the
 * cell and its number, so the results do not depend on the executor, the workers or the other cells.
 */
export async function runStudy<Cell, Outcome>(
  study: Study<Cell, Outcome>,
  cells: readonly Cell[],
  options: StudyOptions,
): Promise<CellOutcomes<Cell, Outcome>[]> {
  const { seed } = options;
  randomStream(seed);
  const replicates = checkCount("replicates", options.replicates);
  const size = checkCount("batchSize", study.batchSize ?? USUAL_BATCH_SIZE);
  const perCell = Math.ceil(replicates / size);
  const batches = cells.flatMap((cell) =>
    Array.from({ length: perCell }, (_, b): Batch => {
      const range = { first: b * size, count: Math.min(size, replicates - b * size) };
      return { module: study.module, study: study.name, seed, cell: cellKey(cell), ...range };
    }),
  );
  const checkpoint =
    options.checkpoints === undefined
      ? undefined
      : openCheckpoint(options.checkpoints, study, seed);
  const results = batches.map((batch) => checkpoint?.find(batch));
  const waiting = [...batches.keys()].filter((b) => !results[b]).reverse();
  let done = batches.length - waiting.length;

  const executor = options.executor ?? poolExecutor();
  async function drain() {
    try {
      for (let b = waiting.pop(); b !== undefined; b = waiting.pop()) {
        const outcomes = (results[b] = await executor.run(study, batches[b]));
        checkpoint?.save(batches[b], outcomes);
        reportProgress(options, ++done, batches.length);
      }
    } finally {
      // After a failure the others finish what they hold, and take no more.
      waiting.length = 0;
    }
  }
  const lanes = await Promise.allSettled(Array.from({ length: executor.capacity }, drain));
  if (!options.executor) await executor.close();
  for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
  return cells.map((cell, c) => ({
    cell,
    outcomes: results.slice(c * perCell, (c + 1) * perCell).flat() as Outcome[],
  }));
}
