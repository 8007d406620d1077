import { TWO_PI } from "@gyrestat/core";
import { checkCount, checkOptions, logGamma, rejectArgument } from "@gyrestat/core/internal";
import type { Tails } from "../hypothesis/alternative.ts";
import { continuousLaw, fromLower, fromUpper, type NullLaw } from "./null-law.ts";

export interface KolmogorovLawOptions {
  /** The sample size, for the exact law. Default: the limit. */
  readonly n?: number;
  /** 1 for the largest difference of one sign, D⁺ or D⁻. Default 2. */
  readonly sides?: 1 | 2;
}

/** Each of the two series is used on the side of x = 1 where this many terms reach 1e-18. */
const SERIES_TERMS = 5;

function limitTails(x: number): Tails {
  let total = 0;
  for (let j = SERIES_TERMS; j >= 1; j--) {
    total +=
      x < 1
        ? Math.exp(-((((2 * j - 1) * Math.PI) / x) ** 2) / 8)
        : (-1) ** (j - 1) * Math.exp(-2 * (j * x) ** 2);
  }
  return x < 1 ? fromLower((Math.sqrt(TWO_PI) * total) / x) : fromUpper(2 * total);
}

/** P(D⁺ ≥ d) by the sum of Birnbaum and Tingey (1951), whose terms are all positive. O(n). */
function oneSidedTail(d: number, n: number): number {
  let total = 0;
  for (let j = 0, logChoices = 0; 1 - d - j / n > 0; j++) {
    const logTerm = (n - j) * Math.log(1 - d - j / n) + (j - 1) * Math.log(d + j / n);
    total += Math.exp(logChoices + logTerm + Math.log(d));
    logChoices += Math.log((n - j) / (j + 1));
  }
  return total;
}

/** A Poisson count of mean 1 exceeds this with a probability under 1e-19. */
const LONGEST_JUMP = 20;

/**
 * P(D < d) by Durbin's (1973) chain: a Poisson process must stay in a band for n steps, and end at n.
 * The chain's matrix is banded, so it is applied step by step, in O(n² d). It is symmetric about its
 * second diagonal, so the last half of the steps is the first half seen from the other edge.
 */
function twoSidedCdf(d: number, n: number): number {
  const centre = Math.floor(n * d);
  const last = 2 * centre;
  const overhang = centre + 1 - n * d;
  const jump = new Float64Array(LONGEST_JUMP + 1).map((_, k) => Math.exp(-1 - logGamma(k + 1)));
  // Jumps out of the first state and into the last may leave the band within the step.
  const edgeJump = jump.map((p, k) => p * (1 - overhang ** k));
  const bothEdges = 1 - 2 * overhang ** (last + 1) + Math.max(0, 2 * overhang - 1) ** (last + 1);
  const acrossJump = last < LONGEST_JUMP ? jump[last + 1] * bothEdges : 0;
  let state = new Float64Array(last + 2);
  let next = new Float64Array(last + 2);
  state[centre] = 1;
  for (let step = 0; step < n / 2; step++) {
    for (let to = 0; to <= last; to++) {
      const chances = to < last ? jump : edgeJump;
      let total = 0;
      if (to < LONGEST_JUMP) total = state[0] * (to < last ? edgeJump[to + 1] : acrossJump);
      for (let k = Math.min(to, LONGEST_JUMP); k >= 0; k--) total += chances[k] * state[to + 1 - k];
      next[to] = total;
    }
    [state, next] = [next, state];
  }
  const rest = n % 2 === 0 ? state : next;
  let total = 0;
  for (let at = 0; at <= last; at++) total += state[at] * rest[last - at];
  return total * Math.exp(logGamma(n + 1) + n - n * Math.log(n));
}

/** From this value of n d², crossing both sides adds under 1e-10 of the chance of crossing one. */
const ONE_CROSSING_FROM = 4;

/** The exact tails of D, not scaled by √n, for 0 < d ≤ 1. */
export function kolmogorovTails(d: number, n: number, sides: 1 | 2): Tails {
  if (d <= (sides - 1) / (2 * n)) return fromLower(0);
  return sides === 1 || d >= 0.5 || n * d * d >= ONE_CROSSING_FROM
    ? fromUpper(sides * oneSidedTail(d, n))
    : fromLower(twoSidedCdf(d, n));
}

/**
 * The law of √n D, where D is the largest distance between the empirical distribution function of n
 * values and their continuous law. The limit, 1 - 2 Σ (-1)ʲ⁻¹ exp(-2j²x²), also serves two samples,
 * with nm / (n + m) for n. The exact law costs O(n^1.5). García-Portugués (2023), eq. 6.3.
 *
 * @example
 * kolmogorovLaw().quantile(0.95); // 1.3581
 * kolmogorovLaw({ n: 50 }).upperTail(Math.sqrt(50) * 0.2);
 */
export function kolmogorovLaw(options: KolmogorovLawOptions = {}): NullLaw {
  checkOptions(options, ["n", "sides"]);
  const { n, sides = 2 } = options;
  if (sides !== 1 && sides !== 2) rejectArgument("sides", "1 or 2", sides);
  const name = sides === 1 ? "one-sided Kolmogorov" : "Kolmogorov";
  if (n === undefined) {
    const oneSided = (x: number): Tails => ({
      lower: -Math.expm1(-2 * x * x),
      upper: Math.exp(-2 * x * x),
    });
    return continuousLaw(name, [0, Infinity], sides === 1 ? oneSided : limitTails);
  }
  const root = Math.sqrt(checkCount("n", n));
  return continuousLaw(`${name}, n = ${n}`, [(sides - 1) / (2 * root), root], (x) =>
    kolmogorovTails(x / root, n, sides),
  );
}

/** Slower subnormal numbers lie just under this. */
const NEGLIGIBLE = 1e-305;

/**
 * The chance that a random split of pooled values into n and m has `crosses(nm (F - G))` at the end
 * of some group of ties, whose `sizes` are in ascending order of value. The split is a path on a
 * lattice, and the chances of its first crossings are added, so nothing cancels. At most O(nm).
 */
export function pathCrossingChance(
  sizes: Int32Array,
  n: number,
  m: number,
  crosses: (difference: number) => boolean,
): number {
  // By how many of the first sample the path has passed, after a leading 0.
  const chance = new Float64Array(n + 2);
  chance[1] = 1;
  let [low, high, passed, crossed] = [0, 0, 0, 0];
  const leaves = (i: number) => {
    const crossing = crosses(i * m - (passed - i) * n);
    if (!crossing && chance[i + 1] > NEGLIGIBLE) return false;
    if (crossing) crossed += chance[i + 1];
    chance[i + 1] = 0;
    return true;
  };
  for (const size of sizes) {
    for (const end = passed + size; passed < end; passed++) {
      const each = 1 / (n + m - passed);
      high = Math.min(n, high + 1);
      for (let i = high; i >= low; i--) {
        chance[i + 1] = (chance[i + 1] * (m - passed + i) + chance[i] * (n - i + 1)) * each;
      }
      low = Math.max(low, passed + 1 - m);
    }
    while (low <= high && leaves(low)) low++;
    while (low <= high && leaves(high)) high--;
    if (low > high) break;
  }
  return crossed;
}
