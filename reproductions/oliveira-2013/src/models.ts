import { circleGrid, TWO_PI } from "@gyrestat/core";
import {
  cardioid,
  type CircularDistribution,
  circularMixture,
  circularUniform,
  vonMises,
  wrappedCauchy,
  wrappedNormal,
  wrappedSkewNormal,
} from "@gyrestat/distributions";

const { PI } = Math;
const vM = (mu: number, kappa: number) => vonMises({ mu, kappa });
const WC = (mu: number, rho: number) => wrappedCauchy({ mu, rho });
const WN = (mu: number, rho: number) => wrappedNormal({ mu, rho });
const WSN = (xi: number, eta: number, lambda: number) => wrappedSkewNormal({ xi, eta, lambda });
const mix = (weights: number[], ...laws: CircularDistribution[]) =>
  circularMixture(laws, { weights });
/** Equal von Mises components, evenly spaced from `first`. */
const comb = (count: number, first: number, kappa: number) =>
  circularMixture(Array.from(circleGrid(count), (offset) => vM(first + offset, kappa)));

/**
 * The twenty densities of appendix A. M12 and M15 are the ones that the tables were made from, and
 * that the NPCirc package has: the appendix prints κ = 5 for the middle of M12, and λ = 3 in M15.
 */
export const MODELS: Readonly<Record<string, CircularDistribution>> = {
  M1: circularUniform(),
  M2: vM(PI, 1),
  M3: WN(PI, 0.9),
  M4: cardioid({ mu: PI, rho: 0.5 }),
  M5: WC(PI, 0.8),
  M6: WSN(PI, 1, 20),
  M7: comb(2, 0, 4),
  M8: mix([1, 1], vM(2, 5), vM(4, 5)),
  M9: mix([1, 3], vM(0, 2), vM(PI / Math.sqrt(3), 2)),
  M10: mix([4, 1], vM(PI, 5), WC((4 * PI) / 3, 0.9)),
  M11: comb(3, PI / 3, 6),
  M12: mix([2, 1, 2], vM(PI / 2, 4), vM(PI, 4), vM(1.5 * PI, 4)),
  M13: mix([2, 2, 1], vM(0.5, 6), vM(3, 6), vM(5, 24)),
  M14: comb(4, 0, 12),
  M15: mix([6, 5, 5, 4], WC(PI - 1, 0.6), WN(PI + 0.5, 0.9), vM(PI + 2, 3), WSN(6, 1, 1)),
  M16: comb(5, PI / 5, 18),
  M17: mix([2, 1], cardioid({ mu: PI, rho: 0.5 }), WC(PI, 0.9)),
  M18: mix([3, 1, 1, 1], vM(PI, 1), vM(PI - 0.8, 30), vM(PI, 30), vM(PI + 0.8, 30)),
  M19: mix([16, 5, 5, 5, 5], vM(2, 3), vM(4, 3), vM(3.5, 50), vM(4, 50), vM(4.5, 50)),
  M20: mix([2, 2, 1, 1], WSN(0, 0.7, 20), WSN(PI, 0.7, 20), WC(0.75 * PI, 0.9), WC(1.75 * PI, 0.9)),
};

/** The four regression functions of section 2.3.3, on [0, 2π). */
export const TRENDS: Readonly<Record<string, (theta: number) => number>> = {
  "model-1": Math.sin,
  "model-2": Math.cos,
  "model-3": (theta) =>
    Math.sin(1.5 * (theta - PI / 2)) + ((2 * Math.SQRT2) / 3) * Math.cos(theta / 3),
  "model-4": (theta) =>
    Math.sin(theta - 1.2 * PI) + 3 * Math.exp(-10 * ((15 * (theta - PI)) / TWO_PI) ** 2),
};

/** The two designs of section 2.3.3. The thesis does not say which quantiles; these are (i - ½)/n. */
export const DESIGNS: Readonly<Record<string, (n: number) => Float64Array>> = {
  "design-1": (n) => circleGrid(n),
  "design-2": (n) => Float64Array.from({ length: n }, (_, i) => MODELS.M2.quantile((i + 0.5) / n)),
};
