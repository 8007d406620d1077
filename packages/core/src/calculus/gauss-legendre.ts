import { checkCount } from "../input/check.ts";

/** A fixed rule: ∫ f ≈ Σ weights[i] f(nodes[i]). */
export interface QuadratureRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** Newton's method doubles the digits each step, from a start that is already good to two. */
const NEWTON_STEPS = 6;

/** The Gauss-Legendre rule, exact for polynomials of degree under 2 `count`. O(count²). */
export function gaussLegendre(
  count: number,
  { lower = -1, upper = 1 }: { readonly lower?: number; readonly upper?: number } = {},
): QuadratureRule {
  const nodes = new Float64Array(checkCount("count", count));
  const weights = new Float64Array(count);
  const radius = (upper - lower) / 2;
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let previous = 1;
      let value = x;
      for (let k = 2; k <= count; k++) {
        [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      }
      slope = (count * (previous - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    nodes[i] = lower + radius * (x + 1);
    weights[i] = (2 * radius) / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}
