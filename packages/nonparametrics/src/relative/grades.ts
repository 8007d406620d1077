import type { MissingOptions, NumericInput } from "@gyrestat/core";
import {
  checkChoice,
  checkNumber,
  floorIndex,
  formatNumber,
  readValues,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { TwoSampleFacts } from "./curves.ts";
import { referenceRoughness } from "./reference-laws.ts";
import type { Grades } from "./reflection.ts";
import { uniformCdfBandwidth, uniformKernelCdf } from "./uniform-cdf.ts";

/** Two checked samples, each in ascending order. */
export interface TwoSamples {
  readonly reference: Float64Array;
  readonly comparison: Float64Array;
  readonly facts: TwoSampleFacts;
}

/** Checks and sorts two independent samples. */
export function readTwoSamples(
  first: NumericInput,
  second: NumericInput,
  { missing }: MissingOptions,
  names: readonly [string, string] = ["reference", "comparison"],
): TwoSamples {
  const [a, b] = [first, second].map((data, k) => readValues(names[k], data, { missing }));
  return {
    reference: a.values.sort(),
    comparison: b.values.sort(),
    facts: {
      n: a.n + b.n,
      missing: a.missing + b.missing,
      referenceSize: a.n,
      comparisonSize: b.n,
    },
  };
}

export type GradeMethod = "smooth" | "empirical";
export type GradeTies = "spread" | "upper";

export interface GradeOptions extends MissingOptions {
  /**
   * How the reference distribution function is estimated: `smooth`, by a uniform kernel, or
   * `empirical`, which uses ranks alone.
   */
  readonly grades?: GradeMethod;
  /** The half-width h₀ of that kernel, in the data's unit. Default: a gamma or normal reference. */
  readonly referenceBandwidth?: number;
  /**
   * For comparison values equal to reference values. `spread` (default) spaces them over the share
   * of the reference that they tie with, so that equal discrete laws give r = 1. `upper` counts the
   * reference values at or under them, as Molanes López (2007) does.
   */
  readonly ties?: GradeTies;
}

export const GRADE_OPTIONS = ["missing", "grades", "referenceBandwidth", "ties"] as const;

/** Checks the option `ties`. */
export function readTies({ ties = "spread" }: Pick<GradeOptions, "ties">): GradeTies {
  return checkChoice("ties", ties, ["spread", "upper"]);
}

/** Two samples, with the grades of one in the other. */
export interface GradedSamples extends TwoSamples {
  /** One for each comparison value. */
  readonly grades: Grades;
  readonly method: GradeMethod;
  /** Absent for empirical grades. */
  readonly referenceBandwidth?: number;
  /** No value is negative, so estimates of the reference law are reflected at 0. */
  readonly positive: boolean;
  readonly warnings: readonly string[];
}

/** Calls `visit` with the index range of each run of equal values. */
function eachRun(sorted: Float64Array, visit: (from: number, to: number) => void): void {
  for (let from = 0, to = 0; from < sorted.length; from = to) {
    while (to < sorted.length && sorted[to] === sorted[from]) to++;
    visit(from, to);
  }
}

/** A few equal values are chance; a run is heavy from this length, and from √n / 2. */
const HEAVY_RUN = 4;
const MAX_HALVINGS = 100;
/** The greatest distance between the smooth and the empirical estimate, in units of 1/√n. */
const STRAYING = { usual: 0.5, refused: 1 };

/** Why the reference sample should not be smoothed, if it should not. */
function obstacle(reference: Float64Array): string | undefined {
  let longest = 0;
  eachRun(reference, (from, to) => (longest = Math.max(longest, to - from)));
  const heavy = longest >= Math.max(HEAVY_RUN, Math.sqrt(reference.length) / 2);
  return heavy ? `${longest} reference values are equal` : undefined;
}

/**
 * The rule of section 2.3.2, halved repeatedly if the estimate strays from the empirical one. A
 * moment fit is far too wide for a skewed sample or one with an outlier, and the grades of equal
 * laws would then not be uniform.
 */
function ruleForReference(reference: Float64Array, positive: boolean, warnings: string[]): number {
  const n = reference.length;
  const { scale, roughness } = referenceRoughness(reference, 1, positive);
  const rule = scale * uniformCdfBandwidth(n, roughness);
  const strays = (h: number, limit: number) =>
    uniformKernelCdf(reference, h, reference, positive ? "zero" : "none").some(
      (value, i) => Math.abs(value - (i + 0.5) / n) > limit / Math.sqrt(n),
    );
  if (!strays(rule, STRAYING.refused)) return rule;
  let h = rule;
  for (let halvings = 0; strays(h, STRAYING.usual); h /= 2) if (++halvings > MAX_HALVINGS) return 0;
  warnings.push(
    `The reference sample is far from a ${positive ? "gamma" : "normal"} law, so its bandwidth was cut from ${formatNumber(rule)} to ${formatNumber(h)}.`,
  );
  return h;
}

/** A share outside the reference sample is reported if chance is unlikely to give so large a one. */
const OUTSIDE = { share: 0.1, referenceSpacings: 8 };

function overlapWarnings({ reference, comparison }: TwoSamples): string[] {
  const [least, greatest] = [reference[0], reference[reference.length - 1]];
  const limit = Math.max(OUTSIDE.share, OUTSIDE.referenceSpacings / (reference.length + 8));
  const sides = [
    ["below", 0, comparison.reduce((count, x) => count + Number(x < least), 0)],
    ["above", 1, comparison.length - 1 - floorIndex(comparison, greatest)],
  ] as const;
  return sides
    .filter(([, , count]) => count > limit * comparison.length)
    .map(
      ([side, end, count]) =>
        `${count} of ${comparison.length} comparison values lie ${side} the whole reference sample. Near t = ${end} the data show how much mass there is, but not its shape.`,
    );
}

/** Grades the comparison sample: Z = F₀(X₁), with F₀ estimated by `usual` unless the options say. */
export function gradeSamples(
  samples: TwoSamples,
  options: GradeOptions,
  usual: GradeMethod,
): GradedSamples {
  const { reference, comparison } = samples;
  const given = options.referenceBandwidth;
  const wanted = options.grades ?? (given === undefined ? usual : "smooth");
  const spread = readTies(options) === "spread";
  const positive = reference[0] >= 0 && comparison[0] >= 0;
  const warnings = overlapWarnings(samples);
  const constant = reference[0] === reference[reference.length - 1];
  if (constant) {
    warnings.push("The reference sample does not vary, so it only tells lower from higher values.");
  }

  let h = 0;
  if (checkChoice("grades", wanted, ["smooth", "empirical"]) === "empirical") {
    if (given !== undefined) rejectArgument("referenceBandwidth", "absent for ranks", given);
  } else if (given !== undefined) {
    h = checkNumber("referenceBandwidth", given, { above: 0 });
  } else if (!constant) {
    const reason = obstacle(reference);
    if (reason === undefined) h = ruleForReference(reference, positive, warnings);
    if (h === 0) {
      warnings.push(`${reason ?? "No reference bandwidth fits"}, so the grades are empirical.`);
    }
  }

  const n0 = reference.length;
  const values =
    h > 0
      ? uniformKernelCdf(reference, h, comparison, positive ? "zero" : "none")
      : new Float64Array(comparison.length);
  let [under, upTo] = [0, 0];
  eachRun(comparison, (from, to) => {
    while (under < n0 && reference[under] < comparison[from]) under++;
    while (upTo < n0 && reference[upTo] <= comparison[from]) upTo++;
    const width = spread ? (upTo - under) / n0 : 0;
    const centre = h > 0 ? values[from] : upTo / n0 - width / 2;
    const start = Math.max(0, Math.min(1 - width, centre - width / 2));
    for (let j = from; j < to; j++) values[j] = start + (width * (j - from + 0.5)) / (to - from);
  });
  return {
    ...samples,
    grades: { values: values.sort(), weights: values.map(() => 1 / values.length) },
    method: h > 0 ? "smooth" : "empirical",
    referenceBandwidth: h > 0 ? h : undefined,
    positive,
    warnings,
  };
}
