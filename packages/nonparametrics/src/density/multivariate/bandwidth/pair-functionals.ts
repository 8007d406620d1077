import { type JobOptions, type Matrix, sum, TWO_PI } from "@gyrestat/core";
import { kernelMoments, mapColumns, matrixOf, matrixOfColumns } from "@gyrestat/core/internal";
import { linearBins } from "../../../grid/bins.ts";
import { gridConvolution } from "../../../grid/convolution.ts";
import { type Cloud, subset } from "../cloud.ts";
import { layLattice, STRAY } from "../lattice.ts";
import type { HermitePlan } from "../multi-index.ts";

/** A normal kernel, by its variances along orthonormal axes. */
export interface PrincipalKernel {
  readonly variances: ArrayLike<number>;
  /** One in each column. Default: those of the coordinates. */
  readonly axes?: Matrix;
}

/** The estimates ψₐ = n⁻² Σᵢⱼ Dᵃφ(Xᵢ - Xⱼ), with i = j included, for indices of even order. */
export interface PairFunctionals {
  /** The pairs that each call sums one by one. */
  readonly exactPairs: number;
  /** No variance of a kernel may be under this. */
  readonly leastVariance: number;
  /** The derivatives are along the kernel's own axes. */
  at(plan: HermitePlan, kernel: PrincipalKernel): Float64Array;
}

/** In standard deviations. Beyond it a derivative of order 10 is under 1e-7 of its peak. */
export const KERNEL_REACH = 8;
/** A lag with less than this share of the greatest count holds only the transform's rounding. */
const EMPTY_LAG = 1e-14;

/** Turns the sums of monomials over whitened differences, from `moments`, into functionals. */
function functionals(
  plan: HermitePlan,
  { variances, axes }: PrincipalKernel,
  n: number,
  moments: (whitening: Matrix) => Float64Array,
): Float64Array {
  const p = variances.length;
  const rates = Array.from(variances, (variance) => variance ** -0.5);
  const whitening = matrixOf(p, p, (k, j) => rates[k] * (axes?.values[j * p + k] ?? +(j === k)));
  const scale = TWO_PI ** (-p / 2) / n ** 2;
  return plan
    .combine(moments(whitening))
    .map((total, m) =>
      plan.indices[m].reduce((value, order, k) => value * rates[k] ** (order + 1), scale * total),
    );
}

const totalWeight = ({ columns, weights }: Cloud) => (weights ? sum(weights) : columns[0].length);

/** By the definition, in O(n²) time and O(n) memory. */
export function exactFunctionals(cloud: Cloud, job: JobOptions): PairFunctionals {
  const { columns, weights } = cloud;
  const rows = columns[0].length;
  const own = weights ? sum(weights.map((weight) => weight * weight)) : rows;
  return {
    exactPairs: (rows * (rows - 1)) / 2,
    leastVariance: 0,
    at: (plan, kernel) =>
      functionals(plan, kernel, totalWeight(cloud), (whitening) => {
        const problem = { columns: mapColumns(whitening, columns), weights, powers: plan.powers };
        return kernelMoments(problem)
          .overPairs(job)
          .map((half, m) => 2 * half + (m === 0 ? own : 0));
      }),
  };
}

/** Sums over weighted sources and targets, with all of them whitened first. */
function crossMoments(
  sources: Cloud,
  targets: Cloud,
  whitening: Matrix,
  { powers }: HermitePlan,
  job: JobOptions,
): Float64Array {
  const totals = new Float64Array(powers.length);
  if (sources.columns[0].length === 0) return totals;
  const columns = mapColumns(whitening, sources.columns);
  const { moments, logScale } = kernelMoments({ columns, weights: sources.weights, powers }).at(
    matrixOfColumns(mapColumns(whitening, targets.columns)),
    job,
  );
  logScale.forEach((log, i) => {
    const scale = Math.exp(log) * (targets.weights?.[i] ?? 1);
    for (let m = 0; m < totals.length; m++)
      totals[m] += scale * moments.values[i * totals.length + m];
  });
  return totals;
}

/**
 * From the counts of each lag between linearly binned points, for kernels whose deviations are near
 * `deviation` and which vanish beyond `reach`. Binning adds step²/3 to the variance of a difference,
 * so that much is taken from the kernel, which leaves a bias of the order of step⁴.
 */
export function binnedFunctionals(
  given: Cloud,
  deviation: number,
  reach: number,
  job: JobOptions,
): PairFunctionals {
  const { step, axes, cloud, zones, bulk } = layLattice(given, deviation, reach);
  const bins = linearBins(bulk.columns, axes, bulk.weights);
  const { differences, counts } = gridConvolution(
    bins,
    axes,
    axes.map(() => reach),
  ).lags();
  // Lags are listed symmetrically about 0, and a sum of even order needs only one of each sign.
  const zero = (counts.length - 1) / 2;
  const lags = subset(
    { columns: differences, weights: counts.map((count, i) => (i === zero ? count : 2 * count)) },
    (i) => i >= zero && counts[i] > EMPTY_LAG * counts[zero],
  );
  const origin = { columns: axes.map(() => new Float64Array(1)) };
  const blur = step ** 2 / 3;

  const strays = subset(cloud, (i) => zones[i] === STRAY);
  const inBothOrders = Float64Array.from(
    zones,
    (zone, i) => (zone === STRAY ? 1 : 2) * (cloud.weights?.[i] ?? 1),
  );
  const partners = subset({ ...cloud, weights: inBothOrders }, (i) => zones[i] > 0);
  const n = totalWeight(cloud);
  return {
    exactPairs: strays.columns[0].length * partners.columns[0].length,
    leastVariance: 1.5 * blur,
    at(plan, kernel) {
      const variances = Array.from(kernel.variances, (variance) => variance - blur);
      const binned = functionals(plan, { ...kernel, variances }, n, (whitening) =>
        crossMoments(lags, origin, whitening, plan, job),
      );
      return functionals(plan, kernel, n, (whitening) =>
        crossMoments(partners, strays, whitening, plan, job),
      ).map((exact, m) => exact + binned[m]);
    },
  };
}
