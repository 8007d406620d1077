import { inverseBesselRatio, sum } from "@gyrestat/core";
import {
  checkNumber,
  checkOptions,
  formatNumber,
  meanResultant,
  versine,
} from "@gyrestat/core/internal";
import { byF, resamples } from "../hypothesis/report.ts";
import { rejectSample } from "../input/directions.ts";
import { type Group, groupSums, pool, readGroups, type Samples } from "../input/samples.ts";
import { permutationOf } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";
import {
  COMPARISON_OPTIONS,
  type ComparisonOptions,
  comparisonResult,
  type ComparisonTest,
} from "./comparison.ts";
import { LEAST_FOR_CONCENTRATION, unequalConcentrationWarnings } from "./concentration-tests.ts";

export interface WatsonWilliamsOptions extends ComparisonOptions {
  /** The κ of the correction factor. Default: its estimate from the spread within the groups. */
  readonly kappa?: number;
}

export interface WatsonWilliamsTest extends ComparisonTest {
  readonly kappa: number;
}

const NAME = "The Watson-Williams test";
/** A 5% test holds its level down to here; at κ = 1 it rejects about 9% of the time. */
const LEAST_KAPPA = 2;

/** Σ (nᵢ - Rᵢ) for any assignment of the pooled rows, in versines to keep its digits. */
function permutedSpread(groups: readonly Group[], origin: number) {
  const all = pool(groups, true);
  const [versed, sines] = [versine, Math.sin].map((f) => all.radians.map((t) => f(t - origin)));
  const spreadOf = (labels: Int32Array) => {
    const s = groupSums(all, labels, sines);
    return groupSums(all, labels, versed).reduce((total, v, g) => {
      const n = all.sizes[g];
      return total + (v * (2 * n - v) - s[g] ** 2) / (n + Math.hypot(n - v, s[g]));
    }, 0);
  };
  return { labels: all.labels, spreadOf };
}

function assumptionWarnings(groups: readonly Group[], kappa: number): string[] {
  const warnings: string[] = [];
  if (kappa < LEAST_KAPPA) {
    warnings.push(
      `The concentration within the groups is only ${formatNumber(kappa, 3)}, and the F law needs at least ${LEAST_KAPPA}. Pass { pValueMethod: "permutation" }, or use watsonWheelerTest.`,
    );
  }
  return [...warnings, ...unequalConcentrationWarnings(groups)];
}

/**
 * The Watson-Williams test that von Mises samples of one concentration share a mean direction:
 * F = (1 + 3/(8κ)) (n - k)(ΣRᵢ - R) / ((k - 1)(n - ΣRᵢ)). It warns when κ is under 2 or differs
 * between the groups. A permutation p-value needs only that the samples have the same shape. O(n).
 *
 * @example
 * watsonWilliamsTest({ spring, summer, autumn }).pValue;
 */
export function watsonWilliamsTest(
  samples: Samples,
  options: WatsonWilliamsOptions = {},
): WatsonWilliamsTest {
  checkOptions(options, [...COMPARISON_OPTIONS, "kappa"]);
  const groups = readGroups(samples, options, NAME);
  const all = pool(groups);
  const { direction, variance } = meanResultant(all);
  const within = sum(groups.map((group) => group.n * meanResultant(group).variance));
  const [between, residual] = [groups.length - 1, all.n - groups.length];
  if (within === 0 || residual <= 0) rejectSample(NAME, "some spread within the samples");
  if (within >= all.n) rejectSample(NAME, "mean directions, but every sample cancels out");
  const estimate = inverseBesselRatio(1 - within / all.n, within / all.n);
  const kappa = checkNumber("kappa", options.kappa ?? estimate, { above: 0 });
  const ratioOf = (spread: number) =>
    ((1 + 3 / (8 * kappa)) * residual * Math.max(0, all.n * variance - spread)) /
    (between * Math.max(0, spread));
  const statistic = ratioOf(within);

  const permuted = resamples(options, "permutation", false);
  const permute = () => {
    const { labels, spreadOf } = permutedSpread(groups, direction ?? 0);
    const experiment = permutationOf(labels, (moved) => ratioOf(spreadOf(moved)));
    return monteCarlo("permutation", ratioOf(spreadOf(labels)), experiment, options);
  };
  return comparisonResult(groups, LEAST_FOR_CONCENTRATION, {
    test: "Watson-Williams",
    nullHypothesis: "The samples have the same mean direction.",
    statistic,
    ...(permuted ? permute() : byF(statistic, between, residual)),
    kappa,
    warnings: assumptionWarnings(groups, permuted ? Infinity : estimate),
  });
}
