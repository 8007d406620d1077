import { GyrestatError, type RandomStream, randomStream } from "@gyrestat/core";
import { messageOf } from "@gyrestat/core/internal";

/**
 * A Monte Carlo experiment. Its outcome must depend on the cell, the replicate and the stream alone,
 * and both cells and outcomes must be plain JSON. Export it from a module, so that workers can load it.
 *
 * @example
 * export const meanError: Study<{ n: number }, number> = {
 *   module: import.meta.url,
 *   name: "mean-error",
 *   prepare: ({ n }) => (random) => resultantLength(circularUniform().sample(n, { seed: random })),
 * };
 */
export interface Study<Cell, Outcome> {
  /** `import.meta.url` of the module that exports it. */
  readonly module: string;
  /** Unique in that module. It keys the random streams, so a new name gives new numbers. */
  readonly name: string;
  /** Replicates in one unit of work and of checkpointing. Default 25. */
  readonly batchSize?: number;
  /** Does what the replicates of a cell share, and returns the function that runs one. */
  prepare(cell: Cell): (random: RandomStream, replicate: number) => Outcome;
}

/** Consecutive replicates of one cell: all that an executor needs in order to run them anywhere. */
export interface Batch {
  readonly module: string;
  readonly study: string;
  readonly seed: number;
  /** As JSON with its keys sorted, which is also its key. */
  readonly cell: string;
  readonly first: number;
  readonly count: number;
}

/** The JSON of a cell, the same in whatever order its fields were written. */
export function cellKey(cell: unknown): string {
  return JSON.stringify(cell, (_, value: unknown) =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/** Passing through JSON makes an outcome the same inline, from a worker and from a checkpoint. */
function asJson(outcome: unknown): unknown {
  if (outcome === undefined) throw new Error("it returned nothing");
  const json = JSON.stringify(outcome, (key, value: unknown) => {
    if (typeof value === "number" && !Number.isFinite(value))
      throw new Error(`its outcome ${key} is ${value}`);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  });
  return JSON.parse(json);
}

/** Runs a batch on this thread. */
export function runBatch(
  study: Study<unknown, unknown>,
  { seed, cell, first, count }: Batch,
): unknown[] {
  let replicate = first;
  try {
    const simulate = study.prepare(JSON.parse(cell));
    const stream = randomStream(seed).split(study.name, cell);
    const outcomes: unknown[] = [];
    for (; replicate < first + count; replicate++)
      outcomes.push(asJson(simulate(stream.split(replicate), replicate)));
    return outcomes;
  } catch (cause) {
    const message = `Study ${study.name} failed at replicate ${replicate} of cell ${cell}, seed ${seed}: ${messageOf(cause)}`;
    throw new GyrestatError("study-failure", message, { cause });
  }
}
