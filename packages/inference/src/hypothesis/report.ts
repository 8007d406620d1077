import type { HypothesisTest, PValueMethod, Sample, SampleFacts } from "@gyrestat/core";
import { asResult, checkChoice, chiSquareTail, fTail } from "@gyrestat/core/internal";
import { hasCounts, requireCounts } from "../input/weights.ts";
import { type ResamplingOptions, RESAMPLING_OPTIONS } from "../resampling/replicate.ts";

/** A p-value and how it was found. */
export type Significance = Pick<
  HypothesisTest,
  "pValue" | "method" | "replicates" | "degreesOfFreedom"
>;

/** The options of a test that has several routes to its p-value. */
export interface PValueOptions<Method extends PValueMethod> extends ResamplingOptions {
  /** Default: resampling where the sample is too small for the asymptotic law. */
  readonly pValueMethod?: Method;
}

export const P_VALUE_OPTIONS: readonly (keyof PValueOptions<PValueMethod>)[] = [
  "pValueMethod",
  ...RESAMPLING_OPTIONS,
];

/** Whether a test takes its resampling `route`: as the caller chose, or else as `preferred`. */
export function resamples<Route extends PValueMethod>(
  { pValueMethod }: PValueOptions<Route | "asymptotic">,
  route: Route,
  preferred: boolean,
): boolean {
  if (pValueMethod === undefined) return preferred;
  return checkChoice("pValueMethod", pValueMethod, ["asymptotic", route]) === route;
}

/** The same for a route that draws samples of the same size, which whole weights alone allow. */
export function simulates<Route extends PValueMethod>(
  sample: Sample,
  options: PValueOptions<Route | "asymptotic">,
  route: Route,
  preferred: boolean,
): boolean {
  const chosen = resamples(options, route, preferred && hasCounts(sample));
  if (chosen) requireCounts(sample, `a p-value by ${route}`);
  return chosen;
}

export function exact(pValue: number): Significance {
  return { pValue, method: "exact" };
}

export function asymptotic(pValue: number): Significance {
  return { pValue, method: "asymptotic" };
}

/** The two-sided p-value of a standard normal statistic. */
export function byNormal(z: number): Significance {
  return asymptotic(chiSquareTail(z * z, 1));
}

export function byChiSquare(statistic: number, degreesOfFreedom: number): Significance {
  return { degreesOfFreedom, ...asymptotic(chiSquareTail(statistic, degreesOfFreedom)) };
}

export function byF(statistic: number, numerator: number, denominator: number): Significance {
  return {
    degreesOfFreedom: [numerator, denominator],
    ...asymptotic(fTail(statistic, numerator, denominator)),
  };
}

/** The warning for an asymptotic p-value from fewer than `least` observations, if that is so. */
export function smallSampleWarnings(
  { method }: Significance,
  size: number,
  least: number,
  where = "the sample",
): string[] {
  return method === "asymptotic" && size < least
    ? [`The p-value is rough: its law needs about ${least} observations, and ${where} has ${size}.`]
    : [];
}

type Findings = Omit<HypothesisTest, "kind" | "n" | "missing" | "warnings"> & {
  readonly warnings?: readonly string[];
};

/** Completes the result of a test. */
export function testResult<Fields extends Findings>(
  { n, missing }: Pick<SampleFacts, "n" | "missing">,
  fields: Fields,
): HypothesisTest & Fields {
  return asResult({
    kind: "hypothesis-test" as const,
    ...fields,
    // Series and sums of probabilities can stray just outside [0, 1].
    pValue: Math.min(1, Math.max(0, fields.pValue)),
    n,
    missing,
    warnings: fields.warnings ?? [],
  });
}

export const UNIFORM = "The distribution is uniform.";

/** A test that notices rounded angles. */
export interface GroupedTest extends HypothesisTest {
  /** The width of the classes that the p-value allows for, in the sample's unit, if any. */
  readonly classWidth?: number;
}

/** The warning for classes that matter to a test whose p-value has ignored them. */
export function groupingWarnings(classCount: number): string[] {
  return [
    `The angles fall in ${classCount} classes, which the asymptotic p-value ignores. Resampling allows for them, and needs whole weights.`,
  ];
}
