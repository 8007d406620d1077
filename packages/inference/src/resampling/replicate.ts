import {
  type HypothesisTest,
  type JobOptions,
  type PValueMethod,
  type RandomStream,
  randomStream,
  type Seed,
} from "@gyrestat/core";
import { checkCount, monteCarloPValue, reportProgress } from "@gyrestat/core/internal";

/** The options of every bootstrap, permutation and simulation. */
export interface ResamplingOptions extends JobOptions {
  /** Default: 9,999, or 999 when each takes more than about 1,000 rows' work. */
  readonly replicates?: number;
  /** Default 1. */
  readonly seed?: Seed;
}

export const RESAMPLING_OPTIONS: readonly (keyof ResamplingOptions)[] = [
  "replicates",
  "seed",
  "onProgress",
  "signal",
];

/** A random experiment, and roughly how many rows one run of it touches. */
export interface Experiment {
  readonly cost: number;
  readonly draw: (random: RandomStream) => number;
}

/** A fit takes at least as long as this many rows of a plain sum for each angle. */
export const FIT_COST = 1000;

const CHEAP_UP_TO = 1000;
const REPLICATES = { cheap: 9999, costly: 999 };
/** Progress is reported, and the signal read, after about this many rows' work. */
const WORK_PER_REPORT = 20_000;

/** Runs an experiment many times on one seeded stream. All resampling goes through this loop. */
export function replicate({ cost, draw }: Experiment, options: ResamplingOptions): Float64Array {
  const usual = cost <= CHEAP_UP_TO ? REPLICATES.cheap : REPLICATES.costly;
  const values = new Float64Array(checkCount("replicates", options.replicates ?? usual));
  const random = randomStream(options.seed ?? 1);
  const stride = Math.ceil(WORK_PER_REPORT / cost);
  for (let done = 1; done <= values.length; done++) {
    values[done - 1] = draw(random);
    if (done % stride === 0 || done === values.length) reportProgress(options, done, values.length);
  }
  return values;
}

/** The p-value of a statistic that is large under the alternative, from draws of its null law. */
export function monteCarlo(
  method: PValueMethod,
  observed: number,
  experiment: Experiment,
  options: ResamplingOptions,
): Pick<HypothesisTest, "pValue" | "method" | "replicates"> {
  const values = replicate(experiment, options);
  return { pValue: monteCarloPValue(observed, values), method, replicates: values.length };
}
