import { angles, TWO_PI, wrapSigned } from "@gyrestat/core";
import { vonMises } from "@gyrestat/distributions";
import { expect } from "vitest";

export const degrees = (values, options = {}) => angles(values, { unit: "degrees", ...options });

/** Von Mises draws in radians. */
export const draw = (seed, n, kappa, mu = 1) => vonMises({ mu, kappa }).sample(n, { seed });

/** Von Mises errors about 0, in (-π, π]. */
export const noise = (seed, n, kappa) => draw(seed, n, kappa, 0).map(wrapSigned);

/** The angles rounded to a number of equal classes. */
export const rounded = (radians, classes) =>
  radians.map((theta) => (Math.round((theta * classes) / TWO_PI) * TWO_PI) / classes);

export const repeat = (values, weights) =>
  Array.from(values).flatMap((value, i) => Array(weights[i]).fill(value));

/** 1, 2, 3, 1, 2, 3, ... */
export const someWeights = (values) => Array.from(values, (_, i) => 1 + (i % 3));

export function expectClose(actual, expected, relative = 1e-9) {
  const [ours, theirs] = [actual, expected].map((v) => (typeof v === "number" ? [v] : [...v]));
  expect(ours).toHaveLength(theirs.length);
  theirs.forEach((value, i) =>
    expect(Math.abs(ours[i] - value), `${ours[i]} against ${value}`).toBeLessThanOrEqual(
      relative * Math.abs(value) + (value === 0 ? relative : 0),
    ),
  );
}

/**
 * Checks that an event of probability `rate` happens as often as it should: within 3.5 binomial
 * standard deviations, which a sound method misses once in about 2,000 checks. A `conservative` method
 * has only the upper bound.
 */
export function expectRate(happens, { runs = 1000, rate = 0.05, conservative = false } = {}) {
  let count = 0;
  for (let run = 0; run < runs; run++) if (happens()) count++;
  const reach = 3.5 * Math.sqrt(runs * rate * (1 - rate));
  expect(count).toBeLessThanOrEqual(runs * rate + reach);
  if (!conservative) expect(count).toBeGreaterThanOrEqual(runs * rate - reach);
}
