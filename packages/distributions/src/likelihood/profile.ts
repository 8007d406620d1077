import {
  type ConfidenceInterval,
  findRoot,
  GyrestatError,
  type JobOptions,
  normalQuantile,
  type NumericInput,
  type Result,
  wrapSigned,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkNumber,
  checkOptions,
  formatNumber,
  JOB_OPTIONS,
  readNumbers,
  reportProgress,
} from "@gyrestat/core/internal";
import { axisOf } from "./coordinates.ts";
import type { Point } from "./family.ts";
import { type CircularFit, type FitSource, sourceOf } from "./fit.ts";
import { isPeriodic, likelihoodAt, readPoint, reported, unitOf } from "./problem.ts";
import { findSummits } from "./search.ts";

export interface ProfileOptions extends JobOptions {
  /** One of the fit's free parameters. */
  readonly parameter: string;
  /** Default 0.95. */
  readonly level?: number;
  /** Where to give the curve, with directions in the sample's frame. Default: round the interval. */
  readonly at?: NumericInput;
}

/** The likelihood maximised over all parameters but one. `lower` and `upper` span all its pieces. */
export interface ProfileLikelihood extends Result<"profile-likelihood">, ConfidenceInterval {
  readonly parameter: string;
  readonly estimate: number;
  readonly level: number;
  /** The log-likelihood over which a value is in the confidence set. */
  readonly cut: number;
  /** The confidence set. It has several pieces if the likelihood dips under the cut between maxima. */
  readonly pieces: readonly ConfidenceInterval[];
  /** Those of an angle run on either side of its estimate, unwrapped. */
  readonly values: Float64Array;
  readonly logLikelihood: Float64Array;
}

interface Node {
  /** On the scale of the search. */
  readonly x: number;
  readonly height: number;
  readonly point?: Point;
}

/** Each step should move the signed root of the deviance, which is about a z score, this much. */
const Z_STEP = 0.35;
const FIRST_STEP = 0.1;
/** A walk goes on this far under the cut, in z or in steps, as a dip may lead to another piece. */
const BEYOND = { z: 0.9, steps: 4 };
const MOST_STEPS = 40;
const LONGEST_STEP = { least: 0.25, shareOfDistance: 0.3, shareOfRange: 0.1 };
const FILL = { rounds: 2, z: 0.5, shareOfSpan: 0.09 };
/** Of the step in which a limit lies. */
const LIMIT_TOLERANCE = 1e-4;
/** A profile this far above the fit shows that the fit missed the maximum. */
const HIGHER = 0.01;

/** The profile along one parameter's axis. Every point is searched afresh, and from its neighbours. */
function profiler({ problem, summits }: FitSource, name: string, job: JobOptions) {
  const axis = axisOf(problem, name, summits[0].point[name]);
  const top = likelihoodAt(problem, summits[0].point);
  const nodes: Node[] = [];
  function visit(x: number): Node {
    const known = nodes.find((node) => node.x === x);
    if (known) return known;
    const nearest = (side: number) =>
      nodes.filter((node) => side * (node.x - x) > 0).sort((a, b) => side * (a.x - b.x))[0]?.point;
    const hints = [nearest(-1), nearest(1), ...summits.map(({ point }) => point)];
    const held = { ...problem, fixed: { ...problem.fixed, [name]: axis.from(x) } };
    const best = findSummits(
      held,
      hints.filter((hint) => hint !== undefined),
    ).at(0);
    const sound = best && !best.collapsed;
    const node = { x, height: sound ? best.logLikelihood - top : -Infinity, point: best?.point };
    nodes.push(node);
    reportProgress(job, nodes.length, Math.max(nodes.length, MOST_STEPS));
    return node;
  }
  return { axis, nodes, visit };
}

const zOf = ({ height }: Node) => Math.sqrt(Math.max(0, -2 * height));

/** Visits points from `from` toward `end` until the profile is well under the cut. */
function walk(
  visit: (x: number) => Node,
  from: Node,
  end: number,
  plan: { readonly step: number; readonly z: number; readonly range: number },
): void {
  let { step } = plan;
  for (let last = from, count = 0, outside = 0; last.x !== end && count < MOST_STEPS; count++) {
    const { least, shareOfDistance, shareOfRange } = LONGEST_STEP;
    const longest = Math.max(least, shareOfDistance * Math.abs(last.x));
    step = Math.min(step, longest, shareOfRange * plan.range);
    const node = visit(
      Math.abs(end - last.x) <= step ? end : last.x + Math.sign(end - last.x) * step,
    );
    outside = zOf(node) > plan.z ? outside + 1 : 0;
    if (zOf(node) > plan.z + BEYOND.z || outside === BEYOND.steps) return;
    step *= Math.min(3, Z_STEP / Math.abs(zOf(node) - zOf(last)));
    last = node;
  }
}

/** Halves the steps that turned out long, so that neither a hump nor a dip is stepped over. */
function fillGaps(
  nodes: readonly Node[],
  visit: (x: number) => Node,
  valueAt: (x: number) => number,
  z: number,
): void {
  for (let round = 0; round < FILL.rounds; round++) {
    const sorted = nodes.toSorted((a, b) => a.x - b.x);
    const span = valueAt(sorted[sorted.length - 1].x) - valueAt(sorted[0].x);
    sorted.slice(1).forEach((right, i) => {
      const left = sorted[i];
      const long =
        Math.abs(zOf(right) - zOf(left)) > FILL.z ||
        valueAt(right.x) - valueAt(left.x) > FILL.shareOfSpan * span;
      if (long && Math.min(zOf(left), zOf(right)) < z) visit((left.x + right.x) / 2);
    });
  }
}

