import { extent, type HypothesisTest, sum } from "@gyrestat/core";
import { SAMPLE_OPTIONS } from "@gyrestat/core/internal";
import {
  byChiSquare,
  P_VALUE_OPTIONS,
  type PValueOptions,
  resamples,
  type Significance,
  smallSampleWarnings,
  testResult,
} from "../hypothesis/report.ts";
import {
  type Group,
  groupSums,
  type GroupSummary,
  pool,
  type Pooled,
  type SamplesOptions,
  summarizeGroup,
} from "../input/samples.ts";
import { hasCounts } from "../input/weights.ts";
import { permutationOf } from "../resampling/experiments.ts";
import { monteCarlo } from "../resampling/replicate.ts";

/** A test of several samples. */
export interface ComparisonTest extends HypothesisTest {
  readonly groups: readonly GroupSummary[];
}

export interface ComparisonOptions
  extends SamplesOptions, PValueOptions<"asymptotic" | "permutation"> {}

export const COMPARISON_OPTIONS: readonly (keyof ComparisonOptions)[] = [
  ...SAMPLE_OPTIONS,
  ...P_VALUE_OPTIONS,
];

/** A larger pooled sample is not permuted unless the caller asks. */
const PERMUTED_UP_TO = 20_000;

interface Findings extends Significance {
  readonly test: string;
  readonly nullHypothesis: string;
  readonly statistic: number;
  readonly warnings?: readonly string[];
}

/** Completes the result, with a warning if a group has under `least` observations. */
export function comparisonResult<Fields extends Findings>(
  groups: readonly Group[],
  least: number,
  fields: Fields,
): ComparisonTest & Fields {
  const [smallest] = extent(groups.map((group) => group.n));
  const total = (key: "n" | "missing") => sum(groups.map((group) => group[key]));
  return testResult(
    { n: total("n"), missing: total("missing") },
    {
      ...fields,
      groups: groups.map(summarizeGroup),
      warnings: [
        ...(fields.warnings ?? []),
        ...smallSampleWarnings(fields, smallest, least, "the smallest group"),
      ],
    },
  );
}

/** Whether to permute: as the caller chose, or else if a group has under `least` observations. */
export function permutes(
  groups: readonly Group[],
  options: ComparisonOptions,
  least: number,
): boolean {
  const sizes = groups.map((group) => group.n);
  const affordable = sum(sizes) <= PERMUTED_UP_TO && groups.every(hasCounts);
  return resamples(options, "permutation", affordable && extent(sizes)[0] < least);
}

/** Rank statistics follow their χ² laws from this many observations a group. */
const CHI_SQUARE_FROM = 10;

/**
 * A test that gives each row whitened scores, and sums (group total)² / (group size) over them. That
 * is χ² with k - 1 degrees of freedom a score, and `scale` is the textbook's finite-sample factor.
 */
export function scoreTest(
  groups: readonly Group[],
  options: ComparisonOptions,
  design: Pick<Findings, "test" | "nullHypothesis" | "warnings"> & {
    readonly scores: (pooled: Pooled) => Float64Array[];
    readonly scale: (n: number) => number;
  },
): ComparisonTest {
  const { scores, scale, ...words } = design;
  const permuted = permutes(groups, options, CHI_SQUARE_FROM);
  const pooled = pool(groups, permuted);
  const columns = scores(pooled);
  const statisticOf = (labels: Int32Array) => {
    let total = 0;
    for (const column of columns) {
      groupSums(pooled, labels, column).forEach((s, g) => (total += (s * s) / pooled.sizes[g]));
    }
    return scale(pooled.n) * total;
  };
  const statistic = statisticOf(pooled.labels);
  return comparisonResult(groups, CHI_SQUARE_FROM, {
    ...words,
    statistic,
    ...(permuted
      ? monteCarlo("permutation", statistic, permutationOf(pooled.labels, statisticOf), options)
      : byChiSquare(statistic, Math.max(1, columns.length) * (groups.length - 1))),
  });
}
