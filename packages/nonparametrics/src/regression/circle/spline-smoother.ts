import { logSpace, sum, TWO_PI } from "@gyrestat/core";
import type { KnotData } from "./design.ts";
import type { Curve, Smoother } from "./smoother.ts";
import { SplineBasis, WIDTH } from "./spline-basis.ts";

/** On evenly spread angles, the λ that halves harmonic k. */
const penaltyHalving = (k: number, n: number) => n / (TWO_PI * k ** 4);
/** The search runs from all but constant to the finest harmonic that the knots resolve. */
const HARMONIC_RANGE = { coarsest: 0.2, finest: 2000 };

function splineCurve(basis: SplineBasis, { weights, means }: KnotData, lambda: number): Curve {
  const { knots } = basis;
  const system = basis.system(weights, means, lambda);
  const coefficients = system.solve();
  const atKnot = (of: Float64Array, j: number) => basis.apply(of, j, basis.value, WIDTH * j);
  const leverages = () => knots.map((_, j) => system.leverage(j, basis.value, WIDTH * j));
  const valueRow = new Float64Array(WIDTH);
  const slopeRow = new Float64Array(WIDTH);
  const leverageAt = (theta: number) =>
    system.leverage(basis.rowsAt(theta, valueRow, slopeRow), valueRow, 0);
  return {
    leverageAt: (points) => points.radians.map(leverageAt),
    at: (points) => ({ ...basis.evaluate(coefficients, points.radians), singular: [] }),
    atKnots: () => ({ value: knots.map((_, j) => atKnot(coefficients, j)), leverage: leverages() }),

    /**
     * Marron and Zhang's rule: the smoothed count at a knot, times knots per degree of freedom. It
     * cannot see an arc with no knots, so it is capped at 1/leverage, its equal on an even design.
     */
    effectiveSize(points) {
      const trace = sum(leverages().map((leverage, j) => leverage * weights[j]));
      const even = new Float64Array(knots.length).fill(sum(weights) / knots.length);
      const counts = basis.evaluate(basis.system(even, weights, lambda).solve(), points.radians);
      return counts.value.map((count, i) =>
        Math.min((Math.max(0, count) * knots.length) / trace, 1 / leverageAt(points.radians[i])),
      );
    },

    slopeVariance(points) {
      return points.radians.map((theta) => {
        const first = basis.rowsAt(theta, valueRow, slopeRow);
        const functional = new Float64Array(knots.length);
        slopeRow.forEach((entry, k) => (functional[(first + k) % knots.length] += entry));
        // By symmetry, one solve gives the influence of every knot on the slope at θ.
        const influence = system.solveNormal(functional);
        return weights.reduce((total, weight, j) => total + weight * atKnot(influence, j) ** 2, 0);
      });
    },
  };
}

/**
 * The periodic cubic smoothing spline, which minimises Σ wᵢ (yᵢ - g(Θᵢ))² + λ ∫ g″² with angles in
 * radians; Oliveira (2013), eq. 2.18 and 2.24. O(knots) for each λ.
 */
export const splineSmoother: Smoother = {
  parameter: "lambda",
  searchRange({ knots, sample }) {
    const resolved = Math.PI / new SplineBasis(knots.radians).medianGap();
    const finest = Math.min(HARMONIC_RANGE.finest, resolved);
    return [penaltyHalving(finest, sample.n), penaltyHalving(HARMONIC_RANGE.coarsest, sample.n)];
  },
  rings: ({ sample }) => logSpace(1, 10, 10).map((k) => penaltyHalving(k, sample.n)),
  prepare(knots) {
    const basis = new SplineBasis(knots);
    return (data) => (lambda) => splineCurve(basis, data, lambda);
  },
};
