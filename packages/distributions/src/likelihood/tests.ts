import { GyrestatError, type HypothesisTest, sum } from "@gyrestat/core";
import { asResult, chiSquareTail, formatNumber, rejectArgument } from "@gyrestat/core/internal";
import type { Point } from "./family.ts";
import { type CircularFit, type FitSource, shareData, sourceOf } from "./fit.ts";
import { freeNames, likelihoodAt } from "./problem.ts";
import { namesAtBound } from "./search.ts";

/** A submodel may beat its parent by this much log-likelihood through rounding alone. */
const SLACK = 1e-4;
/** A relative change in log-likelihood that is rounding. */
const IDLE = 1e-12;

/** The free parameters that the likelihood does not depend on, as a location at κ = 0. */
function idleNames({ problem, summits: [{ point }] }: FitSource): string[] {
  const top = likelihoodAt(problem, point);
  return freeNames(problem).filter((name) =>
    [-1, 1].every(
      (step) =>
        Math.abs(likelihoodAt(problem, { ...point, [name]: point[name] + step }) - top) <=
        IDLE * Math.abs(top),
    ),
  );
}

/**
 * Tests a fit against one with more free parameters, by twice the gain in log-likelihood and its χ²
 * law. The first must be a special case of the second, which is checked only within one family. If
 * it holds a single parameter on a bound of its range, the p-value is halved (Self and Liang, 1987).
 *
 * @example
 * likelihoodRatioTest(fitVonMises(headings), fitJonesPewsey(headings)).pValue;
 */
export function likelihoodRatioTest(restricted: CircularFit, full: CircularFit): HypothesisTest {
  const [inner, outer] = [sourceOf("restricted", restricted), sourceOf("full", full)];
  if (!shareData(restricted, full))
    throw new GyrestatError("invalid-argument", "The two fits must be to the same data.");
  if (full.free.length <= restricted.free.length) {
    throw new GyrestatError(
      "invalid-argument",
      `The second fit must have more free parameters than the first, but they have ${restricted.free.length} and ${full.free.length}. Compare fits of one size with rankFits.`,
    );
  }
  const idle = idleNames(inner);
  const degreesOfFreedom = full.free.length - restricted.free.length + idle.length;
  const related = restricted.family === full.family;
  for (const [name, value] of related ? Object.entries(outer.problem.fixed) : []) {
    if (inner.problem.fixed[name] !== value) {
      rejectArgument(
        `${name} in the first fit`,
        "fixed as it is in the second",
        (restricted.parameters as Point)[name],
      );
    }
  }
  const held = related ? full.free.filter((name) => !restricted.free.includes(name)) : [];
  const onBound = held.filter((name) =>
    namesAtBound(outer.problem, inner.summits[0].point).includes(name),
  );
  const gain = full.logLikelihood - restricted.logLikelihood;
  const statistic = Math.max(0, 2 * gain);
  const share = degreesOfFreedom === 1 && onBound.length === 1 && gain > SLACK ? 0.5 : 1;
  const values = held.map(
    (name) => `${name} = ${formatNumber((restricted.parameters as Point)[name])}`,
  );
  return asResult({
    kind: "hypothesis-test",
    test: "Likelihood ratio",
    nullHypothesis: related
      ? `In the ${full.family} family, ${values.join(" and ")}.`
      : `Within the ${full.family} family, the ${restricted.family} one suffices.`,
    statistic,
    degreesOfFreedom,
    pValue: share * chiSquareTail(statistic, degreesOfFreedom),
    method: "asymptotic",
    n: full.n,
    missing: full.missing,
    warnings: [
      gain < -SLACK &&
        "The first fit is the better one: either it is no special case of the second, or the second missed its maximum.",
      idle.length > 0 &&
        `Under the hypothesis ${idle.join(" and ")} has no effect, so it counts as a degree of freedom, and the χ² law may be rough.`,
      onBound.length > 0 &&
        degreesOfFreedom > 1 &&
        idle.length === 0 &&
        "A parameter is held on a bound, so the p-value is too large.",
      (full.collapsed || restricted.collapsed) &&
        "A fit has collapsed, so the p-value means nothing.",
    ].filter((warning) => typeof warning === "string"),
  });
}

export interface PearsonTest extends HypothesisTest {
  readonly observed: Float64Array;
  readonly expected: Float64Array;
}

/** With a smaller expected count in some class, the χ² law is a poor guide. */
const LEAST_EXPECTED = 5;

/**
 * Pearson's test of a fit to counts in classes, on classes - 1 - free parameters degrees of freedom.
 *
 * @example
 * pearsonTest(fitVonMises(groupedAngles(casesByMonth, { unit: "months" }))).pValue;
 */
export function pearsonTest(fit: CircularFit): PearsonTest {
  const { grouped } = sourceOf("fit", fit).problem.observations;
  if (!grouped) {
    throw new GyrestatError(
      "invalid-argument",
      "The χ² test needs a fit to groupedAngles. For single angles, use goodnessOfFitTest.",
    );
  }
  const { counts, limits, n } = grouped;
  const degreesOfFreedom = counts.length - 1 - fit.free.length;
  if (degreesOfFreedom < 1) {
    throw new GyrestatError(
      "degenerate-sample",
      `Testing ${fit.free.length} parameters needs at least ${fit.free.length + 2} classes, but there are ${counts.length}.`,
    );
  }
  const expected = Float64Array.from(
    counts,
    (_, j) => n * fit.distribution.probability(limits[j], limits[j + 1]),
  );
  const statistic = sum(
    expected.map((mean, j) => (counts[j] === 0 ? mean : (counts[j] - mean) ** 2 / mean)),
  );
  const sparse = expected.filter((mean) => mean < LEAST_EXPECTED).length;
  return asResult({
    kind: "hypothesis-test",
    test: "Pearson χ²",
    nullHypothesis: `The distribution is ${fit.family}.`,
    statistic,
    degreesOfFreedom,
    pValue: chiSquareTail(statistic, degreesOfFreedom),
    method: "asymptotic",
    observed: Float64Array.from(counts),
    expected,
    n,
    missing: 0,
    warnings:
      sparse > 0
        ? [
            `${sparse} of the classes expect under ${LEAST_EXPECTED} cases, so the p-value is rough. Merge them with their neighbours.`,
          ]
        : [],
  });
}
