import {
  type DistinctAngles,
  type EmStep,
  inverseBesselRatio,
  logScaledBesselI,
  sum,
} from "@gyrestat/core";
import { equivalentGrid, type WeightedAngles } from "@gyrestat/core/internal";

/** Parameters are packed component by component as weight, μ, κ. */
export const PER_COMPONENT = 3;

/** A term this far under the largest, in logs, is lost to rounding. */
const NEGLIGIBLE_LOG = 40;
const TABLE_STEPS = 64;
const EXP_TABLE = /* @__PURE__ */ Float64Array.from(
  { length: NEGLIGIBLE_LOG * TABLE_STEPS },
  (_, i) => Math.exp(-(i + 0.5) / TABLE_STEPS),
);
/** A product of densities is folded into the log-likelihood before it can overflow. */
const LARGEST_PRODUCT = 1e250;
/** An equivalent grid is used when its error is about exp(-30) or less. */
const GRID_LOG_ACCURACY = 30;
const SMALLEST_GRID = 64;
/** A node costs this many observations, since it needs a logarithm of its own. */
const GRID_NODE_COST = 1.5;

/** The M step, from each component's total membership and the sum of its unit vectors. */
export function maximize(sums: ArrayLike<number>, n: number): Float64Array {
  const parameters = new Float64Array(sums.length);
  for (let at = 0; at < sums.length; at += PER_COMPONENT) {
    const length = Math.min(1, Math.hypot(sums[at + 1], sums[at + 2]) / sums[at]);
    parameters[at] = sums[at] / n;
    parameters[at + 1] = Math.atan2(sums[at + 2], sums[at + 1]);
    parameters[at + 2] = sums[at] > 0 ? inverseBesselRatio(length) : NaN;
  }
  return parameters;
}

/** The log of a weighted von Mises density over the uniform is c + a cos θ + b sin θ. */
interface Plane {
  readonly c: number;
  readonly a: number;
  readonly b: number;
}

/** Raises `largest` to a component's log density wherever that is higher. */
function raiseTo(
  { c, a, b }: Plane,
  xs: Float64Array,
  ys: Float64Array,
  largest: Float64Array,
): void {
  for (let i = 0; i < xs.length; i++) {
    const term = c + a * xs[i] + b * ys[i];
    if (term > largest[i]) largest[i] = term;
  }
}

/** Fills in a component's density relative to the largest, and adds it to the totals. */
function weigh(
  { c, a, b }: Plane,
  xs: Float64Array,
  ys: Float64Array,
  largest: Float64Array,
  relative: Float64Array,
  totals: Float64Array,
): void {
  const table = EXP_TABLE;
  for (let i = 0; i < xs.length; i++) {
    const gap = largest[i] - (c + a * xs[i] + b * ys[i]);
    let density = 0;
    if (gap < NEGLIGIBLE_LOG) {
      // exp(-gap) to 4e-16. EM spends its time here, and Math.exp is a call that cannot be inlined.
      const cell = (gap * TABLE_STEPS) | 0;
      const r = (cell + 0.5) * (1 / TABLE_STEPS) - gap;
      density =
        table[cell] * (1 + r + r * r * (1 / 2 + r * (1 / 6) + r * r * (1 / 24 + r * (1 / 120))));
    }
    relative[i] = density;
    totals[i] += density;
  }
}

/** Returns the log-likelihood, and turns each total into the factor that makes densities shares. */
function normalize(weights: Float64Array, largest: Float64Array, totals: Float64Array): number {
  let logLikelihood = 0;
  let product = 1;
  for (let i = 0; i < weights.length; i++) {
    logLikelihood += weights[i] * largest[i];
    // Untied angles share one logarithm between hundreds of them.
    if (weights[i] === 1) product *= totals[i];
    else logLikelihood += weights[i] * Math.log(totals[i]);
    if (product > LARGEST_PRODUCT) {
      logLikelihood += Math.log(product);
      product = 1;
    }
    totals[i] = weights[i] / totals[i];
  }
  return logLikelihood + Math.log(product);
}

/** A component's total membership, and the sum of its unit vectors. */
function gather(
  relative: Float64Array,
  factors: Float64Array,
  xs: Float64Array,
  ys: Float64Array,
): number[] {
  let total = 0;
  let x = 0;
  let y = 0;
  for (let i = 0; i < xs.length; i++) {
    const share = relative[i] * factors[i];
    total += share;
    x += share * xs[i];
    y += share * ys[i];
  }
  return [total, x, y];
}

/** The E step over some weighted angles: the log-likelihood, and each component's sums. */
function expectationOver({ radians, weights }: WeightedAngles) {
  const xs = radians.map(Math.cos);
  const ys = radians.map(Math.sin);
  const largest = new Float64Array(xs.length);
  const totals = new Float64Array(xs.length);
  const densities: Float64Array[] = [];
  return (planes: readonly Plane[]) => {
    while (densities.length < planes.length) densities.push(new Float64Array(xs.length));
    largest.fill(-Infinity);
    totals.fill(0);
    for (const plane of planes) raiseTo(plane, xs, ys, largest);
    planes.forEach((plane, m) => weigh(plane, xs, ys, largest, densities[m], totals));
    const logLikelihood = normalize(weights, largest, totals);
    const sums: number[] = [];
    for (let m = 0; m < planes.length; m++) sums.push(...gather(densities[m], totals, xs, ys));
    return { logLikelihood, sums };
  };
}

/**
 * The size of an equivalent grid that gives the E step to rounding level. The mixture density has no
 * complex zero until two components' phases differ by π, which bounds how sharp memberships can be.
 */
function sufficientGrid(planes: readonly Plane[]): number {
  let steepest = 0;
  for (const p of planes) {
    for (const q of planes) steepest = Math.max(steepest, (p.a - q.a) ** 2 + (p.b - q.b) ** 2);
  }
  const needed = Math.max(
    SMALLEST_GRID,
    (2 * GRID_LOG_ACCURACY) / Math.asinh(Math.PI / Math.sqrt(steepest)),
  );
  // Four sizes to an octave, so that few grids are ever built.
  const step = 2 ** Math.floor(Math.log2(needed) - 2);
  return step * Math.ceil(needed / step);
}

/**
 * One E and M step. It runs over the distinct angles or, when that is cheaper, over an equivalent
 * grid, whose size does not depend on theirs. The log-likelihood is measured against the uniform
 * law, which frees the relative stopping rule from the unit of angle.
 */
export function mixtureSweep(distinct: DistinctAngles): (parameters: Float64Array) => EmStep {
  const n = sum(distinct.weights);
  const count = distinct.radians.length;
  const bySize = new Map<number, ReturnType<typeof expectationOver>>();
  return (parameters) => {
    if (!parameters.every(Number.isFinite)) return { logLikelihood: NaN, next: parameters };
    const planes: Plane[] = [];
    for (let at = 0; at < parameters.length; at += PER_COMPONENT) {
      const mu = parameters[at + 1];
      const kappa = parameters[at + 2];
      const constant = Math.log(parameters[at]) - logScaledBesselI(0, kappa) - kappa;
      planes.push({ c: constant, a: kappa * Math.cos(mu), b: kappa * Math.sin(mu) });
    }
    const grid = sufficientGrid(planes);
    const size = grid * GRID_NODE_COST < count ? grid : count;
    const expect =
      bySize.get(size) ??
      expectationOver(size === count ? distinct : equivalentGrid(distinct, size));
    bySize.set(size, expect);
    const { logLikelihood, sums } = expect(planes);
    return { logLikelihood, next: maximize(sums, n) };
  };
}
