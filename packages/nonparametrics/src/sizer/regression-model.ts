import { extent, type JobOptions, type RandomStream, type SeriesEvaluator } from "@gyrestat/core";
import { reportProgress } from "@gyrestat/core/internal";
import { resampler } from "@gyrestat/inference";
import type { Design } from "../regression/circle/design.ts";
import type { Smoother } from "../regression/circle/smoother.ts";
import type { Cells, SizerModel } from "./model.ts";

/** Rice's (1984) noise variance: half the mean squared step between rows sorted by angle. */
export function riceVariance({ sample, knots }: Design): number {
  const { response } = sample;
  const order = [...response.keys()].sort((a, b) => knots.indexOfRow[a] - knots.indexOfRow[b]);
  let total = 0;
  for (let i = 1; i < order.length; i++)
    total += (response[order[i]] - response[order[i - 1]]) ** 2;
  return total / (2 * (order.length - 1));
}

/**
 * Slopes of a regression smoother, with their deviations as in Oliveira (2013), section 3.3.2: from
 * the smoother's weights when `noiseVariance` is given, and otherwise by resampling pairs.
 */
export function regressionModel(
  design: Design,
  smoother: Smoother,
  bandwidths: Float64Array,
  grid: SeriesEvaluator,
  { noiseVariance, signal }: { readonly noiseVariance?: number } & Pick<JobOptions, "signal">,
): SizerModel {
  const smooth = smoother.prepare(design.knots.radians, extent(bandwidths)[1]);
  const curvesOf = (counts: Float64Array) =>
    Array.from(bandwidths, smooth(design.reweight(counts)));
  const slopesOf = (counts: Float64Array) => curvesOf(counts).map((curve) => curve.at(grid).slope);

  function bootstrapDeviation(
    counts: Float64Array,
    centre: Cells,
    random: RandomStream,
    replicates: number,
  ) {
    const resample = resampler(counts);
    const blank = () => centre.map((ring) => new Float64Array(ring.length));
    const [sums, squares] = [blank(), blank()];
    for (let b = 0; b < replicates; b++) {
      reportProgress({ signal }, b, replicates);
      slopesOf(resample(random)).forEach((ring, r) => {
        for (let i = 0; i < ring.length; i++) {
          const difference = ring[i] - centre[r][i];
          sums[r][i] += difference;
          squares[r][i] += difference * difference;
        }
      });
    }
    const deviation = (square: number, total: number) =>
      Math.sqrt(Math.max(0, square - (total * total) / replicates) / (replicates - 1));
    return squares.map((ring, r) => ring.map((square, i) => deviation(square, sums[r][i])));
  }

  const once = design.sample.response.map(() => 1);
  const own = curvesOf(once);
  return {
    counts: once,
    estimate: own.map((curve) => curve.at(grid).value.map((value) => value + design.centre)),
    effectiveSize: own.map((curve) => curve.effectiveSize(grid)),
    slopes(counts, random, replicates) {
      const slope = slopesOf(counts);
      const deviation =
        noiseVariance === undefined
          ? bootstrapDeviation(counts, slope, random, replicates)
          : curvesOf(counts).map((curve) =>
              curve.slopeVariance(grid).map((v) => Math.sqrt(noiseVariance * v)),
            );
      return { slope, deviation };
    },
  };
}
