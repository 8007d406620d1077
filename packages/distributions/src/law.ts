// What the continuous and the discrete laws on the line share.
import { type RandomStream, randomStream, type Seed } from "@gyrestat/core";
import { checkCount, checkNumber } from "@gyrestat/core/internal";

/** Returns `x` if it is a number, which may be infinite, and throws otherwise. */
export function checkPoint(x: number): number {
  return typeof x === "number" && !Number.isNaN(x) ? x : checkNumber("x", x);
}

/** A law's `sample`, from its single draw. */
export function sampler(
  draw: (random: RandomStream) => number,
): (n: number, options: { readonly seed: Seed }) => Float64Array {
  return (n, options) => {
    const random = randomStream(options?.seed);
    const values = new Float64Array(checkCount("n", n, 0));
    for (let i = 0; i < n; i++) values[i] = draw(random);
    return values;
  };
}

/** A law's `moments`, from the ratio E Xᵏ / E Xᵏ⁻¹. */
export function momentsByRatio(ratio: (k: number) => number): (order: number) => Float64Array {
  return (order) => {
    const raw = new Float64Array(order + 1).fill(1);
    for (let k = 1; k <= order; k++) raw[k] = raw[k - 1] * ratio(k);
    return raw;
  };
}

/** a ln x, which is 0 when a is, even at x = 0. */
export function logPower(x: number, a: number): number {
  return a === 0 ? 0 : a * Math.log(x);
}
