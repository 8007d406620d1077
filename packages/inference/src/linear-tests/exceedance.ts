import { integrate, normalCdf, normalPdf, normalQuantile, sum } from "@gyrestat/core";
import { rejectArgument } from "@gyrestat/core/internal";
import type { DiscreteDistribution, LinearDistribution } from "@gyrestat/distributions";

type Law = LinearDistribution | DiscreteDistribution;

/** Normal scores at which both laws are cut, so that a narrow one is not stepped over. */
const SCORES = [-7, -5, -3, -2, -1, 0, 1, 2, 3, 5, 7];
const REACH = 8;

/**
 * P(X ≥ Y) for independent draws from two laws: what the Mann-Whitney test is sensitive to. It may be
 * over 1/2 even if X has the smaller mean or median. By quadrature, to about 1e-9.
 * García-Portugués (2023), eq. 6.20.
 *
 * @example
 * exceedanceProbability(normal({ mu: 2, sigma: 2 }), normal({ mu: 0, sigma: 0.5 })); // 0.834
 */
export function exceedanceProbability(x: Law, y: Law): number {
  for (const [name, law] of Object.entries({ x, y })) {
    if (typeof law?.survival !== "function") rejectArgument(name, "a law on the line", law);
  }
  const meanOver = (law: DiscreteDistribution, f: (value: number) => number) => {
    const { values, masses } = law.atoms();
    return sum(values.map((value, j) => masses[j] * f(value)));
  };
  if (x.kind === "discrete-distribution") return meanOver(x, y.cdf);
  if (y.kind === "discrete-distribution") return meanOver(y, x.survival);
  const breakpoints = [
    ...SCORES,
    ...SCORES.map((z) => normalQuantile(x.cdf(y.quantile(normalCdf(z))))),
  ];
  const integrand = (z: number) => normalPdf(z) * y.cdf(x.quantile(normalCdf(z)));
  return integrate(integrand, { lower: -REACH, upper: REACH, breakpoints, absoluteTolerance: 1e-9 })
    .value;
}
