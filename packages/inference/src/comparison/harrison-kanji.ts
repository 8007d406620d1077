import {
  type AngleInput,
  angles,
  extent,
  type HypothesisTest,
  inverseBesselRatio,
  type SampleOptions,
  sum,
} from "@gyrestat/core";
import {
  checkOptions,
  formatNumber,
  meanResultant,
  readPairs,
  rejectArgument,
  SAMPLE_OPTIONS,
  versine,
} from "@gyrestat/core/internal";
import { byChiSquare, byF, testResult } from "../hypothesis/report.ts";
import { rejectSample, requireSpread } from "../input/directions.ts";
import { type Labels, readLabels } from "../input/labels.ts";
import { leastSquares } from "../regression/least-squares.ts";

export interface HarrisonKanjiOptions extends SampleOptions {
  /** Two columns of labels, under the names of the factors. */
  readonly factors: Readonly<Record<string, Labels>>;
  /** Default: true, unless no combination of levels is repeated. */
  readonly interaction?: boolean;
}

export interface EffectTest extends Pick<
  HypothesisTest,
  "statistic" | "degreesOfFreedom" | "pValue"
> {
  /** A factor's name, or both for their interaction. */
  readonly effect: string;
}

/** The statistic and p-value at the top are for all effects together. */
export interface HarrisonKanjiTest extends HypothesisTest {
  readonly effects: readonly EffectTest[];
  /** The concentration about the fitted means. */
  readonly kappa: number;
}

const NAME = "The Harrison-Kanji test";
/** Above this κ the statistics are F ratios, and below it χ². */
const CONCENTRATED_ABOVE = 2;
/** A residual under this share of the total is rounding error. */
const ZERO_SHARE = 1e-20;
const LEAST_FOR_CHI_SQUARE = 5;

/** Reduces the rows to the occupied cells of the design: their sizes, levels and mean vectors. */
function readCells(data: AngleInput, options: HarrisonKanjiOptions) {
  const factors = Object.entries(options.factors ?? {});
  if (factors.length !== 2) rejectArgument("The number of factors", "2", factors.length);
  const input = angles(data, { missing: options.missing, name: "data" });
  const rows = input.radians.length + input.droppedRows.length;
  const [a, b] = factors.map(([name, labels]) => readLabels(name, labels, rows, options));
  const width = b.levels.length;
  const keys = Float64Array.from(a.codes, (code, i) =>
    code < 0 || b.codes[i] < 0 ? NaN : code * width + b.codes[i],
  );
  const sample = readPairs(input, keys, options);
  const cells = [...new Set(sample.response)];
  const indexOf = new Map(cells.map((key, cell) => [key, cell]));
  const cellOf = sample.response.map((key) => indexOf.get(key) ?? 0);
  const totals = (value: (row: number) => number) => {
    const sums = new Float64Array(cells.length);
    cellOf.forEach((cell, row) => (sums[cell] += (sample.weights?.[row] ?? 1) * value(row)));
    return sums;
  };
  const sizes = totals(() => 1);
  const { direction, variance } = meanResultant(sample);
  requireSpread(variance, NAME);
  let within = 0;
  const means = [versine, Math.sin].map((f) => {
    const column = sample.radians.map((theta) => f(theta - (direction ?? 0)));
    const mean = totals((row) => column[row]).map((total, cell) => total / sizes[cell]);
    within += sum(totals((row) => (column[row] - mean[cellOf[row]]) ** 2));
    return mean;
  });
  const levels = [cells.map((key) => Math.floor(key / width)), cells.map((key) => key % width)];
  return { sample, names: factors.map(([name]) => name), sizes, levels, means, within };
}

/**
 * Harrison and Kanji's two-way analysis of variance, which divides the scatter of the unit vectors.
 * For κ over 2 an effect gives F / (1 - 1/(5κ) - 1/(10κ²)); otherwise 2 SS / (1 - ρ²) is χ² on twice
 * its degrees of freedom. κ and ρ come from the residuals, so that one strong effect does not mask
 * another. In an unbalanced design each factor is adjusted for the other (type II sums). O(n).
 *
 * @example
 * harrisonKanjiTest(headings, { factors: { sex: sexes, season: seasons } }).effects;
 */
export function harrisonKanjiTest(
  data: AngleInput,
  options: HarrisonKanjiOptions,
): HarrisonKanjiTest {
  checkOptions(options, [...SAMPLE_OPTIONS, "factors", "interaction"]);
  const { sample, names, sizes, levels, means, within } = readCells(data, options);
  const [first, second] = levels.map((codes, f) => {
    const others = [...new Set(codes)].slice(1);
    if (others.length === 0) rejectSample(NAME, `two or more levels of ${names[f]}`);
    return others.map((level) => Float64Array.from(codes, (code) => Number(code === level)));
  });
  const lackOfFit = (columns: Float64Array[]) => {
    const design =
      leastSquares({ weights: sizes, n: sample.n }, [sizes.map(() => 1), ...columns]) ??
      rejectSample(NAME, "factors that are crossed, but one follows from the other");
    return sum(means.map((mean) => design.fit(mean).squares));
  };
  const [total, additive] = [lackOfFit([]), lackOfFit([...first, ...second])];
  const crossed = sizes.length - 1 - first.length - second.length;
  const interaction = options.interaction ?? (sample.n > sizes.length && crossed > 0);
  if (interaction && crossed === 0) rejectSample("An interaction", "more combinations of levels");
  const residual = interaction ? within : within + additive;
  const freedom = sample.n - sizes.length + (interaction ? 0 : crossed);
  if (freedom <= 0 || residual <= ZERO_SHARE * total) {
    rejectSample(NAME, "repeated observations that vary about the fitted means");
  }

  // The residual mean square estimates 1 - ρ².
  const scatter = Math.min(1, residual / freedom);
  const rho = Math.sqrt(1 - scatter);
  const kappa = inverseBesselRatio(rho, scatter / (1 + rho));
  const concentrated = kappa > CONCENTRATED_ABOVE;
  const judge = (squares: number, degrees: number) => {
    const ratio = Math.max(0, squares) / (residual / freedom);
    if (!concentrated) return { statistic: 2 * ratio, ...byChiSquare(2 * ratio, 2 * degrees) };
    const statistic = ratio / degrees / (1 - 1 / (5 * kappa) - 1 / (10 * kappa * kappa));
    return { statistic, ...byF(statistic, degrees, freedom) };
  };
  const effectOf = (effect: string, squares: number, degrees: number): EffectTest => {
    const { statistic, degreesOfFreedom, pValue } = judge(squares, degrees);
    return { effect, statistic, degreesOfFreedom, pValue };
  };
  const [smallest] = extent(sizes);
  return testResult(sample, {
    test: "Harrison-Kanji",
    nullHypothesis: `Neither ${names[0]} nor ${names[1]} affects the mean direction.`,
    ...judge(total - (interaction ? 0 : additive), sample.n - 1 - freedom),
    effects: [
      effectOf(names[0], lackOfFit(second) - additive, first.length),
      effectOf(names[1], lackOfFit(first) - additive, second.length),
      ...(interaction ? [effectOf(names.join(" × "), additive, crossed)] : []),
    ],
    kappa,
    warnings:
      !concentrated && smallest < LEAST_FOR_CHI_SQUARE
        ? [
            `The p-values are rough: κ is only ${formatNumber(kappa, 2)}, and the smallest cell has ${smallest}.`,
          ]
        : [],
  });
}
