import {
  type AngleInput,
  type NumericInput,
  randomStream,
  type Sample,
  type SampleOptions,
  type Seed,
  sum,
  trigonometricSums,
} from "@gyrestat/core";
import {
  checkChoice,
  checkCount,
  checkNumber,
  checkOptions,
  readNumbers,
  readSample,
  rejectArgument,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import {
  type CircularDistribution,
  estimateWrappedStable,
  stableSampler,
} from "@gyrestat/distributions";

export interface CharacteristicOptions extends SampleOptions {
  readonly distribution: CircularDistribution;
  /** The mean of the Poisson weights, up to 100. A larger one looks at finer detail. Default 0.5. */
  readonly lambda?: number;
  /** Your own weights f(0), f(1), ..., in place of the Poisson ones. */
  readonly orderWeights?: NumericInput;
}

export const USUAL_LAMBDA = 0.5;
const LARGEST_LAMBDA = 100;
/** Of the weight at order 2, the first that estimation does not cancel. */
const NEGLIGIBLE_WEIGHT = 1e-17;

/** The Poisson probabilities, as far as they matter. */
function poissonWeights(lambda: number): number[] {
  const weights = [Math.exp(-checkNumber("lambda", lambda, { min: 0, max: LARGEST_LAMBDA }))];
  for (
    let r = 1;
    r <= Math.max(2, lambda) || weights[r - 1] > NEGLIGIBLE_WEIGHT * weights[2];
    r++
  ) {
    weights.push((weights[r - 1] * lambda) / r);
  }
  return weights;
}

/** |Cₙ(r) - C(r)|² for r = 0, ..., order. */
function squaredGaps(
  { radians, weights, n }: Pick<Sample, "radians" | "weights" | "n">,
  law: CircularDistribution,
  order: number,
) {
  const [seen, model] = [trigonometricSums(radians, order, weights), law.moments(order)];
  return seen.cos.map(
    (cos, r) => (cos / n - model.cos[r]) ** 2 + (seen.sin[r] / n - model.sin[r]) ** 2,
  );
}

/** The statistic for each λ, from one set of moments. λ = 0 stands for its limit. */
export function poissonDistances(
  sample: Pick<Sample, "radians" | "weights" | "n">,
  law: CircularDistribution,
  lambdas: readonly number[],
): number[] {
  const tables = lambdas.map(poissonWeights);
  const gaps = squaredGaps(sample, law, Math.max(...tables.map(({ length }) => length - 1)));
  return tables.map((table, l) =>
    lambdas[l] === 0 ? gaps[2] : sample.n * sum(table.map((weight, r) => weight * gaps[r])),
  );
}

/**
 * T = n Σ |Cₙ(r) - C(r)|² f(r), the distance between the trigonometric moments of a sample and of a law
 * in radians. At λ = 0 it is |Cₙ(2) - C(2)|², the limit of 2T / nλ² once the first moments agree. Jin
 * (2020), eqs. 2.5 and 2.18. O(n).
 *
 * @example
 * characteristicDistance(headings, { distribution: fitWrappedStable(headings).distribution });
 */
export function characteristicDistance(data: AngleInput, options: CharacteristicOptions): number {
  checkOptions(options, [...SAMPLE_OPTIONS, "distribution", "lambda", "orderWeights"]);
  const { distribution, lambda, orderWeights } = options;
  if (distribution?.kind !== "circular-distribution")
    rejectArgument("distribution", "a circular distribution", distribution);
  const sample = readSample(data, options);
  if (!orderWeights) return poissonDistances(sample, distribution, [lambda ?? USUAL_LAMBDA])[0];
  if (lambda !== undefined)
    rejectArgument("lambda", "left out when orderWeights are given", lambda);
  const weights = readNumbers("orderWeights", orderWeights);
  const gaps = squaredGaps(
    sample,
    distribution,
    checkCount("The length of orderWeights", weights.length, 2) - 1,
  );
  return (
    sample.n *
    sum(weights.map((weight, r) => checkNumber(`orderWeights[${r}]`, weight, { min: 0 }) * gaps[r]))
  );
}

export interface StableDistanceOptions extends SampleOptions {
  /** Default 0.5. */
  readonly lambda?: number;
  /**
   * `moments` (default) is eq. 2.7, in O(n). `kernel` is the same number from eqs. 2.9 to 2.16, in
   * O(n²). `monte-carlo` replaces the two series of that form by averages over stable draws.
   */
  readonly form?: "moments" | "kernel" | "monte-carlo";
  /** For `monte-carlo`. Default 10,000. */
  readonly draws?: number;
  /** For `monte-carlo`. Default 1. */
  readonly seed?: Seed;
}

/**
 * The {@link characteristicDistance} from a sample to the symmetric wrapped stable law with its first
 * two moments, in any of the three forms of Jin (2020), section 2.3.
 *
 * @example
 * wrappedStableDistance(headings, { lambda: 0.3 });
 */
export function wrappedStableDistance(
  data: AngleInput,
  options: StableDistanceOptions = {},
): number {
  checkOptions(options, [...SAMPLE_OPTIONS, "lambda", "form", "draws", "seed"]);
  const form = checkChoice("form", options.form ?? "moments", ["moments", "kernel", "monte-carlo"]);
  const sample = readSample(data, options);
  const { radians, weights, n } = sample;
  const law = estimateWrappedStable(radians, { weights }).distribution;
  const { lambda = USUAL_LAMBDA } = options;
  if (form === "moments") return poissonDistances(sample, law, [lambda])[0];

  const table = poissonWeights(checkNumber("lambda", lambda, { above: 0 }));
  const { gamma, tau, mu } = law.parameters;
  const kernel = (theta: number) =>
    Math.cos(lambda * Math.sin(theta)) * Math.exp(lambda * (Math.cos(theta) - 1));
  const overSample = (f: (theta: number) => number) =>
    sum(radians.map((theta, i) => (weights ? weights[i] : 1) * f(theta - mu)));
  const pairs = overSample((a) => overSample((b) => kernel(a - b))) / n;
  if (form === "kernel") {
    const series = (term: (r: number, moment: number) => number) =>
      sum(table.map((weight, r) => weight * term(r, Math.exp(-((tau * r) ** gamma)))));
    const cross = overSample((theta) => series((r, moment) => Math.cos(r * theta) * moment));
    return pairs + n * series((_, moment) => moment * moment) - 2 * cross;
  }
  // The draws must not be wrapped, since the model term rescales them.
  const [draw, random] = [stableSampler({ gamma, tau }), randomStream(options.seed ?? 1)];
  const draws = new Float64Array(checkCount("draws", options.draws ?? 10_000)).map(() =>
    draw(random),
  );
  const average = (f: (x: number) => number) => sum(draws.map(f)) / draws.length;
  const cross = overSample((theta) => average((x) => (kernel(x - theta) + kernel(x + theta)) / 2));
  return pairs + n * average((x) => kernel(2 ** (1 / gamma) * x)) - 2 * cross;
}
