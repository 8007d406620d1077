import { sum } from "@gyrestat/core";
import {
  checkOptions,
  choose,
  formatNumber,
  meanResultant,
  quote,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { meanAbout } from "../descriptive/moments.ts";
import { byChiSquare, byF, type Significance } from "../hypothesis/report.ts";
import { rejectSample, requireMean, requireSpread } from "../input/directions.ts";
import { type Group, readGroups, type Samples, type SamplesOptions } from "../input/samples.ts";
import { comparisonResult, type ComparisonTest } from "./comparison.ts";

type Outcome = Significance & { readonly statistic: number };

const NAME = "The equal concentration test";
/** The weights n - 4 of the first transformation must be positive. */
export const LEAST_FOR_CONCENTRATION = 5;
/** The ranges of R̄ in which Mardia's three approximations apply. */
const DIFFUSE_BELOW = 0.45;
const CONCENTRATED_ABOVE = 0.7;

/** Σ wᵢ (xᵢ - x̄)², about the weighted mean. */
export function weightedScatter(values: readonly number[], weights: readonly number[]): number {
  const mean = sum(values.map((value, g) => weights[g] * value)) / sum(weights);
  return sum(values.map((value, g) => weights[g] * (value - mean) ** 2));
}

/** Bartlett's statistic, with n(1 - R̄) as each group's sum of squares. */
function bartlett(sizes: readonly number[], variances: readonly number[]): number {
  const freedoms = sizes.map((n) => n - 1);
  const freedom = sum(freedoms);
  const squares = variances.map((variance, g) => sizes[g] * variance);
  if (sum(squares) === 0) rejectSample(NAME, "some spread, but each sample is constant");
  const common = sum(squares) / freedom;
  const factor = 1 + (sum(freedoms.map((f) => 1 / f)) - 1 / freedom) / (3 * (sizes.length - 1));
  return sum(freedoms.map((f, g) => f * Math.log((common * f) / squares[g]))) / factor;
}

/** Mardia's test: R̄ on a scale where its variance is known, or Bartlett's test if concentrated. */
function vonMisesHomogeneity(groups: readonly Group[]): Outcome {
  const resultants = groups.map(meanResultant);
  const sizes = groups.map((group) => group.n);
  const lengths = resultants.map((resultant) => resultant.length);
  // Within the groups: pooling them would mistake different means for a low concentration.
  const within = sum(lengths.map((length, g) => sizes[g] * length)) / sum(sizes);
  const sines = lengths.map((length) => Math.sqrt(1.5) * length);
  let statistic: number;
  if (within > CONCENTRATED_ABOVE) {
    statistic = bartlett(
      sizes,
      resultants.map((resultant) => resultant.variance),
    );
  } else if (within < DIFFUSE_BELOW && sines.every((sine) => sine <= 1)) {
    statistic = weightedScatter(
      sines.map(Math.asin),
      sizes.map((n) => (4 * (n - 4)) / 3),
    );
  } else {
    const scaled = lengths.map((length) => Math.asinh((length - 1.089) / 0.258));
    statistic = weightedScatter(
      scaled,
      sizes.map((n) => (n - 3) / 0.798),
    );
  }
  return { statistic, ...byChiSquare(statistic, groups.length - 1) };
}

const UNEQUAL_BELOW = 0.05;

/** The warning for a test that takes the concentrations to be equal, if they seem not to be. */
export function unequalConcentrationWarnings(groups: readonly Group[]): string[] {
  if (groups.some((group) => group.n < LEAST_FOR_CONCENTRATION)) return [];
  const { pValue } = vonMisesHomogeneity(groups);
  const warning = `The concentrations differ (p = ${formatNumber(pValue, 2)}), and this test takes them to be equal. commonMeanTest does not.`;
  return pValue < UNEQUAL_BELOW ? [warning] : [];
}

/** Fisher's test: the analysis of variance of |sin(θ - θ̄ᵢ)|. */
function tangentialHomogeneity(groups: readonly Group[]): Outcome {
  const sizes = groups.map((group) => group.n);
  let within = 0;
  const means = groups.map((group) => {
    const { direction } = requireMean(group, `In sample ${quote(group.name)}, Fisher's test`);
    const size = (delta: number) => Math.abs(Math.sin(delta));
    const mean = meanAbout(group, direction, size);
    within += group.n * meanAbout(group, direction, (delta) => (size(delta) - mean) ** 2);
    return mean;
  });
  if (within === 0) rejectSample(NAME, "some spread, but each sample is constant");
  const [between, residual] = [groups.length - 1, sum(sizes) - groups.length];
  const statistic = weightedScatter(means, sizes) / between / (within / residual);
  return { statistic, ...byF(statistic, between, residual) };
}

const METHODS = { "von-mises": vonMisesHomogeneity, fisher: tangentialHomogeneity };

/**
 * Tests that samples are equally concentrated, whatever their mean directions. `von-mises` (the
 * default) is Mardia's χ² test, in the form that suits the mean R̄ within the groups. `fisher` is an
 * F test of the deviations |sin(θ - θ̄ᵢ)|, which outliers disturb far less. O(n).
 *
 * @example
 * equalConcentrationTest({ young, old }, { method: "fisher" }).pValue;
 */
export function equalConcentrationTest(
  samples: Samples,
  options: SamplesOptions & { readonly method?: "von-mises" | "fisher" } = {},
): ComparisonTest {
  checkOptions(options, [...SAMPLE_OPTIONS, "method"]);
  const compare = choose("method", options.method ?? "von-mises", METHODS);
  const groups = readGroups(samples, options, NAME, LEAST_FOR_CONCENTRATION);
  // One variance of 0 would make Bartlett's statistic infinite, whatever the other samples hold.
  for (const group of compare === vonMisesHomogeneity ? groups : []) {
    requireSpread(meanResultant(group).variance, `In sample ${quote(group.name)}, Mardia's test`);
  }
  return comparisonResult(groups, 10, {
    test: `Equal concentration (${options.method === "fisher" ? "Fisher" : "von Mises"})`,
    nullHypothesis: "The samples have the same concentration.",
    ...compare(groups),
  });
}
