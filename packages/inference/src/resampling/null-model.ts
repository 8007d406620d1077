import { GyrestatError, type RandomStream, type Seed } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
import type { CircularDistribution } from "@gyrestat/distributions";
import { replicate, type ResamplingOptions } from "./replicate.ts";

/** A null hypothesis with unknown parameters, and how to measure a sample's distance from it. */
export interface NullModel<Law = CircularDistribution> {
  /** The law of the hypothesis that suits these values. Angles are in radians. */
  readonly estimate: (values: Float64Array) => Law;
  /** Named statistics, each large when the law fits the values badly. */
  readonly statistics: (values: Float64Array, law: Law) => Readonly<Record<string, number>>;
}

/** Any law that can be drawn from. */
export interface Sampler {
  readonly sample: (n: number, options: { readonly seed: Seed }) => Float64Array;
}

/** How large a resample is, and how its values are rounded, if the data were. */
interface ResamplePlan {
  readonly n: number;
  readonly record?: (drawn: Float64Array) => Float64Array;
}

/** A resample that cannot be fitted is drawn again, as the data themselves could be. */
const MOST_REDRAWS = 100;

/** The estimated law of some values, and their statistics. */
export function measure<Law>(
  model: NullModel<Law>,
  data: Float64Array,
): { law: Law; values: Readonly<Record<string, number>> } {
  const law = model.estimate(data);
  const values = model.statistics(data, law);
  for (const name in values) checkNumber(`The statistic ${name}`, values[name]);
  return { law, values };
}

/** The statistics of one sample from `law`, recorded as the data were and fitted afresh. */
export function measureResample<Law>(
  model: NullModel<Law>,
  law: Sampler,
  { n, record }: ResamplePlan,
  random: RandomStream,
): Readonly<Record<string, number>> {
  for (let attempt = 1; ; attempt++) {
    const drawn = law.sample(n, { seed: random });
    try {
      return measure(model, record ? record(drawn) : drawn).values;
    } catch (error) {
      const degenerate = error instanceof GyrestatError && error.code === "degenerate-sample";
      if (!degenerate || attempt === MOST_REDRAWS) throw error;
    }
  }
}

/** The parametric bootstrap, in any space: a column of replicates for each of the named statistics. */
export function resampleModel<Law>(
  model: NullModel<Law>,
  law: Sampler,
  plan: ResamplePlan & { readonly cost: number },
  names: readonly string[],
  options: ResamplingOptions,
): Float64Array[] {
  const columns = names.map((): number[] => []);
  const draw = (random: RandomStream) => {
    const resampled = measureResample(model, law, plan, random);
    names.forEach((name, s) => columns[s].push(resampled[name]));
    return resampled[names[0]];
  };
  replicate({ cost: plan.cost, draw }, options);
  return columns.map((column) => Float64Array.from(column));
}
