import {
  type AngleInput,
  besselRatioDerivative,
  extent,
  fromRadians,
  inverseBesselRatio,
  type JobOptions,
  linearSpace,
  logScaledBesselI,
  randomStream,
  type Result,
  type SampleOptions,
  type Seed,
  TWO_PI,
  wrap,
  wrapSigned,
} from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkOptions,
  factsOf,
  JOB_OPTIONS,
  meanResultant,
  rejectArgument,
  requireSize,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import type { LikelihoodFit } from "@gyrestat/distributions";
import { byNormal } from "../hypothesis/report.ts";
import { type Covariates, readColumns, readCovariates } from "../input/covariates.ts";
import { arcIn, rejectSample, requireSpread } from "../input/directions.ts";
import { meanOf } from "../input/weights.ts";
import { searchSlopes } from "./arctangent-search.ts";
import { CURVE_POINTS, type FittedCurve, type FittedRows } from "./curve.ts";
import { leastSquares } from "./least-squares.ts";

export interface AngleOnLinearOptions extends SampleOptions, JobOptions {
  /**
   * Whether to measure each covariate from its mean. Default true. This changes the model, since the
   * link is steepest at 0; R's circular does not centre.
   */
  readonly centre?: boolean;
  /** How many starting points to search from. Default: 1 + 12 for each covariate. */
  readonly starts?: number;
  /** For the starting points. Default 1. */
  readonly seed?: Seed;
}

export interface Coefficient {
  readonly name: string;
  /** β, per unit of the covariate. */
  readonly estimate: number;
  readonly standardError: number;
  readonly z: number;
  /** Two-sided. */
  readonly pValue: number;
  /** The value that the covariate is measured from. */
  readonly centre: number;
}

export interface AngleOnLinearRegression
  extends Result<"angle-on-linear-regression">, LikelihoodFit {
  /** The mean direction where every covariate is at its centre, in the frame of y. */
  readonly mu: number;
  readonly kappa: number;
  /** From the Fisher information; that of `mu` is in the unit of y. */
  readonly standardErrors: { readonly mu: number; readonly kappa: number };
  readonly coefficients: readonly Coefficient[];
  /** Signed, in the unit of y; one for each row used. */
  readonly residuals: Float64Array;
  /** In `curve` and `rows`, x is the covariate if there is one, and otherwise βᵀ(x - centre). */
  readonly curve: FittedCurve;
  readonly rows: FittedRows;
  /** The mean direction, in the frame of y, for covariates given as they were to the fit. */
  predict(at: Covariates): Float64Array;
}

const NAME = "A regression";
/** A residual 1 - R̄ under this is an exact fit, as far as the search can tell. */
const EXACT_FIT = 1e-15;

/**
 * Fisher and Lee's (1992) regression of an angle on real covariates, by maximum likelihood: y is von
 * Mises about μ + 2 atan(βᵀ(x - centre)), with one κ. So the mean can move through at most one cycle.
 * The likelihood has local maxima, and the search takes several starts. O(n) a step.
 *
 * @example
 * const fit = angleOnLinearRegression({ distance, temperature }, headings);
 * fit.predict({ distance: [50], temperature: [18] });
 */
