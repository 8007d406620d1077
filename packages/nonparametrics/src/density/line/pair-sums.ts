import { checkChoice, floorIndex, rejectArgument } from "@gyrestat/core/internal";
import { lagCounts, type PointMasses, sparseBins } from "../../grid/sparse-bins.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { smoothingKernel } from "../../kernel/kernels.ts";
import { gaussianSums } from "./gaussian-sums.ts";
import {
  LINE_COMPUTATIONS,
  type LineComputation,
  type LineSample,
  lineSample,
} from "./line-sample.ts";

/**
 * Double sums over a sample, with weights p that sum to 1 and the pairs i = j included. Those hold
 * 1 / `sample.size` of the weight. To keep a total weight W, multiply by W².
 */
export interface PairSums {
  readonly computation: "exact" | "binned";
  /** Σᵢⱼ pᵢ pⱼ K⁽ʳ⁾((Xᵢ - Xⱼ) / g), which has no units. The default kernel is Gaussian. */
  mean(order: number, g: number, kernel?: Kernel): number;
  /** ψ̂ᵣ(g), which is `mean` / gʳ⁺¹; García-Portugués (2023), eq. 2.28. */
  functional(order: number, g: number, kernel?: Kernel): number;
}

/** Up to this many distinct values, `auto` is exact. */
const EXACT_UP_TO = 500;
/** A longer sample is not sorted just to count its distinct values. */
const COUNTED_UP_TO = 5000;
/** Steps to a standard deviation of the kernel are from this to `LEVEL_RATIO` times it. */
const LEAST_STEPS = 32;
/** Between the steps of successive grids; a power of 2. */
const LEVEL_RATIO = 4;

type Mean = (order: number, g: number, kernel: Kernel) => number;

/** K⁽ʳ⁾(u) + K⁽ʳ⁾(-u): a pair in both of its orders. */
function bothWays(kernel: Kernel, order: number): (u: number) => number {
  const f = kernel.derivative(order);
  if (!kernel.symmetric) return (u) => f(u) + f(-u);
  return order % 2 === 0 ? (u) => 2 * f(u) : () => 0;
}

function windowedMean({ values, weights }: PointMasses): Mean {
  return (order, g, kernel) => {
    const f = bothWays(kernel, order);
    const self = f(0) / 2;
    let total = 0;
    for (let i = 0; i < values.length; i++) {
      const last = floorIndex(values, values[i] + kernel.reach * g);
      let row = weights[i] * self;
      for (let j = i + 1; j <= last; j++) row += weights[j] * f((values[j] - values[i]) / g);
      total += weights[i] * row;
    }
    return total;
  };
}

function exactMean(masses: PointMasses): Mean {
  const gaussian = gaussianSums(masses);
  const windowed = windowedMean(masses);
  return (order, g, kernel) => {
    const fast = kernel.name === "gaussian" && order % 2 === 0 ? gaussian.overPairs(order, g) : NaN;
    return Number.isFinite(fast) ? fast : windowed(order, g, kernel);
  };
}

function binnedMean(sample: LineSample): Mean {
  const levels = new Map<string, Float64Array>();
  return (order, g, kernel) => {
    const width = Math.sqrt(kernel.secondMoment);
    if (width === Infinity) {
      rejectArgument("computation", '"exact" for a kernel with no second moment', "binned");
    }
    const level = Math.floor(Math.log((g * width) / LEAST_STEPS) / Math.log(LEVEL_RATIO));
    const step = 2 ** (level * Math.log2(LEVEL_RATIO));
    const longest = Math.ceil((kernel.reach / width) * LEAST_STEPS * LEVEL_RATIO);
    const key = `${level} ${longest}`;
    const counts = levels.get(key) ?? lagCounts(sparseBins(sample, step, 3), step, longest);
    levels.set(key, counts);

    const f = bothWays(kernel, order);
    let total = (counts[0] * f(0)) / 2;
    const last = Math.min(longest, (kernel.reach * g) / step);
    for (let k = 1; k <= last; k++) total += counts[k] * f((k * step) / g);
    return total;
  };
}

