import {
  angles,
  circleGrid,
  type DistinctAngles,
  findRoot,
  GyrestatError,
  sum,
  TWO_PI,
} from "@gyrestat/core";
import { asResult, checkNumber } from "@gyrestat/core/internal";
import {
  type CircularFit,
  fitVonMisesMixture,
  fitWrappedCauchy,
  vonMises,
  type VonMisesMixtureFit,
  type VonMisesMixtureOptions,
} from "@gyrestat/distributions";
import { type Bandwidth, MAX_CONCENTRATION } from "../../bandwidth/bandwidth.ts";
import { ruleOfThumb, vonMisesRule } from "../../bandwidth/concentration-range.ts";
import {
  readRange,
  SEARCH_OPTIONS,
  searchBandwidth,
  type SearchOptions,
} from "../../bandwidth/search.ts";
import { binSample } from "../../binning.ts";
import type { DensitySample } from "./density-sample.ts";
import { asymptoticMise, densityErrorCriteria } from "./error-criteria.ts";

export interface DensityBandwidth extends Bandwidth {
  /** The parametric fit that a plug-in rule took the curvature from. */
  readonly reference?: VonMisesMixtureFit | CircularFit;
}

export interface ReferenceOptions extends SearchOptions, Pick<VonMisesMixtureOptions, "maxKappa"> {
  /** For `plug-in`: the number of components, or several to choose from by AIC. Default: 2 to 5. */
  readonly components?: number | readonly number[];
  /** For `robust-rule`: the share of the sample in the shortest arc. Default 0.5. */
  readonly alpha?: number;
}

export const REFERENCE_OPTIONS: readonly (keyof ReferenceOptions)[] = [
  ...SEARCH_OPTIONS,
  "components",
  "alpha",
  "maxKappa",
];

/** The stopping rule behind the published tables. A reference needs no more: only ∫ f″² is used. */
const REFERENCE_EM = { maxIterations: 100, tolerance: Math.sqrt(Number.EPSILON) };
/** Larger samples are binned this finely for EM, which adds 2.5e-8 rad² to each variance. */
const REFERENCE_BINS = 16_384;

function fromRule(method: string, value: number, failure?: string): DensityBandwidth {
  if (value === Infinity) {
    throw new GyrestatError(
      "degenerate-sample",
      "All angles are equal, so no bandwidth can be chosen from them. Give the bandwidth as a number.",
    );
  }
  const capped = value > MAX_CONCENTRATION;
  return asResult({
    kind: "bandwidth",
    parameter: "nu",
    method,
    value: Math.min(value, MAX_CONCENTRATION),
    status: failure ? "fallback" : capped ? "upper-bound" : "rule",
    warnings: [
      ...(failure ? [`${failure}, so the rule of thumb was used.`] : []),
      ...(capped ? [`The rule asks for more than the largest nu, ${MAX_CONCENTRATION}.`] : []),
    ],
  });
}

/** Oliveira (2013), eq. 2.7. */
export function thumbRule({ sample }: DensitySample): DensityBandwidth {
  return fromRule("rule-of-thumb", ruleOfThumb(sample));
}

/** The length of the shortest arc that holds the weight `wanted`; it may cross 0. */
function shortestArc({ radians, weights }: DistinctAngles, wanted: number): number {
  const count = radians.length;
  let shortest = TWO_PI;
  for (let first = 0, end = 0, held = 0; first < count; held -= weights[first++]) {
    while (held < wanted || end === first) held += weights[end++ % count];
    const reach = radians[(end - 1) % count] + (end > count ? TWO_PI : 0);
    shortest = Math.min(shortest, reach - radians[first]);
  }
  return shortest;
}

/** The same rule, at the κ that gives the shortest arc its share of probability; section 2.2.1. */
export function robustRule(data: DensitySample, options: ReferenceOptions): DensityBandwidth {
  const alpha = checkNumber("alpha", options.alpha ?? 0.5, { above: 0, below: 1 });
  const { n } = data.sample;
  const arc = shortestArc(data.distinct, Math.floor(n * alpha));
  if (arc === 0)
    return fromRule("robust-rule", ruleOfThumb(data.sample), "The shortest arc is a single angle");
  const excess = (kappa: number) => 2 * vonMises({ mu: 0, kappa }).cdf(arc / 2) - alpha;
  // At the upper end the arc spans over 10 standard deviations each way.
  const kappa = excess(0) >= 0 ? 0 : findRoot(excess, { lower: 0, upper: 1000 / arc ** 2 }).x;
  return fromRule("robust-rule", vonMisesRule(kappa, n));
}

function minimizeAmise(
  method: string,
  n: number,
  roughness: number,
  options: SearchOptions,
): Bandwidth {
  const range = readRange("nu", options.range, () => [0, MAX_CONCENTRATION]);
  const criterion = (nu: number) => asymptoticMise(nu, n, roughness);
  return searchBandwidth({ parameter: "nu", method, criterion, range }, options);
}

/** The angles to fit a reference to, in the sample's frame: the sample itself, or fine bins of it. */
function referenceInput({ sample }: DensitySample) {
  const large = sample.radians.length > REFERENCE_BINS;
  const radians = large ? circleGrid(REFERENCE_BINS) : sample.radians;
  const weights = large ? binSample(sample, REFERENCE_BINS).counts : sample.weights;
  return { data: { ...angles(radians), frame: sample.frame }, weights };
}

/** AMISE minimised with the curvature of a fitted von Mises mixture; section 2.2.1. */
export function mixturePlugIn(data: DensitySample, options: ReferenceOptions): DensityBandwidth {
  const { components = [2, 3, 4, 5], maxKappa, signal } = options;
  const fallback = fromRule(
    "plug-in",
    ruleOfThumb(data.sample),
    "Every mixture fit collapsed (for tight clusters, raise maxKappa or cross-validate)",
  );
  const input = referenceInput(data);
  let reference: VonMisesMixtureFit;
  try {
    reference = fitVonMisesMixture(input.data, {
      ...REFERENCE_EM,
      components,
      maxKappa,
      signal,
      weights: input.weights,
    });
  } catch (error) {
    if (error instanceof GyrestatError && error.code === "degenerate-sample") return fallback;
    throw error;
  }
  if (reference.collapsed) return fallback;
  if (reference.components.length === 1) {
    return Object.assign(fromRule("plug-in", fallback.value), { reference });
  }
  const { roughness } = densityErrorCriteria(reference.distribution);
  const chosen = minimizeAmise("plug-in", data.sample.n, roughness, options);
  const tight = reference.candidates.some(({ tightCluster }) => tightCluster);
  const warnings = tight
    ? [
        ...chosen.warnings,
        "The sample has a cluster tighter than maxKappa allows, which is oversmoothed.",
      ]
    : chosen.warnings;
  return Object.assign(chosen, { reference, warnings });
}

/** AMISE minimised with the curvature of a fitted wrapped Cauchy law; section 2.2.2. */
export function cauchyPlugIn(data: DensitySample, options: ReferenceOptions): DensityBandwidth {
  const { sample } = data;
  const reference = fitWrappedCauchy(
    { ...angles(sample.radians), frame: sample.frame },
    { weights: sample.weights },
  );
  // Σ k⁴xᵏ in closed form, with x = ρ².
  const x = reference.parameters.rho ** 2;
  const roughness = sum([x, 11 * x ** 2, 11 * x ** 3, x ** 4]) / (1 - x) ** 5 / Math.PI;
  return Object.assign(minimizeAmise("wrapped-cauchy-plug-in", sample.n, roughness, options), {
    reference,
  });
}
