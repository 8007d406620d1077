import { TWO_PI, wrapSigned } from "@gyrestat/core";

const MAX_STEPS = 60;

/**
 * The x with x - e sin x = target, for |e| ≤ 1. On [0, π] the left side is convex for e ≥ 0, so
 * Newton's method falls steadily to the root from any point beyond it.
 */
export function solveKepler(target: number, e: number): number {
  if (e < 0) return solveKepler(target + Math.PI, -e) - Math.PI;
  const reduced = wrapSigned(target);
  const size = Math.abs(reduced);
  // Each is an upper bound, as x - sin x ≥ x³/π² on [0, π].
  let x = Math.min(Math.PI, size + e, size / (1 - e), Math.cbrt(Math.PI ** 2 * size));
  for (let step = 0; step < MAX_STEPS && x > 0; step++) {
    const fall = (x - e * Math.sin(x) - size) / (1 - e * Math.cos(x));
    if (!(fall > 0 && fall < x)) break;
    x -= fall;
    if (fall < 1e-9 * x) break;
  }
  return (
    TWO_PI * Math.round((target - reduced) / TWO_PI) + (size === 0 ? 0 : Math.sign(reduced) * x)
  );
}
