import { inverseBesselRatio, sum } from "@gyrestat/core";
import { checkOptions, formatNumber, meanResultant, SAMPLE_OPTIONS } from "@gyrestat/core/internal";
import { byChiSquare } from "../hypothesis/report.ts";
import { requireMean, requireSpread, WEAK_MEAN } from "../input/directions.ts";
import { pool, readGroups, type Samples, type SamplesOptions } from "../input/samples.ts";
import { comparisonResult, type ComparisonTest } from "./comparison.ts";
import { unequalConcentrationWarnings } from "./concentration-tests.ts";

export interface LikelihoodRatioAnova extends ComparisonTest {
  /** The concentration of all angles pooled, which is its estimate if the means agree. */
  readonly kappa: number;
}

const NAME = "The likelihood-ratio analysis of variance";
const LEAST_IN_GROUP = 5;
/** The correction is the first term of a series, and is not to be trusted beyond this size. */
const LARGEST_CORRECTION = 0.1;

/**
 * The likelihood-ratio form of the one-way analysis of variance, for von Mises samples of one
 * concentration: 2κ (ΣRᵢ - R)(1 - R̄ (Σ 1/nᵢ - 1/n) / (4κ)) is χ² on k - 1 degrees of freedom, with κ
 * and R̄ from the pooled angles. Unlike {@link watsonWilliamsTest} it does not need κ over 2. O(n).
 *
 * @example
 * likelihoodRatioAnova(splitBy(headings, sites)).pValue;
 */
export function likelihoodRatioAnova(
  samples: Samples,
  options: SamplesOptions = {},
): LikelihoodRatioAnova {
  checkOptions(options, SAMPLE_OPTIONS);
  const groups = readGroups(samples, options, NAME);
  const all = pool(groups);
  const { length, variance } = requireMean(all, NAME);
  requireSpread(variance, NAME);
  const kappa = inverseBesselRatio(length, variance);
  const within = sum(groups.map((group) => group.n * meanResultant(group).variance));
  const correction = (length * (sum(groups.map(({ n }) => 1 / n)) - 1 / all.n)) / (4 * kappa);
  const statistic =
    2 * kappa * Math.max(0, all.n * variance - within) * Math.max(0, 1 - correction);
  const warnings = within > 0 ? unequalConcentrationWarnings(groups) : [];
  if (correction > LARGEST_CORRECTION) {
    warnings.push(
      'So many small groups make the p-value too large. Use watsonWilliamsTest with { pValueMethod: "permutation" }.',
    );
  }
  if (all.n * length * length < WEAK_MEAN) {
    warnings.push(
      `The pooled angles have a concentration of only ${formatNumber(kappa, 2)}, so this test can miss even opposite means. Use watsonWheelerTest.`,
    );
  }
  return comparisonResult(groups, LEAST_IN_GROUP, {
    test: "Likelihood-ratio analysis of variance",
    nullHypothesis: "The samples have the same mean direction.",
    statistic,
    ...byChiSquare(statistic, groups.length - 1),
    kappa,
    warnings,
  });
}
