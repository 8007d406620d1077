import type { DensityIntervals, Histogram, KernelEstimate } from "@gyrestat/nonparametrics";
import type { Digests } from "./digest.ts";

/** Beyond this many, classes are left to the figure, and the points of a band are thinned. */
const ROWS_SHOWN = 21;

function estimate(fit: KernelEstimate) {
  const { n, missing, kernel, bandwidth, transform, bounds, mass, computation } = fit;
  return {
    n,
    missing,
    kernel,
    bandwidth,
    transform,
    bounds: bounds.some(Number.isFinite) ? bounds : undefined,
    mass: mass === 1 ? undefined : mass,
    computation,
  };
}

export const DENSITY_DIGESTS: Digests = {
  "kernel-density": estimate,
  "kernel-cdf": estimate,
  histogram: ({ n, missing, closed, outside, breaks, counts, density }: Histogram) => ({
    n,
    missing,
    closed,
    outside,
    from: breaks[0],
    to: breaks[counts.length],
    classCount: counts.length,
    counts:
      counts.length > ROWS_SHOWN
        ? undefined
        : Array.from(counts, (count, k) => ({
            from: breaks[k],
            to: breaks[k + 1],
            count,
            density: density[k],
          })),
  }),
  "density-intervals"({ level, method, x, density, lower, upper }: DensityIntervals) {
    const stride = Math.ceil(x.length / ROWS_SHOWN);
    const rows = Array.from(x, (at, i) => ({
      x: at,
      density: density[i],
      lower: lower[i],
      upper: upper[i],
    }));
    return { level, method, points: x.length, intervals: rows.filter((_, i) => i % stride === 0) };
  },
};
