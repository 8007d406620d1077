import type { NumericInput } from "@gyrestat/core";
import { checkOptions } from "@gyrestat/core/internal";
import { type AlternativeOptions, readAlternative } from "../hypothesis/alternative.ts";
import { testResult } from "../hypothesis/report.ts";
import type { Gaps } from "./distances.ts";
import { poolSamples, SAME_LAW } from "./pooled.ts";
import { LINEAR_TEST_OPTIONS, type LinearTestOptions, type SidedTest } from "./routes.ts";
import { twoSampleKolmogorov } from "./two-sample-distances.ts";

export interface KolmogorovSmirnovOptions
  extends LinearTestOptions<"exact" | "asymptotic" | "permutation">, AlternativeOptions {}

export interface KolmogorovSmirnovTest extends SidedTest, Gaps {}

const SIDES = {
  "two-sided": "The distribution functions differ.",
  less: "The distribution function of x lies below the other somewhere: x has the larger values.",
  greater:
    "The distribution function of x lies above the other somewhere: x has the smaller values.",
};

/** The Kolmogorov-Smirnov test of two samples. Its p-value is exact, given any ties, up to nm = 2.5e7. */
export function kolmogorovSmirnovTest(
  x: NumericInput,
  y: NumericInput,
  options: KolmogorovSmirnovOptions = {},
): KolmogorovSmirnovTest {
  checkOptions(options, [...LINEAR_TEST_OPTIONS, "alternative"]);
  const alternative = readAlternative(options);
  const pooled = poolSamples(x, y, options);
  return testResult(pooled.facts, {
    test: "Two-sample Kolmogorov-Smirnov",
    nullHypothesis: SAME_LAW,
    alternative,
    alternativeHypothesis: SIDES[alternative],
    ...twoSampleKolmogorov(pooled, alternative, options),
  });
}
