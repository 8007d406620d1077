import {
  type AngleInput,
  fromRadians,
  type HypothesisTest,
  type NumericInput,
  type Result,
  type SampleFacts,
  type SampleOptions,
  scatteredEvaluator,
  wrap,
} from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkOptions,
  factsOf,
  fTail,
  readLocations,
  readPairs,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { byF, testResult } from "../hypothesis/report.ts";
import { arcIn, rejectSample } from "../input/directions.ts";
import { meanOf } from "../input/weights.ts";
import { type FittedCurve, fittedCurve, type FittedRows, gapWarnings } from "./curve.ts";
import { asHarmonics, requireDesign } from "./trigonometric-design.ts";

/** One term, cos · cos kx + sin · sin kx = amplitude · cos k(x - acrophase). */
export interface Harmonic {
  readonly order: number;
  readonly cos: number;
  readonly sin: number;
  readonly amplitude: number;
  readonly amplitudeStandardError: number;
  /** The first peak of the term after the frame's zero, in its unit. */
  readonly acrophase: number;
  readonly acrophaseStandardError: number;
  /** Of the F test that the amplitude is 0. */
  readonly pValue: number;
}

export interface HarmonicRegression extends Result<"harmonic-regression">, SampleFacts {
  /** The mean of the curve over a cycle. */
  readonly mesor: number;
  readonly mesorStandardError: number;
  readonly harmonics: readonly Harmonic[];
  readonly rSquared: number;
  readonly residualStandardDeviation: number;
  /** The F test that there is no rhythm at all. */
  readonly rhythm: HypothesisTest;
  readonly curve: FittedCurve;
  readonly rows: FittedRows;
  /** The curve at any angles; plain numbers are in the fit's frame. */
  predict(at: AngleInput): Float64Array;
}

/**
 * Least-squares regression of a real response on the first `order` harmonics of an angle. The default
 * order, 1, is the cosinor. Standard errors assume independent errors of one variance; those of the
 * amplitude and acrophase are by the delta method. O(n order²).
 *
 * @example
 * const fit = harmonicRegression(angles(times, { unit: "hours" }), cortisol);
 * fit.harmonics[0].acrophase; // the hour of the peak
 */
export function harmonicRegression(
  x: AngleInput,
  y: NumericInput,
  options: SampleOptions & { readonly order?: number } = {},
): HarmonicRegression {
  checkOptions(options, [...SAMPLE_OPTIONS, "order"]);
  const order = checkCount("order", options.order ?? 1);
  const pairs = readPairs(x, y, options);
  const { n, frame, response } = pairs;
  const design = requireDesign(pairs, order);
  if (response.every((value) => value === response[0])) rejectSample("A regression", "y to vary");
  const mean = meanOf(pairs, response);
  const centred = response.map((value) => value - mean);
  const { coefficients, squares } = design.fit(centred);
  coefficients[0] += mean;
  const series = asHarmonics(coefficients);
  const total = n * meanOf(pairs, centred, centred);
  const freedom = n - coefficients.length;
  const variance = squares / freedom;
  const { values: inverse, columns: size } = design.inverse();

  const harmonics = Array.from({ length: order }, (_, index): Harmonic => {
    const k = index + 1;
    const [cos, sin] = [series.cos[k], series.sin[k]];
    const at = (2 * k - 1) * (size + 1);
    const [cc, cs, ss] = [inverse[at], inverse[at + 1], inverse[at + size + 1]];
    const amplitude = Math.hypot(cos, sin);
    const phase = Math.atan2(sin, cos);
    const along = (angle: number) => {
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      return c * c * cc + 2 * c * s * cs + s * s * ss;
    };
    const across = along(phase + Math.PI / 2);
    const explained = (amplitude ** 2 * across) / (cc * ss - cs * cs);
    return {
      order: k,
      cos,
      sin,
      amplitude,
      amplitudeStandardError: Math.sqrt(variance * along(phase)),
      acrophase: fromRadians(wrap(phase) / k, frame),
      acrophaseStandardError: arcIn(Math.sqrt(variance * across) / (k * amplitude), frame),
      pValue: fTail(explained && explained / (2 * variance), 2, freedom),
    };
  });
  const statistic = Math.max(0, total - squares) / (2 * order * variance);
  const predict = (at: AngleInput) =>
    scatteredEvaluator(readLocations(at, frame)).evaluate(series)[0];
  return asResult({
    kind: "harmonic-regression",
    ...factsOf(pairs),
    mesor: coefficients[0],
    mesorStandardError: Math.sqrt(variance * inverse[0]),
    harmonics,
    rSquared: Math.max(0, 1 - squares / total),
    residualStandardDeviation: Math.sqrt(variance),
    rhythm: testResult(pairs, {
      test: "Zero amplitude",
      nullHypothesis: "The mean of y is the same at every angle.",
      statistic,
      ...byF(statistic, 2 * order, freedom),
    }),
    curve: fittedCurve(frame, predict),
    rows: { x: pairs.radians.map((theta) => fromRadians(theta, frame)), y: response },
    predict,
    warnings: gapWarnings(pairs, order),
  });
}
