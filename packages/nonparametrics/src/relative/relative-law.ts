import type { NumericInput, Result } from "@gyrestat/core";
import { asResult, rejectArgument } from "@gyrestat/core/internal";
import type { LinearDistribution } from "@gyrestat/distributions";
import { atProbabilities, relativeGrid } from "./curves.ts";

/** The relative curves of two known laws. */
export interface RelativeLaw extends Result<"relative-law"> {
  readonly reference: LinearDistribution;
  readonly comparison: LinearDistribution;
  /** An even grid from 0 to 1. */
  readonly t: Float64Array;
  readonly density: Float64Array;
  readonly probability: Float64Array;
  /** r(t). At 0 and 1, where it may have no limit, it is taken 1e-15 inside. */
  pdf(at: NumericInput): Float64Array;
  /** R(t). */
  cdf(at: NumericInput): Float64Array;
}

const INSIDE = 1e-15;
/** Mass outside the reference's support is reported from this much. */
const STRAY_MASS = 1e-12;

/**
 * The exact relative density f₁/f₀ and relative distribution F₁ at the quantiles of a reference law,
 * to set beside an estimate or to summarise; Molanes López (2007), section 1.4.3.
 *
 * @example
 * relativeLaw(normal({ mu: 0, sigma: 1 }), normal({ mu: 0.5, sigma: 0.25 })).pdf([0.7]);
 */
export function relativeLaw(
  reference: LinearDistribution,
  comparison: LinearDistribution,
): RelativeLaw {
  for (const [name, law] of Object.entries({ reference, comparison })) {
    if (typeof law?.quantile !== "function") rejectArgument(name, "a law on the line", law);
  }
  const pdf = atProbabilities((t) => {
    const x = reference.quantile(Math.min(1 - INSIDE, Math.max(INSIDE, t)));
    return Math.exp(comparison.logPdf(x) - reference.logPdf(x));
  });
  const cdf = atProbabilities((t) => comparison.cdf(reference.quantile(t)));
  const t = relativeGrid(undefined);
  const probability = cdf(t);
  const stray = probability[0] + 1 - probability[t.length - 1] > STRAY_MASS;
  return asResult({
    kind: "relative-law",
    reference,
    comparison,
    t,
    density: pdf(t),
    probability,
    warnings: stray
      ? ["The comparison law has mass outside the reference's support, which r leaves out."]
      : [],
    pdf,
    cdf,
  });
}
