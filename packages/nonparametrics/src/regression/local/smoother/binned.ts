import { once, sortedQuantile } from "@gyrestat/core/internal";
import { newContribution } from "../solver/families.ts";
import { polynomialGeometry } from "../solver/geometry.ts";
import type { LocalData } from "../solver/least-squares.ts";
import {
  coefficientOf,
  exactSmoother,
  fitFrom,
  rowFitsBy,
  type Smoother,
  type Source,
  usualLeverage,
} from "./exact.ts";
import type { LocalModel, Smoothing } from "./model.ts";
import { rowsWithin } from "./neighbors.ts";

/** At least this many bins, and this many knots, to a standard deviation of the kernel. */
const BINS_PER_WIDTH = 16;
const KNOTS_PER_WIDTH = 8;
/** Above this leverage few rows inform a point, so they are used as they are. */
const EXACT_ABOVE = 0.1;
/** A wide kernel is binned as if its width were the spread of x, or this share of the way to the median. */
const TAIL_GROWTH = 0.25;

/** Cuts ascending values into runs no longer than `widthAt` their first. Gives each start, then n. */
function runsOf(sorted: Float64Array, widthAt: (x: number) => number): number[] {
  const starts = [0];
  for (let i = 0; i < sorted.length; starts.push(i)) {
    i = rowsWithin(sorted, sorted[i], widthAt(sorted[i]))[1];
  }
  return starts;
}

/**
 * Each bin stands at the centroid of its rows, so a straight line stays exact. Bins start at rows and
 * not on a grid, so that outliers and gaps cost nothing.
 */
function binnedSource(model: LocalModel, smoothing: Smoothing, starts: readonly number[]): Source {
  const { sample, terms } = model;
  const eachBin = (of: (from: number, to: number, bin: number) => number) =>
    new Float64Array(starts.length - 1).map((_, bin) => of(starts[bin], starts[bin + 1], bin));
  const pool = (values: Float64Array) =>
    eachBin((from, to) => {
      let total = 0;
      for (let i = from; i < to; i++) total += values[i];
      return total;
    });
  function summarize({ response, weights }: LocalData): LocalData {
    const totals = weights ? pool(weights) : eachBin((from, to) => to - from);
    const means = eachBin((from, to, bin) => {
      let excess = 0;
      for (let i = from; i < to; i++) {
        excess += (weights ? weights[i] : 1) * (response[i] - response[from]);
      }
      return response[from] + (totals[bin] > 0 ? excess / totals[bin] : 0);
    });
    return { response: means, weights: totals };
  }
  const centroids = [summarize({ ...sample, response: sample.columns[0] }).response];
  const geometry = polynomialGeometry(centroids, terms, smoothing.weigher(centroids));
  return { geometry, ...summarize(sample), pool, summarize };
}

/**
 * For many rows on the line: fits are made from bins, and those at the rows are interpolated between
 * knots. Each bandwidth costs O(n), and a few hundred bins for each knot. A held-out fit is one Newton
 * step from the full one, which for least squares is García-Portugués (2023), eq. 4.25.
 */
export function binnedSmoother(model: LocalModel, smoothing: Smoothing): Smoother {
  const { columns, margins, response, weights, n } = model.sample;
  const [x] = columns;
  const median = sortedQuantile(x, 0.5);
  const widthAt = (at: number) => {
    const design = Math.max(margins[0].spread, TAIL_GROWTH * Math.abs(at - median));
    return Math.min(smoothing.widthAt(at), design);
  };
  // Nearby bandwidths share their bins, which keeps a criterion smooth.
  const rounded = (width: number) =>
    margins[0].spread * 2 ** Math.floor(Math.log2(width / margins[0].spread));
  const starts = runsOf(x, (at) => rounded(widthAt(at)) / BINS_PER_WIDTH);
  const onlyTies = starts.every((start, bin) => bin === 0 || x[start - 1] === x[starts[bin - 1]]);
  const source = binnedSource(model, smoothing, starts);
  const exact = exactSmoother(model, smoothing);

  const at: Smoother["at"] = (target) => {
    const local = fitFrom(model, source, target);
    const { status } = local.fit;
    const thin =
      status === "empty" || status === "singular" || usualLeverage(model, local) > EXACT_ABOVE;
    return thin && !onlyTies ? exact.at(target) : local;
  };

  const overRows: Smoother["overRows"] = (measures) => {
    const tables = measures.map(() => new Float64Array(n));
    for (let last = -1, knot = 0; last < n - 1;) {
      const local = at([x[knot]]);
      measures.forEach((measure, m) => {
        const table = tables[m];
        table[knot] = measure(local);
        const from = Math.max(last, 0);
        const slope = x[knot] > x[from] ? (table[knot] - table[from]) / (x[knot] - x[from]) : 0;
        for (let i = from + 1; i < knot; i++) table[i] = table[from] + slope * (x[i] - x[from]);
      });
      last = knot;
      const reach = rowsWithin(x, x[last], widthAt(x[last]) / KNOTS_PER_WIDTH)[1];
      knot = Math.max(last + 1, reach - 1);
    }
    return tables;
  };
  const atRows = once(() => rowFitsBy(overRows));

  function heldOut() {
    const { eta, gain } = atRows();
    const one = newContribution();
    const held = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      const { score, information } = model.family.evaluate(response[i], eta[i], one);
      const pull = weights ? weights[i] * gain[i] : gain[i];
      held[i] =
        pull * information <= EXACT_ABOVE
          ? eta[i] - (pull * score) / (1 - pull * information)
          : coefficientOf(exact.exactlyAt([x[i]], i));
    }
    return held;
  }
  return { ...exact, at, overRows, atRows, heldOut };
}