export function angleOnLinearRegression(
  x: Covariates,
  y: AngleInput,
  options: AngleOnLinearOptions = {},
): AngleOnLinearRegression {
  checkOptions(options, [...SAMPLE_OPTIONS, ...JOB_OPTIONS, "centre", "starts", "seed"]);
  const { sample, names, columns: given } = readCovariates(x, y, options);
  const { n, frame, radians } = sample;
  requireSize(sample, names.length + 3, NAME);
  requireSpread(meanResultant(sample).variance, "The y of a regression");
  const starts = checkCount("starts", options.starts ?? 1 + 12 * names.length);
  const centres = given.map((column) => (options.centre === false ? 0 : meanOf(sample, column)));
  const scales: number[] = [];
  const columns = given.map((column, j) => {
    if (column.every((value) => value === column[0])) rejectSample(NAME, `${names[j]} to vary`);
    const centred = column.map((value) => value - centres[j]);
    scales.push(Math.sqrt(meanOf(sample, centred, centred)));
    return centred.map((value) => value / scales[j]);
  });
  const ones = radians.map(() => 1);
  if (!leastSquares(sample, [ones, ...columns])) {
    rejectSample(NAME, "covariates of which none follows from the others");
  }

  const search = searchSlopes(
    { ...sample, columns },
    starts,
    randomStream(options.seed ?? 1),
    options,
  );
  const slopes = search.x.map((slope, j) => slope / scales[j]);
  const linear = (values: readonly Float64Array[]) =>
    values[0].map((_, i) => slopes.reduce((z, b, j) => z + b * (values[j][i] - centres[j]), 0));
  const predictor = linear(given);
  const levelled = radians.map((theta, i) => wrap(theta - 2 * Math.atan(predictor[i])));
  const { direction, length, variance } = meanResultant({ ...sample, radians: levelled });
  const mu = direction ?? 0;
  const kappa = inverseBesselRatio(length, Math.max(variance, EXACT_FIT));
  const link = (z: number) => fromRadians(mu + 2 * Math.atan(z), frame);

  // The information for (μ, β) is κ A(κ) times the Gram matrix of the mean's derivatives.
  const derivatives = columns.map((column) =>
    column.map((v, i) => (2 * v) / (1 + predictor[i] ** 2)),
  );
  const inverse = leastSquares(sample, [ones, ...derivatives])?.inverse();
  const errorOf = (j: number) =>
    inverse ? Math.sqrt(inverse.values[j * (inverse.columns + 1)] / (kappa * length)) : Infinity;
  const logLikelihood = -n * (Math.log(TWO_PI) + logScaledBesselI(0, kappa) + kappa * variance);

  const warnings: string[] = [];
  if (!search.converged)
    warnings.push(`The fit had not converged after ${search.iterations} iterations.`);
  if (variance <= EXACT_FIT) warnings.push("The fit is exact, so the concentration is unbounded.");
  if (search.atBound.length > 0 || !inverse) {
    warnings.push(
      "The likelihood keeps rising towards an infinite slope, so the estimates mean little.",
    );
  }
  const single = names.length === 1;
  const shown = single ? given[0] : predictor;
  const grid = linearSpace(...extent(shown), CURVE_POINTS);
  return asResult({
    kind: "angle-on-linear-regression",
    ...factsOf(sample),
    mu: link(0),
    kappa,
    standardErrors: {
      mu: arcIn(errorOf(0), frame),
      kappa: 1 / Math.sqrt(n * besselRatioDerivative(kappa)),
    },
    coefficients: names.map((name, j) => {
      const standardError = errorOf(j + 1) / scales[j];
      const z = slopes[j] / standardError;
      const { pValue } = byNormal(z);
      return { name, estimate: slopes[j], standardError, z, pValue, centre: centres[j] };
    }),
    logLikelihood,
    aic: 2 * (names.length + 2) - 2 * logLikelihood,
    bic: Math.log(sample.n) * (names.length + 2) - 2 * logLikelihood,
    converged: search.converged,
    iterations: search.iterations,
    residuals: levelled.map((theta) => arcIn(wrapSigned(theta - mu), frame)),
    curve: { x: grid, y: (single ? linear([grid]) : grid).map(link) },
    rows: { x: shown, y: radians.map((theta) => fromRadians(theta, frame)) },
    predict(at) {
      const named = readColumns(at, {});
      const lacking = (name: string) =>
        rejectArgument(`at.${name}`, "an array of numbers", undefined);
      const lone = single ? named.get("x") : undefined;
      return linear(names.map((name) => named.get(name) ?? lone ?? lacking(name))).map(link);
    },
    warnings,
  });
}
