import { normalQuantile, sum } from "@gyrestat/core";
import { replicateQuantile } from "@gyrestat/inference";

export type SizerInterval =
  "pointwise-normal" | "pointwise-bootstrap" | "simultaneous-normal" | "simultaneous-bootstrap";

/** A cell with a smaller effective sample size is sparse. */
export const LEAST_EFFECTIVE_SIZE = 5;

/** What is known of one ring when its quantiles are chosen. */
export interface RingEvidence {
  readonly alpha: number;
  readonly effectiveSize: Float64Array;
  readonly blocks: number;
  /** The studentised slope of each resample, at each angle; empty for a normal interval. */
  readonly pivots: readonly Float64Array[];
}

/** The α/2 and 1 - α/2 quantiles of the studentised slope at a cell. */
type Quantiles = (cell: number) => readonly [low: number, high: number];

/** The number of independent windows: n over the mean effective size of the cells with data. */
export function independentBlocks(n: number, effectiveSize: Float64Array): number {
  const dense = effectiveSize.filter((size) => size >= LEAST_EFFECTIVE_SIZE);
  return dense.length === 0 ? 1 : Math.max(1, (n * dense.length) / sum(dense));
}

function normal(alpha: number): Quantiles {
  const low = normalQuantile(alpha / 2);
  return () => [low, -low];
}

function pointwiseBootstrap({ alpha, pivots }: RingEvidence): Quantiles {
  const column = new Float64Array(pivots.length);
  return (cell) => {
    let count = 0;
    for (const pivot of pivots) if (!Number.isNaN(pivot[cell])) column[count++] = pivot[cell];
    const values = column.subarray(0, count);
    return [replicateQuantile(values, alpha / 2), replicateQuantile(values, 1 - alpha / 2)];
  };
}

function simultaneousBootstrap({ alpha, effectiveSize, pivots }: RingEvidence): Quantiles {
  const lowest = new Float64Array(pivots.length);
  const highest = new Float64Array(pivots.length);
  if (!effectiveSize.some((size) => size >= LEAST_EFFECTIVE_SIZE))
    return () => [-Infinity, Infinity];
  pivots.forEach((pivot, b) => {
    let min = Infinity;
    let max = -Infinity;
    for (let i = 0; i < pivot.length; i++) {
      if (effectiveSize[i] < LEAST_EFFECTIVE_SIZE) continue;
      if (pivot[i] < min) min = pivot[i];
      if (pivot[i] > max) max = pivot[i];
    }
    lowest[b] = min;
    highest[b] = max;
  });
  const both = [
    replicateQuantile(lowest, alpha / 2),
    replicateQuantile(highest, 1 - alpha / 2),
  ] as const;
  return () => both;
}

/** The four intervals of Oliveira (2013), section 3.3.1. */
export const INTERVALS: Readonly<
  Record<SizerInterval, { resamples: boolean; quantiles: (ring: RingEvidence) => Quantiles }>
> = {
  "pointwise-normal": { resamples: false, quantiles: ({ alpha }) => normal(alpha) },
  "pointwise-bootstrap": { resamples: true, quantiles: pointwiseBootstrap },
  "simultaneous-normal": {
    resamples: false,
    quantiles: ({ alpha, blocks }) => normal(-Math.expm1(Math.log1p(-alpha) / blocks)),
  },
  "simultaneous-bootstrap": { resamples: true, quantiles: simultaneousBootstrap },
};
