import { integrate, linearSpace, normalPdf, type Result, sum } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { Bandwidth } from "../bandwidth/bandwidth.ts";
import { searchBandwidth } from "../bandwidth/search.ts";
import { linearBins } from "../grid/bins.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { KernelInput } from "../kernel/kernels.ts";
import { eachBinomial } from "./bernstein.ts";
import { readRelativeKernel } from "./curves.ts";
import { amiseBandwidth } from "./selection.ts";

/** All that the error of eq. 1.32 depends on, as masses at 0, 1/L, ..., 1. */
export interface RankLaws {
  /** Of one grade. */
  readonly single: Float64Array;
  /** Of the distance between two. */
  readonly distance: Float64Array;
}

/** Σ a[i] a[i + lag], doubled for each lag but 0. */
export function distanceMasses(masses: Float64Array): Float64Array {
  const lags = new Float64Array(masses.length);
  for (let i = 0; i < masses.length; i++) {
    const twice = 2 * masses[i];
    if (twice === 0) continue;
    lags[0] += masses[i] * masses[i];
    for (let j = i + 1; j < masses.length; j++) lags[j - i] += twice * masses[j];
  }
  return lags;
}

/** The nodes on which a rank law is kept: the lattice i/n₀, or a grid if that is finer. */
export function rankAxis(n0: number, cells: number): { from: 0; to: 1; count: number } {
  return { from: 0, to: 1, count: Math.min(n0, cells) + 1 };
}

/**
 * The rank laws for a density given at the middles of equal cells. The number of reference values
 * under a grade s is binomial(n₀, s), and that between two grades a distance d apart is
 * binomial(n₀, d). So the double sum of theorem 2.4.1 is a single one, with no cancellation.
 */
export function exactRankLaws(density: Float64Array, n0: number): RankLaws {
  const cells = density.length;
  const masses = density.map((height) => height / cells);
  const lattice = linearSpace(0, 1, n0 + 1);
  const blur = (weights: Float64Array, offset: number) => {
    const law = new Float64Array(n0 + 1);
    weights.forEach((weight, j) =>
      eachBinomial(n0, (j + offset) / cells, (k, chance) => (law[k] += weight * chance)),
    );
    return linearBins([lattice], [rankAxis(n0, cells)], law);
  };
  return { single: blur(masses, 0.5), distance: blur(distanceMasses(masses), 0) };
}

/** A number of cells, at least `least`, whose ends include the lattice i/n₀ if it is coarser. */
export function cellsFor(n0: number, least: number): number {
  return n0 > least ? Math.ceil(least) : n0 * Math.ceil(least / n0);
}

function selfConvolution(kernel: Kernel): (u: number) => number {
  if (kernel.name === "gaussian") return (u) => normalPdf(u / Math.SQRT2) / Math.SQRT2;
  // The integrand is symmetric about u/2.
  return (u) =>
    2 *
    integrate((x) => kernel.pdf(x) * kernel.pdf(x - u), {
      lower: u / 2,
      upper: Math.max(u / 2, kernel.reach),
      breakpoints: u > 0 && u < kernel.reach ? [u] : [],
      relativeTolerance: 1e-8,
    }).value;
}

/** The MISE over the whole line as a function of h, each value in O(cells); theorem 2.4.1. */
export function miseFunction(
  density: Float64Array,
  { single, distance }: RankLaws,
  n1: number,
  kernel: Kernel,
): (h: number) => number {
  const cells = density.length;
  const steps = single.length - 1;
  // The law of the distance from a grade to a point drawn from r: entry k is at (k + 1/2) / cells.
  const cross = new Float64Array(cells);
  single.forEach((mass, i) => {
    const node = (i * cells) / steps;
    for (let j = 0; j < node; j++) cross[node - 1 - j] += mass * density[j];
    for (let j = node; j < cells; j++) cross[j - node] += mass * density[j];
  });
  const squared = sum(density.map((height) => height * height)) / cells;
  const convolved = selfConvolution(kernel);
  return (h) => {
    let [pairs, products] = [0, 0];
    for (let k = 0; k <= steps && k < 2 * kernel.reach * h * steps; k++) {
      pairs += distance[k] * convolved(k / (steps * h));
    }
    for (let k = 0; k < cells && k < kernel.reach * h * cells; k++) {
      products += cross[k] * kernel.pdf((k + 0.5) / (cells * h));
    }
    return squared + (kernel.roughness / n1 + (1 - 1 / n1) * pairs - (2 * products) / cells) / h;
  };
}