function completed(computation: PairSums["computation"], sums: Mean): PairSums {
  const mean: PairSums["mean"] = (order, g, kernel = smoothingKernel("gaussian")) =>
    sums(order, g, kernel);
  return {
    computation,
    mean,
    functional: (order, g, kernel) => mean(order, g, kernel) / g ** (order + 1),
  };
}

/**
 * Prepares the double sums of a sample, for many bandwidths. An exact one costs O(n²) time and O(n)
 * memory. A binned one costs about 1000 kernel values, after one pass over the sample for each
 * factor of 4 in g. Its cubic bins are under 1/32 of the kernel's deviation apart, for an error of
 * about 1e-6 of K⁽ʳ⁾(0) where K⁽ʳ⁾ is smooth, and less unless the sample has many ties.
 *
 * @example
 * const pairs = pairSums(lineSample({ values, weights, n: sum(weights), missing: 0 }));
 * pairs.functional(4, 0.3, polynomialKernel(8));
 */
export function pairSums(sample: LineSample, computation: LineComputation = "auto"): PairSums {
  const exact =
    checkChoice("computation", computation, LINE_COMPUTATIONS) === "auto"
      ? sample.values.length <= COUNTED_UP_TO && sample.distinct().values.length <= EXACT_UP_TO
      : computation === "exact";
  return exact
    ? completed("exact", exactMean(sample.distinct()))
    : completed("binned", binnedMean(sample));
}

/** A kernel that reaches over more copies of the interval than this is refused. */
const MOST_TILES = 200;

/**
 * The same sums for the estimate reflected at the finite bounds: j also runs over the mirror images
 * of the sample. A density that does not vanish at a bound then shows no false curvature there.
 */
export function reflectedPairSums(
  sample: LineSample,
  [lower, upper]: readonly [number, number],
  computation: LineComputation = "auto",
): PairSums {
  const plain = pairSums(sample, computation);
  if (lower === -Infinity && upper === Infinity) return plain;
  const { values, weights, n, extent } = sample;
  const length = upper - lower;
  const tilings = new Map<string, PairSums>();

  /** The sum over `count` copies of the sample in a row, each the mirror image of the last. */
  function tiled(count: number, edge: number, ...rest: Parameters<Mean>): number {
    if (count === 1) return plain.mean(...rest);
    const key = `${count} ${edge}`;
    if (!tilings.has(key)) {
      const places = new Float64Array(count * values.length);
      const shares = weights && new Float64Array(places.length);
      for (let tile = 0; tile < count; tile++) {
        // The first two copies meet at 0, where they lose no digits.
        const shift = tile < 2 ? 0 : (tile - (tile % 2)) * length;
        const sign = tile % 2 === 0 ? -1 : 1;
        const start = tile * values.length;
        for (let i = 0; i < values.length; i++)
          places[start + i] = shift + sign * (values[i] - edge);
        if (weights) shares?.set(weights, start);
      }
      const copies = lineSample({ values: places, weights: shares, n: count * n, missing: 0 });
      tilings.set(key, pairSums(copies, plain.computation));
    }
    return count * count * (tilings.get(key)?.mean(...rest) ?? NaN);
  }

  return completed(plain.computation, (order, g, kernel) => {
    const reach = kernel.reach * g;
    const near = [lower, upper].filter((end, k) => 2 * Math.abs(extent[k] - end) < reach);
    if (near.length === 0) return plain.mean(order, g, kernel);
    if (near.length === 1) return tiled(2, near[0], order, g, kernel) / 2;
    const reached = Math.ceil(reach / length);
    if (reached > MOST_TILES) {
      rejectArgument("The bandwidth", `at most ${(MOST_TILES * length) / kernel.reach}`, g);
    }
    // Two more copies, one of each handedness, meet every neighbour within reach.
    const [more, fewer] = [reached + 2, reached].map((count) =>
      tiled(count, lower, order, g, kernel),
    );
    return (more - fewer) / 2;
  });
}