/** The stretches of ascending nodes on which z is under its limit, with the crossings solved for. */
function piecesUnder(z: number, nodes: readonly Node[], visit: (x: number) => Node) {
  const inside = nodes.map((node) => zOf(node) <= z);
  const crossing = (i: number) => {
    const [lower, upper] = [nodes[i].x, nodes[i + 1].x];
    const range = { lower, upper, tolerance: LIMIT_TOLERANCE * (upper - lower) };
    return findRoot((x) => Math.min(zOf(visit(x)), 10 * z) - z, range).x;
  };
  const pieces: { lower: number; upper: number }[] = [];
  nodes.forEach(({ x }, i) => {
    if (!inside[i]) return;
    if (!inside[i - 1]) pieces.push({ lower: i === 0 ? x : crossing(i - 1), upper: x });
    if (!inside[i + 1]) pieces[pieces.length - 1].upper = i + 1 === nodes.length ? x : crossing(i);
  });
  return pieces;
}

/**
 * The profile log-likelihood of one parameter, and the confidence set of the values at which it is
 * within χ²₁(level) / 2 of its top. For an estimate on a bound the drop is Self and Liang's (1987)
 * χ²₁(2 level - 1) / 2. Abe et al. (2013), section 4.1. It costs some 40 fits.
 *
 * @example
 * const { lower, upper } = profileLikelihood(fitJonesPewsey(headings), { parameter: "psi" });
 */
export function profileLikelihood(fit: CircularFit, options: ProfileOptions): ProfileLikelihood {
  const source = sourceOf("fit", fit);
  checkOptions(options, [...JOB_OPTIONS, "parameter", "level", "at"]);
  const name = checkChoice("parameter", options.parameter, fit.free);
  if (fit.collapsed) {
    throw new GyrestatError(
      "degenerate-sample",
      "The fit has collapsed onto one angle, so its likelihood gives no intervals. Fit counts in classes, or fix or bound a parameter.",
    );
  }
  const level = checkNumber("level", options.level ?? 0.95, { above: 0.5, below: 1 });

  const { problem } = source;
  const summits = source.summits.filter(({ collapsed }) => !collapsed);
  const { axis, nodes, visit } = profiler({ problem, summits }, name, options);
  const estimate = summits[0].point[name];
  // A ceiling moves with the other parameters, so the profile runs on past it.
  const oneSided = [problem.ranges[name].lower, problem.ranges[name].upper].includes(estimate);
  const z = normalQuantile(oneSided ? level : (1 + level) / 2);
  const periodic = isPeriodic(problem.ranges[name]);
  const nearEstimate = (value: number) =>
    periodic ? estimate + wrapSigned(value - estimate) : value;
  const ends = periodic
    ? [axis.to(estimate - Math.PI), axis.to(estimate + Math.PI)]
    : [axis.lower, axis.upper];

  const error = ((fit.standardErrors as Point | null)?.[name] ?? NaN) / unitOf(problem, name);
  const step = Math.abs(axis.to(estimate + Z_STEP * error) - axis.to(estimate)) || FIRST_STEP;
  for (const { point, logLikelihood } of summits) {
    const x = axis.to(nearEstimate(point[name]));
    const covered = nodes.some((node) => node.x <= x) && nodes.some((node) => node.x >= x);
    if (fit.logLikelihood - logLikelihood > (z * z) / 2) continue;
    const from = visit(x);
    if (covered) continue;
    for (const end of ends) walk(visit, from, end, { step, z, range: ends[1] - ends[0] });
  }
  fillGaps(nodes, visit, axis.from, z);
  const walked = nodes.toSorted((a, b) => a.x - b.x);
  const found = piecesUnder(z, walked, visit);
  const shown = options.at
    ? Array.from(readNumbers("at", options.at), (value) => {
        const { lower, upper } = problem.ranges[name];
        if (!periodic) checkNumber("Each value of at", value, { min: lower, max: upper });
        return visit(axis.to(nearEstimate(readPoint("at", { [name]: value }, problem)[name])));
      })
    : nodes.toSorted((a, b) => a.x - b.x);

  const asReported = (x: number) => reported(problem, name, axis.from(x));
  const pieces = found.map(({ lower, upper }) => ({
    lower: asReported(lower),
    upper: asReported(upper),
  }));
  const open = [walked[0], walked[walked.length - 1]].filter((node) => zOf(node) <= z);
  const whole = periodic && open.length === 2 && found.length === 1;
  const highest = nodes.reduce((best, node) => (node.height > best.height ? node : best));
  const warnings = [
    ...(whole
      ? [`No value of ${name} is ruled out: the interval is the whole circle.`]
      : open.map(
          ({ x }) =>
            `The interval reaches the end of the search, at ${formatNumber(asReported(x))}.`,
        )),
    pieces.length > 1 && `The confidence set is in ${pieces.length} pieces.`,
    highest.height > HIGHER &&
      `The likelihood is higher at ${name} = ${formatNumber(asReported(highest.x))} than at the fit. Fit again with that start.`,
  ].filter((warning) => typeof warning === "string");
  const centre = reported(problem, name, estimate);
  const unwrapped = ({ x }: Node) =>
    periodic ? centre + (axis.from(x) - estimate) * unitOf(problem, name) : axis.from(x);
  return asResult({
    kind: "profile-likelihood",
    parameter: name,
    estimate: centre,
    level,
    cut: fit.logLikelihood - (z * z) / 2,
    lower: pieces[0]?.lower ?? centre,
    upper: pieces.at(-1)?.upper ?? centre,
    pieces,
    values: Float64Array.from(shown, unwrapped),
    logLikelihood: Float64Array.from(shown, ({ height }) => fit.logLikelihood + height),
    warnings,
  });
}
