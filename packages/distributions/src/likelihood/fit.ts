import {
  type AngleInput,
  type GroupedAngles,
  GyrestatError,
  type Matrix,
  matrixRows,
  type Result,
  type SampleFacts,
  type SampleOptions,
} from "@gyrestat/core";
import {
  asResult,
  checkOptions,
  cholesky,
  choleskyInverse,
  factsOf,
  formatNumber,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import type { CircularDistribution } from "../circle/distribution.ts";
import type { CircularFamily, Point } from "./family.ts";
import { observedInformation } from "./information.ts";
import { type Observations, readObservations } from "./observations.ts";
import {
  type Constraints,
  freeNames,
  type Problem,
  readPoint,
  readProblem,
  reported,
  reportedPoint,
  unitOf,
  wrapPoint,
} from "./problem.ts";
import { findSummits, namesAtBound, type Summit } from "./search.ts";

/** Single angles, or counts in classes. */
export type FitInput = AngleInput | GroupedAngles;

export interface FitOptions<Parameters = Point> extends SampleOptions, Constraints<Parameters> {
  /** A further start for the search. What it leaves out comes from the family's own starts. */
  readonly start?: Partial<Parameters>;
  /** Set to false to save their cost, as in a simulation. */
  readonly standardErrors?: boolean;
}

/** What every maximum-likelihood fit reports. */
export interface LikelihoodFit extends SampleFacts {
  /** With densities per radian or, for counts, the probabilities of their classes. */
  readonly logLikelihood: number;
  /** -2 logLikelihood + 2 (free parameters). */
  readonly aic: number;
  /** -2 logLikelihood + ln n (free parameters). */
  readonly bic: number;
  readonly converged: boolean;
  readonly iterations: number;
}

/** A circular family fitted by maximum likelihood. */
export interface CircularFit<Parameters = object> extends Result<"circular-fit">, LikelihoodFit {
  readonly family: string;
  /** The estimates and the fixed values, with directions in the sample's frame. */
  readonly parameters: Parameters;
  /** The parameters that were estimated. */
  readonly free: readonly string[];
  /** Those of them that ended on a bound. */
  readonly atBound: readonly string[];
  /**
   * From the observed information; that of a direction is in the sample's unit. Null if an estimate
   * is on a bound or the likelihood is flat, where they would mislead.
   */
  readonly standardErrors: Partial<Parameters> | null;
  /** Of the estimates, in the order of `free`; null with the standard errors. */
  readonly correlation: readonly (readonly number[])[] | null;
  /** Local maxima that came within 5 of the log-likelihood, best first. */
  readonly otherMaxima: readonly {
    readonly parameters: Parameters;
    readonly logLikelihood: number;
  }[];
  /** Whether the law is a spike on one observation, so that its likelihood means nothing. */
  readonly collapsed: boolean;
  /** Whether the data were counts in classes. */
  readonly grouped: boolean;
  /** The fitted law, in radians. */
  readonly distribution: CircularDistribution;
}

/** What the tools that work on a fit need of it. It is not saved. */
export interface FitSource {
  readonly problem: Problem;
  /** Best first. */
  readonly summits: readonly Summit[];
}

const SOURCE = Symbol.for("gyrestat.fit-source");

/** Numbers this close, relatively, are the same data. */
const ROUNDING = 1e-12;

/** The problem behind a fit. */
export function sourceOf(name: string, fit: CircularFit): FitSource {
  const source = (fit as { [SOURCE]?: FitSource } | undefined)?.[SOURCE];
  if (source) return source;
  throw new GyrestatError(
    "invalid-argument",
    `${name} must come straight from a fit of one family. A saved or copied fit has lost its data: fit it again.`,
  );
}

/** Whether two fits are to the same data. Fits that do not keep theirs are judged by their size. */
export function shareData(first: { readonly n: number }, second: { readonly n: number }): boolean {
  const [ours, theirs] = [first, second].map((fit) => {
    const observations = (fit as { [SOURCE]?: FitSource })[SOURCE]?.problem.observations;
    return (
      observations && [
        observations.sample.radians,
        observations.sample.weights ?? [],
        observations.grouped?.limits ?? [],
      ]
    );
  });
  if (!ours || !theirs) {
    const isGrouped = (fit: object) => "grouped" in fit && fit.grouped === true;
    return (
      Math.abs(first.n - second.n) <= ROUNDING * first.n && isGrouped(first) === isGrouped(second)
    );
  }
  // The same angles given in two units differ by rounding.
  const near = (a: number, b: number) => Math.abs(a - b) <= ROUNDING * (1 + Math.abs(a));
  return ours.every(
    (column, k) =>
      column.length === theirs[k].length && column.every((x, i) => near(x, theirs[k][i])),
  );
}

/** Parameters whose information is this nearly dependent are not told apart by differences. */
const SINGULAR = 1e-6;
/** A maximum this near the best lies within its 95% profile intervals. */
const RIVAL = 1.92;

function errorsFrom(problem: Problem, information: Matrix) {
  const factor = cholesky(information, SINGULAR);
  if (!factor) return undefined;
  const covariance = matrixRows(choleskyInverse(factor));
  const errors = covariance.map((row, i) => Math.sqrt(row[i]));
  return {
    standardErrors: Object.fromEntries(
      freeNames(problem).map((name, i) => [name, errors[i] * unitOf(problem, name)]),
    ),
    correlation: covariance.map((row, i) =>
      row.map((entry, j) => (i === j ? 1 : entry / (errors[i] * errors[j]))),
    ),
  };
}

function maximize(
  problem: Problem,
  options: FitOptions,
): { summits: Summit[]; information?: Matrix } {
  const { family, observations, moments, fixed } = problem;
  const constrained = Object.keys(fixed).length > 0 || options.bounds || options.start;
  if (family.solve && !observations.grouped && !constrained) {
    const { parameters, information, ...course } = family.solve(observations.sample, moments);
    const logLikelihood = observations.logLikelihood(family.distribution(parameters));
    return {
      summits: [{ point: parameters, logLikelihood, collapsed: false, ...course }],
      information,
    };
  }
  const given = readPoint("start", options.start, problem);
  const starts = () => family.starts(moments, fixed);
  const summits = findSummits(problem, options.start ? [{ ...starts()[0], ...given }] : []);
  if (summits.length > 0) {
    const best = family.distribution(summits[0].point);
    return {
      summits: summits.with(0, { ...summits[0], logLikelihood: observations.logLikelihood(best) }),
    };
  }
  // If it is a fixed value that is at fault, the family's own error says why.
  family.distribution({ ...starts()[0], ...fixed });
  throw new GyrestatError(
    "degenerate-sample",
    `The ${family.name} likelihood is 0 at every start. Give a start, or fix fewer parameters.`,
  );
}

function warningsFor({ problem, summits }: FitSource, atBound: readonly string[]): string[] {
  const [{ point, logLikelihood, converged, iterations, collapsed }, rival] = summits;
  const { moments, observations } = problem;
  const classes = observations.grouped?.counts.length ?? Infinity;
  const valueOf = (name: string) => formatNumber(reported(problem, name, point[name]), 6);
  const free = freeNames(problem).length;
  return [
    moments.length === 0 &&
      free > 0 &&
      "The sample has no mean direction, so the location may be arbitrary.",
    free >= Math.min(classes, observations.sample.n) &&
      `There is too little data for ${free} parameters.`,
    ...atBound.map((name) => `${name} is at its bound of ${valueOf(name)}.`),
    !observations.grouped && problem.family.caveat?.(point, moments),
    collapsed
      ? "The law has collapsed onto one angle, where the likelihood has no bound. Fit counts in classes if the angles are rounded, or fix or bound a parameter."
      : !converged && `The fit had not converged after ${iterations} iterations.`,
    !collapsed &&
      summits.some((other) => other.collapsed && other.logLikelihood > logLikelihood) &&
      "This is only a local maximum: from other starts the law collapsed onto one angle, and fits on the way there are better. Fit counts in classes, or fix or bound a parameter.",
    rival?.logLikelihood > logLikelihood - RIVAL &&
      !rival.collapsed &&
      "Another maximum fits almost as well: see otherMaxima, and prefer profile intervals.",
  ].filter((warning) => typeof warning === "string");
}

/** Fits a family to data that have been read. */
export function fitObservations(
  family: CircularFamily,
  observations: Observations,
  options: FitOptions,
): CircularFit<Point> {
  const problem = readProblem(family, observations, options);
  const { summits, information } = maximize(problem, options);
  const [{ point, logLikelihood, converged, iterations, collapsed }, ...others] = summits;
  const free = freeNames(problem);
  const atBound = namesAtBound(problem, point);
  const warnings = warningsFor({ problem, summits }, atBound);
  const wanted = options.standardErrors !== false && atBound.length === 0 && !collapsed;
  const errors = wanted && errorsFrom(problem, information ?? observedInformation(problem, point));
  if (wanted && !errors) {
    warnings.push("The likelihood is flat in some direction, so there are no standard errors.");
  }
  const fit = asResult<CircularFit<Point>>({
    kind: "circular-fit",
    family: family.name,
    parameters: reportedPoint(problem, point),
    free,
    atBound,
    ...(errors || { standardErrors: null, correlation: null }),
    logLikelihood,
    aic: 2 * free.length - 2 * logLikelihood,
    bic: Math.log(observations.sample.n) * free.length - 2 * logLikelihood,
    converged,
    iterations,
    collapsed,
    otherMaxima: others
      .filter((other) => !other.collapsed)
      .map((other) => ({
        parameters: reportedPoint(problem, other.point),
        logLikelihood: other.logLikelihood,
      })),
    grouped: observations.grouped !== undefined,
    distribution: family.distribution(wrapPoint(problem, point)),
    ...factsOf(observations.sample),
    warnings,
  });
  const source: FitSource = { problem, summits };
  return Object.defineProperty(fit, SOURCE, { value: source });
}

/** Fits a family by maximum likelihood. Each `fitX` function is this, for one family. */
export function fitFamily<Parameters>(
  family: CircularFamily<Parameters>,
  data: FitInput,
  options: FitOptions<Parameters>,
): CircularFit<Parameters> {
  const loose = options as FitOptions;
  checkOptions(loose, [...SAMPLE_OPTIONS, "fixed", "bounds", "start", "standardErrors"]);
  const observations = readObservations(data, options);
  return fitObservations(
    family as unknown as CircularFamily,
    observations,
    loose,
  ) as CircularFit<Parameters>;
}