export interface RelativeMiseOptions {
  readonly referenceSize: number;
  readonly comparisonSize: number;
  /** Default `gaussian`. */
  readonly kernel?: KernelInput;
}

export interface RelativeMise extends Result<"relative-density-mise"> {
  /** The minimiser of `exact`, with its curve. */
  readonly bandwidth: Bandwidth;
  readonly minimum: number;
  /** The minimiser of `asymptotic`. */
  readonly asymptoticBandwidth: number;
  exact(h: number): number;
  /** R(K)(1 + κ² R(r)) / (n₁ h) + h⁴ μ₂(K)² R(r″) / 4, with κ² = n₁/n₀. */
  asymptotic(h: number): number;
}

const MISE_CELLS = 2000;
const MISE_RANGE = [0.002, 1] as const;
const MASS_TOLERANCE = 0.01;

/**
 * The mean integrated squared error of the relative density estimate with empirical grades and no
 * reflection, over the whole line, when the truth is `density`; Molanes López (2007), theorems 2.4.1
 * and 2.2.7. It takes r at about 2,000 points, which for a smooth r and h over 0.02 gives five digits.
 *
 * @example
 * const r = (t: number) => 6 * t * (1 - t);
 * relativeDensityMise(r, { referenceSize: 50, comparisonSize: 50 }).exact(0.1);
 */
export function relativeDensityMise(
  density: (t: number) => number,
  options: RelativeMiseOptions,
): RelativeMise {
  checkOptions(options, ["referenceSize", "comparisonSize", "kernel"]);
  if (typeof density !== "function") rejectArgument("density", "a function", density);
  const n0 = checkCount("referenceSize", options.referenceSize);
  const n1 = checkCount("comparisonSize", options.comparisonSize);
  const kernel = readRelativeKernel(options.kernel ?? "gaussian");
  const cells = cellsFor(n0, MISE_CELLS);
  const heights = new Float64Array(cells).map((_, j) =>
    checkNumber("Each value of density", density((j + 0.5) / cells), { min: 0 }),
  );
  const mass = sum(heights) / cells;
  if (Math.abs(mass - 1) > MASS_TOLERANCE) rejectArgument("The integral of density", "1", mass);

  const criterion = miseFunction(heights, exactRankLaws(heights, n0), n1, kernel);
  const bandwidth = searchBandwidth(
    { parameter: "h", method: "mise", criterion, range: MISE_RANGE },
    {},
  );
  const noise = 1 / n1 + sum(heights.map((height) => height ** 2)) / cells / n0;
  const bends = heights.slice(2).map((next, j) => (next - 2 * heights[j + 1] + heights[j]) ** 2);
  const curvature = sum(bends) * cells ** 3;
  const checked = (h: number) => checkNumber("h", h, { above: 0 });
  return asResult({
    kind: "relative-density-mise",
    bandwidth,
    minimum: criterion(bandwidth.value),
    asymptoticBandwidth: amiseBandwidth(kernel, noise, curvature),
    warnings: bandwidth.warnings,
    exact: (h) => criterion(checked(h)),
    asymptotic: (h) =>
      (kernel.roughness * noise) / checked(h) + (h ** 4 * kernel.secondMoment ** 2 * curvature) / 4,
  });
}
