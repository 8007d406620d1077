import { extent } from "../vectors.ts";

/** ln Σ exp(terms), free of overflow and underflow. */
export function logSumExp(terms: ArrayLike<number>): number {
  const [, largest] = extent(terms);
  let total = 0;
  for (let i = 0; i < terms.length; i++) {
    total += terms[i] === largest ? 1 : Math.exp(terms[i] - largest);
  }
  return largest + Math.log(total);
}
