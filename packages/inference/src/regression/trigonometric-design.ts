import { type Harmonics, type Sample } from "@gyrestat/core";
import { requireSize } from "@gyrestat/core/internal";
import { rejectSample } from "../input/directions.ts";
import { type LeastSquares, leastSquares } from "./least-squares.ts";

const VANISHING = 1e-12;

/** Least squares on 1, cos θ, sin θ, ..., cos kθ, sin kθ; null if the angles cannot carry it. */
export function trigonometricDesign(sample: Sample, order: number): LeastSquares | null {
  if (sample.n < 2 * order + 2 || sample.radians.length < 2 * order + 1) return null;
  const columns: Float64Array[] = [sample.radians.map(() => 1)];
  for (let k = 1; k <= order; k++) {
    columns.push(...[Math.cos, Math.sin].map((f) => sample.radians.map((theta) => f(k * theta))));
  }
  // Against its own size, a column of rounding errors (sin 2θ at quarter turns) would look sound.
  const vanishes = (column: Float64Array) => column.every((value) => Math.abs(value) < VANISHING);
  return columns.some(vanishes) ? null : leastSquares(sample, columns);
}

/** The same, or an error that says what the order needs. */
export function requireDesign(sample: Sample, order: number): LeastSquares {
  const method = `A fit of order ${order}`;
  requireSize(sample, 2 * order + 2, method);
  return (
    trigonometricDesign(sample, order) ??
    rejectSample(method, `x to take ${2 * order + 1} or more well-separated angles`)
  );
}

/** The coefficients of that design as a series; entry 0 of `cos` is the constant. */
export function asHarmonics(coefficients: Float64Array): Harmonics {
  const length = (coefficients.length + 1) / 2;
  return {
    cos: Float64Array.from({ length }, (_, k) => coefficients[k && 2 * k - 1]),
    sin: Float64Array.from({ length }, (_, k) => k && coefficients[2 * k]),
  };
}
