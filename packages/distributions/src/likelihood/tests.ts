import { GyrestatError, type HypothesisTest, sum } from "@gyrestat/core";
import { asResult, chiSquareTail, formatNumber, rejectArgument } from "@gyrestat/core/internal";
import type { Point } from "./family.ts";
import { type CircularFit, sourceOf } from "./fit.ts";
import { namesAtBound } from "./search.ts";

/** A submodel may beat its parent by this much log-likelihood through rounding alone. */
const SLACK = 1e-4;

function requireSameData(restricted: CircularFit, full: CircularFit): void {
  const numbers = (name: string, fit: CircularFit) => {
    const { sample, grouped } = sourceOf(name, fit).problem.observations;
    return [sample.radians, sample.weights ?? [], grouped?.limits ?? []];
  };
  const theirs = numbers("full", full);
  const same = numbers("restricted", restricted).every(
    (ours, k) => ours.length === theirs[k].length && ours.every((x, i) => x === theirs[k][i]),
  );
  if (!same) throw new GyrestatError("invalid-argument", "The two fits must be to the same data.");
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
  requireSameData(restricted, full);
  const degreesOfFreedom = full.free.length - restricted.free.length;
  if (degreesOfFreedom < 1) {
    throw new GyrestatError(
      "invalid-argument",
      `The second fit must have more free parameters than the first, but they have ${restricted.free.length} and ${full.free.length}. Compare fits of one size with rankFits.`,
    );
  }
  const [inner, outer] = [sourceOf("restricted", restricted), sourceOf("full", full)];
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
      onBound.length > 0 &&
        degreesOfFreedom > 1 &&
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
