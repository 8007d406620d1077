import type { MissingOptions, PValueMethod } from "@gyrestat/core";
import { choose } from "@gyrestat/core/internal";
import type { Alternative } from "./alternative.ts";
import type { PValueOptions } from "./report.ts";
import {
  readPValueRule,
  RESAMPLED_TEST_OPTIONS,
  type ResampledSignificance,
  type ResampledTest,
  type ResampledTestOptions,
} from "../resampling/resampled-test.ts";

/** The options of every test on the line. Each test says which route to its p-value is the default. */
export interface LinearTestOptions<Method extends PValueMethod>
  extends MissingOptions, PValueOptions<Method>, ResampledTestOptions {}

export const LINEAR_TEST_OPTIONS: readonly (keyof LinearTestOptions<PValueMethod>)[] = [
  "missing",
  "pValueMethod",
  ...RESAMPLED_TEST_OPTIONS,
];

/** A test that has one-sided forms. */
export interface SidedTest extends ResampledTest {
  readonly alternative: Alternative;
  /** What a small p-value speaks for, in words. */
  readonly alternativeHypothesis: string;
}

/** A p-value, and what its reader should know of it. */
export interface Verdict extends ResampledSignificance {
  readonly warnings?: readonly string[];
}

/** Takes the route to a p-value that the caller chose, or else the `preferred` one. */
export function takeRoute<Route extends PValueMethod, Preferred extends Route>(
  options: LinearTestOptions<PValueMethod>,
  preferred: Preferred,
  routes: Readonly<Record<Route, () => Verdict>>,
): Verdict {
  readPValueRule(options);
  return choose("pValueMethod", (options.pValueMethod ?? preferred) as Route, routes)();
}
