import {
  type ConfidenceInterval,
  GyrestatError,
  type MissingOptions,
  type NumericInput,
  type RandomStream,
  randomStream,
  type Result,
  type RowFacts,
  sum,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkNumber,
  checkOptions,
  deviationOf,
  meanOf,
  readColumns,
  rejectArgument,
  requireSize,
  shuffle,
} from "@gyrestat/core/internal";
import {
  BOOTSTRAP_INTERVALS,
  type BootstrapIntervalMethod,
  bootstrapInterval,
} from "./bootstrap-intervals.ts";
import { rowNumbers } from "./experiments.ts";
import { replicate, RESAMPLING_OPTIONS, type ResamplingOptions } from "./replicate.ts";

export interface BootstrapOptions<Data> extends MissingOptions, ResamplingOptions {
  /** Any function of the data. It may change the arrays, say by sorting, but must not keep them. */
  readonly statistic: (data: Data) => number;
  /** Default `bca`, which allows for bias and skewness. */
  readonly method?: BootstrapIntervalMethod;
  /** Of the interval. Default 0.95. */
  readonly level?: number;
}

export interface Bootstrap extends Result<"bootstrap">, RowFacts, ConfidenceInterval {
  /** The statistic of the data. */
  readonly estimate: number;
  /** The mean of the resampled statistics, less the estimate. */
  readonly bias: number;
  /** The estimate less its bias. */
  readonly corrected: number;
  readonly standardError: number;
  readonly method: BootstrapIntervalMethod;
  readonly level: number;
  readonly replicates: number;
  /** The statistic of each resample that has a finite one, in the order drawn. */
  readonly resampled: Float64Array;
}

type Columns = Readonly<Record<string, Float64Array>>;

/** Columns whose rows are drawn together. */
interface Block extends RowFacts {
  readonly columns: Columns;
}

/** A larger sample is left out in this many random groups, and not row by row. */
const JACKKNIFE_GROUPS = 500;

function readBlocks(data: unknown, options: MissingOptions & { readonly paired?: boolean }) {
  const { paired } = options;
  const named =
    typeof data === "object" && data !== null && !("length" in data) && !("values" in data);
  const inputs = (named ? data : { data }) as Record<string, NumericInput>;
  const names = Object.keys(inputs);
  if (names.length === 0) rejectArgument("data", "a sample, or one or more named samples", data);
  if (typeof paired !== "boolean" && (names.length > 1 || paired !== undefined)) {
    rejectArgument(
      "paired",
      "true for columns of one table, or false for independent samples",
      paired,
    );
  }
  const parts = paired ? [inputs] : names.map((name) => ({ [name]: inputs[name] }));
  const blocks: Block[] = parts.map((part) => readColumns(part, options));
  for (const block of blocks) requireSize(block, 2, "The bootstrap");
  return { named, blocks };
}

/** Efron's (1987) acceleration: a sixth of the skewness of the jackknife's influence values. */
function accelerationOf(blocks: readonly Block[], statisticOf: (rows: Int32Array[]) => number) {
  const whole = blocks.map(({ n }) => rowNumbers(n));
  const influences = blocks.flatMap(({ n }, b) => {
    const groups = Math.min(n, JACKKNIFE_GROUPS);
    const groupOf = shuffle(
      whole[b].map((row) => row % groups),
      randomStream(1),
    );
    const without = new Float64Array(groups).map((_, g) =>
      statisticOf(
        whole.with(
          b,
          whole[b].filter((row) => groupOf[row] !== g),
        ),
      ),
    );
    const centre = meanOf(without);
    return [...without.map((value) => ((groups - 1) / groups) * (centre - value))];
  });
  const size = Math.hypot(...influences);
  return size === 0 ? 0 : sum(influences.map((value) => (value / size) ** 3)) / 6;
}

/**
 * The nonparametric bootstrap of any statistic: its bias, the estimate corrected for that bias, its
 * standard error and a confidence interval. The data are one sample, or named samples, which are
 * `paired` columns or independent. It costs a statistic a replicate, and for `bca` up to 500 more a
 * sample. Molanes López (2007), section 1.2.
 *
 * @example
 * bootstrap(incomes, { statistic: (x) => (sum(x) / x.length) ** 3 }).corrected;
 * bootstrap({ x, y }, { paired: true, statistic: ({ x, y }) => correlation(x, y) });
 */
export function bootstrap(data: NumericInput, options: BootstrapOptions<Float64Array>): Bootstrap;
export function bootstrap<Name extends string>(
  data: Readonly<Record<Name, NumericInput>>,
  options: BootstrapOptions<Record<Name, Float64Array>> & { readonly paired: boolean },
): Bootstrap;
export function bootstrap(
  data: unknown,
  options: BootstrapOptions<never> & { readonly paired?: boolean },
): Bootstrap {
  checkOptions(options, [
    ...RESAMPLING_OPTIONS,
    "missing",
    "statistic",
    "method",
    "level",
    "paired",
  ]);
  const statistic = options.statistic as (data: Float64Array | Columns) => number;
  if (typeof statistic !== "function") rejectArgument("statistic", "a function", statistic);
  const method = checkChoice("method", options.method ?? "bca", BOOTSTRAP_INTERVALS);
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const { named, blocks } = readBlocks(data, options);
  const n = sum(blocks.map((block) => block.n));

  const stores = blocks.map(({ columns }) =>
    Object.entries(columns).map(([name, values]) => ({ name, values, store: values.slice() })),
  );
  const statisticOf = (rows: Int32Array[]) => {
    const picked: Record<string, Float64Array> = {};
    rows.forEach((chosen, b) => {
      for (const { name, values, store } of stores[b]) {
        for (let i = 0; i < chosen.length; i++) store[i] = values[chosen[i]];
        picked[name] = chosen.length === store.length ? store : store.subarray(0, chosen.length);
      }
    });
    return statistic(named ? picked : picked.data);
  };
  const ifDefined = (rows: Int32Array[]) => {
    try {
      return statisticOf(rows);
    } catch (error) {
      if (error instanceof GyrestatError && error.code === "degenerate-sample") return NaN;
      throw error;
    }
  };
  const rows = blocks.map((block) => rowNumbers(block.n));
  const estimate = checkNumber("The statistic of the data", statisticOf(rows));
  const draw = (random: RandomStream) => {
    for (const chosen of rows) {
      for (let i = 0; i < chosen.length; i++) chosen[i] = random.integer(chosen.length);
    }
    return ifDefined(rows);
  };
  const drawn = replicate({ cost: n, draw }, options);
  const resampled = drawn.filter(Number.isFinite);
  const lost = drawn.length - resampled.length;
  if (resampled.length < 2) {
    throw new GyrestatError(
      "degenerate-sample",
      `The bootstrap needs two resamples with a finite statistic, but ${resampled.length} of ${drawn.length} had one.`,
    );
  }
  const bias = meanOf(resampled) - estimate;
  const spread = {
    estimate,
    bias,
    corrected: estimate - bias,
    standardError: deviationOf(resampled),
  };
  const acceleration = method === "bca" ? accelerationOf(blocks, ifDefined) : 0;
  const { warnings, ...interval } = bootstrapInterval(method, level, {
    ...spread,
    resampled,
    acceleration,
  });
  if (lost > 0)
    warnings.push(
      `${lost} of ${drawn.length} resamples had no finite statistic, and are left out.`,
    );
  return asResult({
    kind: "bootstrap",
    ...spread,
    ...interval,
    level,
    replicates: resampled.length,
    resampled,
    n,
    missing: sum(blocks.map((block) => block.missing)),
    warnings,
  });
}
