import { extent, linearSpace, type MissingOptions, type NumericInput } from "@gyrestat/core";
import { checkOptions, floorIndex, formatNumber, readValues } from "@gyrestat/core/internal";
import { type Comparand, kolmogorovSmirnovTest } from "@gyrestat/inference";
import { type Line, linePlot } from "../cartesian.ts";
import { type Figure, type FigureOptions, PALETTE } from "../figure.ts";

/** A larger sample is drawn with this many steps, which no screen can tell from all of them. */
const MOST_STEPS = 1000;
const CURVE_POINTS = 300;
const MARGIN = 0.1;

/** A distribution function that jumps at `points`, as a line across `range`. */
function staircase(
  points: Float64Array,
  cdf: (x: number) => number,
  range: readonly number[],
): Line {
  const stride = Math.ceil(points.length / MOST_STEPS);
  const jumps = points.filter(
    (x, i) => (i % stride === 0 || i === points.length - 1) && x > range[0] && x < range[1],
  );
  const edges = [range[0], ...jumps, range[1]];
  return {
    x: edges.flatMap((x) => [x, x]).slice(1, -1),
    y: edges
      .slice(0, -1)
      .map((x) => cdf(x))
      .flatMap((y) => [y, y]),
  };
}

function empirical(name: string, data: NumericInput, options: MissingOptions) {
  const sorted = readValues(name, data, options).values.sort();
  return { sorted, cdf: (x: number) => (floorIndex(sorted, x) + 1) / sorted.length };
}

/**
 * The empirical distribution function of a sample with that of a law or a second sample, and the
 * widest gap of each sign, D⁺ and D⁻, which the Kolmogorov-Smirnov test measures.
 *
 * @example
 * kolmogorovSmirnovPlot(treated, control);
 */
export function kolmogorovSmirnovPlot(
  x: NumericInput,
  y: Comparand,
  options: MissingOptions & FigureOptions = {},
): Figure {
  checkOptions(options, ["missing", "title"]);
  const law =
    typeof y === "function"
      ? { cdf: y }
      : typeof y === "object" && y !== null && "cdf" in y
        ? y
        : undefined;
  const { dPlus, dMinus, dPlusAt, dMinusAt } = kolmogorovSmirnovTest(x, y, {
    missing: options.missing,
    pValueMethod: "asymptotic",
    classWidth: law && !("atoms" in law) ? 0 : undefined,
  });
  const first = empirical("x", x, options);
  const other: { readonly cdf: (x: number) => number; readonly sorted?: Float64Array } =
    law ?? empirical("y", y as NumericInput, options);
  const [least, greatest] = extent([
    ...extent(first.sorted),
    ...extent(other.sorted ?? first.sorted),
  ]);
  const margin = MARGIN * (greatest - least) || 1;
  const range = [least - margin, greatest + margin];
  const jumps = law && "atoms" in law ? law.atoms().values : other.sorted;
  const grid = linearSpace(range[0], range[1], CURVE_POINTS);
  const curve = jumps
    ? staircase(jumps, other.cdf, range)
    : { x: grid, y: grid.map((at) => other.cdf(at)) };
  // Against a law, D⁻ is reached just under a value of x.
  const foot = law ? first.sorted.indexOf(dMinusAt) / first.sorted.length : first.cdf(dMinusAt);
  const gap = (name: string, at: number, from: number, size: number, color: string): Line => ({
    x: [at, at],
    y: [from, from + size],
    name: `${name} = ${formatNumber(size, 3)}`,
    color,
    markers: true,
  });
  return linePlot(
    [
      { ...staircase(first.sorted, first.cdf, range), name: "x", color: PALETTE[6] },
      { ...curve, name: law ? "law" : "y", color: PALETTE[0] },
      gap("D⁺", dPlusAt, first.cdf(dPlusAt) - dPlus, dPlus, PALETTE[2]),
      gap("D⁻", dMinusAt, foot, dMinus, PALETTE[1]),
    ],
    { yLabel: "distribution function", title: options.title },
  );
}
