import type { HypothesisTest, SampleOptions } from "@gyrestat/core";
import type { PValueOptions } from "../hypothesis/report.ts";
import type { Weighting } from "../input/weights.ts";

export interface CorrelationOptions<Method extends string>
  extends SampleOptions, PValueOptions<"asymptotic" | "permutation"> {
  readonly method?: Method;
}

/** A coefficient of correlation, with its test of independence. */
export interface CorrelationTest extends HypothesisTest {
  readonly correlation: number;
}

/** Under this many pairs the default p-value is by permutation. */
export const ASYMPTOTIC_FROM = 50;

/** The weighted mean of a[i] b[order[i]], which pairs the rows anew. */
export function meanProduct(
  { weights, n }: Weighting,
  a: Float64Array,
  b: Float64Array,
  order: Int32Array,
): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (weights ? weights[i] : 1) * a[i] * b[order[i]];
  return total / n;
}
