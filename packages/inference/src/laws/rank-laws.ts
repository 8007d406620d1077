import { sum } from "@gyrestat/core";
import { checkCount, checkOptions, logGamma, rejectArgument } from "@gyrestat/core/internal";
import { type LatticeLaw, latticeLaw } from "./null-law.ts";

/** The sizes of two samples. */
export interface SampleSizes {
  readonly n: number;
  readonly m: number;
}

/** Beyond these an exact law would take many seconds. */
const MOST_PAIRS = 100_000;
const MOST_DIFFERENCES = 2000;

/** The rounding errors of the product formula grow with the smaller sample, and are under 1e-12 here. */
const PRODUCT_UP_TO = 100;

const firstRanks = (count: number) => new Float64Array(count).map((_, k) => k + 1);

function readSizes(sizes: SampleSizes): SampleSizes {
  checkOptions(sizes, ["n", "m"]);
  return { n: checkCount("n", sizes.n), m: checkCount("m", sizes.m) };
}

/** Ranks as whole numbers of a step, which is 1/2 if ties have made some rank a half. */
function inSteps(ranks: Float64Array): { step: number; scores: Float64Array } {
  const step = ranks.every(Number.isInteger) ? 1 : 0.5;
  return { step, scores: ranks.map((rank) => rank / step) };
}

/**
 * The law of U when n of the ascending mid-`ranks` go to the first sample. Subsets are counted by
 * size and sum, with additions alone. O(n²m²).
 */
export function rankSumLaw(ranks: Float64Array, n: number): LatticeLaw {
  const m = ranks.length - n;
  if (n * m > MOST_PAIRS) rejectArgument("n × m", `at most ${MOST_PAIRS} for the exact law`, n * m);
  const { step, scores } = inSteps(ranks);
  const before = new Float64Array(scores.length + 1);
  scores.forEach((score, k) => (before[k + 1] = before[k] + score));
  // How far the sum of `size` of the first k scores can exceed its least value.
  const spread = (size: number, k: number) => before[k] - before[k - size] - before[size];
  const fewer = Math.min(n, m);
  const more = ranks.length - fewer;
  const ways = Array.from(
    { length: fewer + 1 },
    (_, size) => new Float64Array(spread(size, size + more) + 1),
  );
  ways[0][0] = 1;
  scores.forEach((score, k) => {
    for (let size = Math.min(fewer, k + 1); size >= Math.max(1, k + 1 - more); size--) {
      const [without, including] = [ways[size - 1], ways[size]];
      const shift = (score - scores[size - 1]) | 0;
      for (let s = spread(size - 1, k) | 0; s >= 0; s--) including[s + shift] += without[s];
    }
  });
  const masses = n === fewer ? ways[fewer] : ways[fewer].reverse();
  const least = step * before[n] - (n * (n + 1)) / 2;
  return latticeLaw(`Mann-Whitney, n = ${n}, m = ${m}`, masses, least, step);
}

/**
 * The exact law of Mann and Whitney's U, the number of pairs with x > y, without ties. It costs
 * O(nm min(n, m)) if a sample has at most 100 values, and O(n²m²) otherwise.
 *
 * @example
 * mannWhitneyLaw({ n: 7, m: 6 }).cdf(8); // 0.0367
 */
export function mannWhitneyLaw(sizes: SampleSizes): LatticeLaw {
  const { n, m } = readSizes(sizes);
  const [fewer, more] = [Math.min(n, m), Math.max(n, m)];
  if (fewer > PRODUCT_UP_TO || n * m > MOST_PAIRS) return rankSumLaw(firstRanks(n + m), n);
  // The counts are the coefficients of Π (1 - q^(more + i)) / (1 - qⁱ). Each partial product is
  // symmetric, so only its rising half is computed, where the subtraction is harmless.
  const ways = new Float64Array(n * m + 1);
  ways[0] = 1;
  for (let i = 1; i <= fewer; i++) {
    const half = (i * more) >> 1;
    for (let u = half; u >= more + i; u--) ways[u] -= ways[u - more - i];
    for (let u = i; u <= half; u++) ways[u] += ways[u - i];
    for (let u = 0; u <= half; u++) ways[i * more - u] = ways[u];
  }
  return latticeLaw(`Mann-Whitney, n = ${n}, m = ${m}`, ways, 0, 1);
}

/** The law of the sum of those `ranks` that a fair coin picks. O(n³). */
export function signedSumLaw(ranks: Float64Array): LatticeLaw {
  const n = ranks.length;
  if (n > MOST_DIFFERENCES) rejectArgument("n", `at most ${MOST_DIFFERENCES} for the exact law`, n);
  const { step, scores } = inSteps(ranks);
  const masses = new Float64Array(sum(scores) + 1);
  masses[0] = 1;
  let top = 0;
  for (const score of Int32Array.from(scores)) {
    top += score;
    for (let s = top; s >= score; s--) masses[s] = (masses[s] + masses[s - score]) / 2;
    for (let s = 0; s < score; s++) masses[s] /= 2;
  }
  return latticeLaw(`signed-rank, n = ${n}`, masses, 0, step);
}

/**
 * The exact law of Wilcoxon's V, the sum of the ranks of the positive ones among n differences,
 * without ties or zeros. O(n³).
 *
 * @example
 * signedRankLaw({ n: 12 }).cdf(18); // 0.0549
 */
export function signedRankLaw(options: { readonly n: number }): LatticeLaw {
  checkOptions(options, ["n"]);
  return signedSumLaw(firstRanks(checkCount("n", options.n)));
}

/**
 * The exact law of the number of runs in a random order of n things of one kind and m of another.
 * O(min(n, m)). Molanes López (2007), eq. 1.30, whose even case lacks a factor 2.
 *
 * @example
 * runsLaw({ n: 7, m: 6 }).cdf(8); // 0.7331
 */
export function runsLaw(sizes: SampleSizes): LatticeLaw {
  const { n, m } = readSizes(sizes);
  const masses = new Float64Array(2 * Math.min(n, m) - Number(n === m));
  // ln of C(n - 1, k - 1) C(m - 1, k - 1) / C(n + m, n), for k runs of each kind.
  let logShare = logGamma(n + 1) + logGamma(m + 1) - logGamma(n + m + 1);
  for (let k = 1; k <= Math.min(n, m); k++) {
    const share = Math.exp(logShare);
    masses[2 * k - 2] = 2 * share;
    if (2 * k - 1 < masses.length) masses[2 * k - 1] = (share * (n + m - 2 * k)) / k;
    logShare += Math.log(((n - k) * (m - k)) / (k * k));
  }
  return latticeLaw(`runs, n = ${n}, m = ${m}`, masses, 2, 1);
}
