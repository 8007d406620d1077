import { logSumExp, normalLogPdf } from "@gyrestat/core";
import { floorIndex, kernelMoments } from "@gyrestat/core/internal";
import { GREATEST_NODE, type PointMasses, sparseBins } from "../../grid/sparse-bins.ts";
import type { LineSample } from "./line-sample.ts";

/** For each distinct value, the log of Σ wⱼ exp(-(dⱼ / h)² / 2) over the other distinct values. */
type LogSums = (h: number) => Float64Array;

/** The normal kernel is under 1e-17 of its peak beyond this. */
const REACH = 9;
/** Bins, and the knots of the interpolation, are at most h over this apart. */
const LEAST_STEPS = 16;
/** Where the others give less than this share of a value's own term, subtracting it loses digits. */
const ISOLATED_BELOW = 0.01;

function exactLogSums({ values, weights }: PointMasses): LogSums {
  const sums = kernelMoments({ columns: [values], weights, powers: [[]] });
  return (h) => {
    const { moments, logScale } = sums.leaveOneOut({ rates: [1 / h] });
    return logScale.map((scale, i) => scale + Math.log(moments.values[i]));
  };
}

/** The log sum round one value, over those not much further from it than its nearest neighbour. */
function isolatedLogSum({ values, weights }: PointMasses, i: number, h: number): number {
  const gap = (j: number) =>
    j < 0 || j >= values.length ? Infinity : Math.abs(values[j] - values[i]) / h;
  const nearest = Math.min(gap(i - 1), gap(i + 1));
  const limit = Math.hypot(nearest, REACH);
  let total = 0;
  for (const side of [-1, 1]) {
    for (let j = i + side; gap(j) <= limit; j += side) {
      total += weights[j] * Math.exp(-0.5 * (gap(j) - nearest) * (gap(j) + nearest));
    }
  }
  return Math.log(total) - 0.5 * nearest * nearest;
}

/** Sums over cubic bins at the nodes round each value, interpolates, and takes off its own term. */
function binnedLogSums(sample: LineSample): LogSums {
  const distinct = sample.distinct();
  const levels = new Map<number, PointMasses>();
  return (h) => {
    const step = 2 ** Math.floor(Math.log2(h / LEAST_STEPS));
    const bins = levels.get(step) ?? sparseBins(sample, step, 3);
    levels.set(step, bins);
    const longest = Math.ceil((REACH * h) / step);
    const table = new Float64Array(longest + 1).map((_, k) =>
      Math.exp(-0.5 * ((k * step) / h) ** 2),
    );
    const sumAt = (node: number) => {
      let total = 0;
      for (let j = floorIndex(bins.values, node + longest * step); j >= 0; j--) {
        const lag = Math.abs(node - bins.values[j]) / step;
        if (lag <= longest) total += bins.weights[j] * table[lag | 0];
        else if (bins.values[j] < node) break;
      }
      return total;
    };

    const near = new Float64Array(4);
    let cell = -Infinity;
    return distinct.values.map((value, i) => {
      const left = Math.floor(value / step);
      if (Math.abs(left) + longest >= GREATEST_NODE) return isolatedLogSum(distinct, i, h);
      if (left !== cell) {
        const shift = Math.min(4, left - cell);
        for (let k = 0; k < 4; k++) {
          near[k] = k + shift < 4 ? near[k + shift] : sumAt((left + k - 1) * step);
        }
        cell = left;
      }
      const t = value / step - left;
      const before = near[0] - 2 * near[1] + near[2];
      const after = near[1] - 2 * near[2] + near[3];
      const bend = (t * (1 - t) * ((2 - t) * before + (1 + t) * after)) / 6;
      const others = near[1] + t * (near[2] - near[1]) - bend - distinct.weights[i];
      return others > ISOLATED_BELOW * distinct.weights[i]
        ? Math.log(others)
        : isolatedLogSum(distinct, i, h);
    });
  };
}

/** Each row of a sample with fractional weights, as its distinct value and its share of the weight. */
function rowsOf(sample: LineSample): { index: ArrayLike<number>; own: Float64Array } | undefined {
  if (sample.counted || !sample.weights) return undefined;
  const { values } = sample.distinct();
  return {
    index: Int32Array.from(sample.values, (value) => floorIndex(values, value)),
    own: sample.weights.map((weight) => weight / sample.n),
  };
}

/**
 * Minus the mean of ln f̂₋ᵢ(Xᵢ), for the normal kernel; Molanes López (2007), eq. 1.17. It is taken
 * in logs, so that an outlier leaves it finite.
 */
export function likelihoodCriterion(
  sample: LineSample,
  computation: "exact" | "binned",
): (h: number) => number {
  const distinct = sample.distinct();
  const logSums = computation === "exact" ? exactLogSums(distinct) : binnedLogSums(sample);
  const rows = rowsOf(sample);
  const count = rows?.own.length ?? distinct.values.length;
  const logRest = rows
    ? rows.own.reduce((total, own) => total + own * Math.log1p(-own), 0)
    : Math.log1p(-1 / sample.n);
  return (h) => {
    const others = logSums(h);
    let total = 0;
    for (let i = 0; i < count; i++) {
      const k = rows ? rows.index[i] : i;
      const tied = distinct.weights[k] - (rows ? rows.own[i] : 1 / sample.n);
      const logSum = tied > 0 ? logSumExp([others[k], Math.log(tied)]) : others[k];
      total += (rows ? rows.own[i] : distinct.weights[k]) * logSum;
    }
    return logRest + Math.log(h) - normalLogPdf(0) - total;
  };
}
