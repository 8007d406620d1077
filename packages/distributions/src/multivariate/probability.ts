import {
  type Integral,
  integrate,
  type Matrix,
  normalCdf,
  normalPdf,
  normalQuantile,
  randomStream,
} from "@gyrestat/core";
import { cholesky, deviationOf, matrixOf, meanOf, orderOf } from "@gyrestat/core/internal";
import type { Gaussian } from "./gaussian.ts";

/** Up to this dimension the integrals are nested, and taken to rounding level. */
const QUADRATURE_UP_TO = 3;
/** No mass that a double can hold lies further out. */
const FURTHEST = 38;
/** A normal distribution function passes from 0 to 1 within these. */
const STEP_EDGES = [-8, 0, 8];
const SHIFTS = 12;
/** Student's t with 11 degrees of freedom is within this with probability 0.998. */
const ERROR_MULTIPLE = 4;
const LATTICE = { first: 256, most: 2 ** 17 };

/** A box for X = LZ, where Z is standard normal and L lower triangular. */
interface Box {
  readonly factor: Matrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** An error that need not be improved on: a tiny share of the probability under independence. */
  readonly negligible: number;
}

/** P(a < Z ≤ b), from the nearer tail. */
const between = (a: number, b: number) =>
  a > 0 ? normalCdf(-a) - normalCdf(-b) : normalCdf(b) - normalCdf(a);

/** What the first `known` coordinates of Z add to coordinate i of X. */
function partial({ columns, values }: Matrix, i: number, z: Float64Array, known: number): number {
  let total = 0;
  for (let j = 0; j < known; j++) total += values[i * columns + j] * z[j];
  return total;
}

/** The range of zᵢ, given those before it. */
function rangeOf({ factor, lower, upper }: Box, i: number, z: Float64Array): [number, number] {
  const shift = partial(factor, i, z, i);
  const scale = factor.values[i * factor.columns + i];
  return [(lower[i] - shift) / scale, (upper[i] - shift) / scale];
}

function byQuadrature(box: Box, i: number, z: Float64Array): Integral {
  const { factor } = box;
  const [from, to] = rangeOf(box, i, z);
  if (i === z.length - 1) return { value: between(from, to), error: 0, converged: true };
  const [lower, upper] = [from, to].map((end) => Math.max(-FURTHEST, Math.min(FURTHEST, end)));
  // Under strong correlation a later limit is a sharp step in zᵢ, which the rule must not miss.
  const breakpoints = [...STEP_EDGES];
  for (let k = i + 1; k < z.length; k++) {
    const [slope, ...rest] = factor.values.subarray(k * z.length + i, k * z.length + k + 1);
    const width = Math.hypot(...rest);
    if (width > Math.abs(slope)) continue;
    for (const limit of [box.lower[k], box.upper[k]]) {
      const gap = limit - partial(factor, k, z, i);
      breakpoints.push(...STEP_EDGES.map((edge) => (gap + edge * width) / slope));
    }
  }
  const integrand = (value: number) =>
    normalPdf((z[i] = value)) * byQuadrature(box, i + 1, z).value;
  return integrate(integrand, {
    lower,
    upper,
    breakpoints,
    relativeTolerance: 1e-10,
    absoluteTolerance: box.negligible,
  });
}

/** The integrand of Genz (1992) at a point of the unit cube. */
function separated(box: Box, w: Float64Array, z: Float64Array): number {
  let product = 1;
  for (let i = 0; i < z.length && product > 0; i++) {
    const [from, to] = rangeOf(box, i, z);
    const mass = between(from, to);
    product *= mass;
    const sign = from > 0 ? -1 : 1;
    const quantile = sign * normalQuantile(normalCdf(from > 0 ? -to : from) + w[i] * mass);
    z[i] = Math.max(-FURTHEST, Math.min(FURTHEST, quantile));
  }
  return product;
}

/** Averages over shifted copies of Richtmyer's lattice, whose spread gives the error. */
function byLattice(box: Box, tolerance: number): Integral {
  const size = box.lower.length;
  const primes: number[] = [];
  for (let k = 2; primes.length < size; k++) if (primes.every((prime) => k % prime)) primes.push(k);
  const steps = primes.map(Math.sqrt);
  const random = randomStream(0);
  const shifts = Array.from({ length: SHIFTS }, () => steps.map(() => random.uniform()));
  const totals = new Float64Array(SHIFTS);
  const [w, z] = [new Float64Array(size), new Float64Array(size)];
  for (let done = 0, count = LATTICE.first; ; done = count, count *= 2) {
    shifts.forEach((shift, s) => {
      for (let k = done; k < count; k++) {
        // Folding the coordinate makes the integrand periodic.
        for (let i = 0; i < size; i++) w[i] = Math.abs(2 * ((k * steps[i] + shift[i]) % 1) - 1);
        totals[s] += separated(box, w, z);
      }
    });
    const error = (ERROR_MULTIPLE * deviationOf(totals)) / count / Math.sqrt(SHIFTS);
    const converged = error <= tolerance;
    if (converged || count >= LATTICE.most)
      return { value: meanOf(totals) / count, error, converged };
  }
}

/** The probability of a box under one normal component, whose weight is left out. */
export function boxProbability(
  { mean, covariance }: Gaussian,
  lower: Float64Array,
  upper: Float64Array,
  tolerance: number,
): Integral {
  const entry = (i: number, j: number) => covariance.values[i * mean.length + j];
  const masses = mean.map((centre, k) => {
    const deviation = Math.sqrt(entry(k, k));
    return between((lower[k] - centre) / deviation, (upper[k] - centre) / deviation);
  });
  // The tightest limits go first, which evens the integrand. Those that cut nothing off drop out.
  const order = [...orderOf(masses)].filter((k, rank) => rank === 0 || masses[k] < 1);
  const size = order.length;
  if (masses[order[0]] === 0) return { value: 0, error: 0, converged: true };
  const box = {
    factor: cholesky(
      matrixOf(size, size, (i, j) => entry(order[i], order[j])),
      0,
    ) as Matrix,
    lower: Float64Array.from(order, (k) => lower[k] - mean[k]),
    upper: Float64Array.from(order, (k) => upper[k] - mean[k]),
    negligible: masses.reduce((product, mass) => product * mass, 1e-14),
  };
  return size <= QUADRATURE_UP_TO
    ? byQuadrature(box, 0, new Float64Array(size))
    : byLattice(box, tolerance);
}
