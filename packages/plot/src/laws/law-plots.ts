import { extent, linearSpace, type MatrixInput, normalPdf } from "@gyrestat/core";
import { readTargets, rejectArgument } from "@gyrestat/core/internal";
import type {
  DiscreteDistribution,
  LinearDistribution,
  MultivariateDistribution,
  NormalMixture,
} from "@gyrestat/distributions";
import { type AxesOptions, contourPlot, type Line, linePlot, scatterPlot } from "../cartesian.ts";
import { FAINT, type Figure, PALETTE } from "../figure.ts";
import { densityLine } from "../histogram-plot.ts";
import { markers, type ProjectionOptions, projections } from "../multivariate/projections.ts";

export interface JointDensityPlotOptions extends ProjectionOptions {
  /** Of the coordinates. Default: x1, x2, and so on. */
  readonly names?: readonly string[];
  /** Drawn under the contours. */
  readonly points?: MatrixInput;
}

/** A law of counts is drawn without this much of each tail. */
const TAIL = 5e-4;
/** More steps or stems than this could not be told apart. */
const MOST_ATOMS = 1000;
/** A step function runs on by this share of its range on each side. */
const MARGIN = 0.05;
const CONTOUR_POINTS = 61;
/** Contours cover this many standard deviations round each component. */
const CONTOUR_REACH = 3.2;

/**
 * The distribution function of a law, for `linePlot`. That of a discrete law has steps; if they are
 * over 1,000, they are merged into steps of about 0.001.
 *
 * @example
 * linePlot([cdfLine(empiricalDistribution(waits)), cdfLine(fitExponential(waits).distribution)]);
 */
export function cdfLine(law: LinearDistribution | DiscreteDistribution): Line {
  if (law?.kind === "linear-distribution") {
    const { x } = densityLine(law);
    return { x, y: Array.from(x, law.cdf) };
  }
  if (law?.kind !== "discrete-distribution")
    rejectArgument("law", "a distribution on the line", law);
  const { values } = law.atoms(TAIL);
  const [first, last] = extent(values);
  const steps =
    values.length <= MOST_ATOMS
      ? [...values]
      : [...linearSpace(0, 1, MOST_ATOMS)].map((p) =>
          Math.min(last, Math.max(first, law.quantile(p))),
        );
  const margin = MARGIN * (last - first || Math.abs(last) || 1);
  const knots = [first - margin, ...steps, last + margin];
  return {
    x: knots.flatMap((x) => [x, x]).slice(1, -1),
    y: knots.slice(0, -1).flatMap((x) => [law.cdf(x), law.cdf(x)]),
  };
}

/**
 * The distribution function of a law on the line, or of several by name.
 *
 * @example
 * cdfPlot({ sample: empiricalDistribution(waits), fit: fitGamma(waits).distribution });
 */
export function cdfPlot(
  laws:
    | LinearDistribution
    | DiscreteDistribution
    | Readonly<Record<string, LinearDistribution | DiscreteDistribution>>,
  options: AxesOptions = {},
): Figure {
  if (typeof laws !== "object" || laws === null) rejectArgument("laws", "one or more laws", laws);
  const lines =
    typeof laws.kind === "string"
      ? [cdfLine(laws)]
      : Object.entries(laws as Record<string, LinearDistribution>).map(([name, law]) => ({
          ...cdfLine(law),
          name,
        }));
  return linePlot(lines, { yLabel: "cumulative probability", ...options });
}

/**
 * The probabilities of a discrete law, as stems. Of over 1,000, the highest of each run is drawn.
 *
 * @example
 * massPlot(poisson({ lambda: 5 }));
 */
export function massPlot(law: DiscreteDistribution, options: AxesOptions = {}): Figure {
  if (law?.kind !== "discrete-distribution") rejectArgument("law", "a discrete distribution", law);
  const { values, masses } = law.atoms(TAIL);
  const run = Math.ceil(values.length / MOST_ATOMS);
  const shown = Array.from({ length: Math.ceil(values.length / run) }, (_, k) => {
    const part = masses.subarray(k * run, (k + 1) * run);
    return k * run + part.indexOf(extent(part)[1]);
  });
  const stems = {
    x: shown.flatMap((i) => [values[i], values[i], NaN]),
    y: shown.flatMap((i) => [0, masses[i], NaN]),
  };
  const result = linePlot([stems], { yLabel: "probability", ...options });
  const [tips] = scatterPlot([
    { x: shown.map((i) => values[i]), y: shown.map((i) => masses[i]) },
  ]).data;
  result.data.push({ ...tips, marker: { color: PALETTE[0], size: 6 } });
  return result;
}

/** The density of a normal mixture, over those of its weighted components. */
export function mixtureLines(law: NormalMixture): Line[] {
  const whole = densityLine(law);
  const parts = law.parameters.components.map(({ weight, mu, sigma }): Line => ({
    x: whole.x,
    y: Array.from(whole.x, (x) => (weight * normalPdf((x - mu) / sigma)) / sigma),
    color: FAINT,
    dash: "dash",
  }));
  return [...parts, { ...whole, color: PALETTE[0] }];
}

function contours(pair: MultivariateDistribution) {
  const [x, y] = [0, 1].map((k) => {
    const ends = pair.components.flatMap(({ mean, covariance }) =>
      [-CONTOUR_REACH, CONTOUR_REACH].map((z) => mean[k] + z * Math.sqrt(covariance.values[3 * k])),
    );
    return linearSpace(...extent(ends), CONTOUR_POINTS);
  });
  const [trace] = contourPlot({
    x,
    y,
    z: Array.from(y, (b) => x.map((a) => pair.pdf([a, b]))),
  }).data;
  return { ...trace, ncontours: 10, contours: { coloring: "none" } };
}

/**
 * The contours of a law's density in the plane. In more dimensions, there is a panel for the
 * marginal law of each pair of coordinates.
 *
 * @example
 * jointDensityPlot(fit.distribution, { names: fit.names, points: { eruptions, waiting } });
 */
export function jointDensityPlot(
  law: MultivariateDistribution,
  options: JointDensityPlotOptions = {},
): Figure {
  if (law?.kind !== "multivariate-distribution")
    rejectArgument("law", "a multivariate distribution", law);
  const names = options.names ?? Array.from(law.mean, (_, k) => `x${k + 1}`);
  if (names.length !== law.dimension)
    rejectArgument("names", `${law.dimension} names`, names.join(", "));
  const points = options.points && readTargets("points", options.points, names);
  return projections(names, options, (columns) => [
    ...(points ? [markers(points, columns, { color: FAINT })] : []),
    ...(columns.length === 1
      ? linePlot(mixtureLines(law.marginal(columns[0]))).data
      : [contours(law.marginal(columns))]),
  ]);
}
