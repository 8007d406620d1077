import { GyrestatError, type Matrix } from "@gyrestat/core";
import { checkCount, symmetricEigen } from "@gyrestat/core/internal";

/** Checks s, the dimension of a ridge among points of p coordinates. */
export function readRidgeDimension(dimension: number | undefined, p: number): number {
  const s = checkCount("dimension", dimension ?? 1);
  if (s < p) return s;
  throw new GyrestatError(
    "invalid-argument",
    `A ridge of dimension ${s} needs points of at least ${s + 1} coordinates, but these have ${p}.`,
  );
}

/**
 * Replaces a gradient by its projection on all but the first s eigenvectors of the Hessian, taken by
 * signed eigenvalue. Gives eigenvalue s + 1, which is negative on a ridge.
 */
export function projectAcross(gradient: Float64Array, hessian: Matrix, s: number): number {
  const p = gradient.length;
  if (p === 2) return projectInPlane(gradient, hessian.values);
  const { values, vectors } = symmetricEigen(hessian);
  for (let j = 0; j < s; j++) {
    let along = 0;
    for (let k = 0; k < p; k++) along += gradient[k] * vectors.values[k * p + j];
    for (let k = 0; k < p; k++) gradient[k] -= along * vectors.values[k * p + j];
  }
  return values[s];
}

/** The same in closed form, as the general solver would cost more than a small kernel sum. */
function projectInPlane(gradient: Float64Array, h: Float64Array): number {
  const half = (h[0] - h[3]) / 2;
  const turn = Math.atan2(h[1], half) / 2;
  const [x, y] = [-Math.sin(turn), Math.cos(turn)];
  const across = gradient[0] * x + gradient[1] * y;
  gradient[0] = across * x;
  gradient[1] = across * y;
  return (h[0] + h[3]) / 2 - Math.hypot(half, h[1]);
}
