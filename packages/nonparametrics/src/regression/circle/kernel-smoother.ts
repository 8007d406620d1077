import { logSpace, scatteredEvaluator, type SeriesEvaluator } from "@gyrestat/core";
import { trigonometricSummer } from "@gyrestat/core/internal";
import { concentrationRange } from "../../bandwidth/concentration-range.ts";
import { KernelSeries, longestUsefulSeries, seriesOrder } from "../../kernel/series.ts";
import { KernelWindow } from "../../kernel/window.ts";
import { addsRank } from "../reliability.ts";
import { type LocalMoments, seriesMoments, windowMoments } from "./local-moments.ts";
import type { Smoother } from "./smoother.ts";

/** The rings of Oliveira (2013), section 3.5.1. */
export const KERNEL_RINGS = (): Float64Array => logSpace(1, 100, 10);

/**
 * The local constant (degree 0; Oliveira 2013, eq. 2.15) or the local line a + b sin(Θ - θ)
 * (degree 1; eq. 2.14). The thesis prints sin(θ - Θ), which would flip the sign of the slope.
 * Where a line is singular the local constant stands in for it.
 */
export function kernelSmoother(degree: 0 | 1): Smoother {
  const isLine = ({ sineVariance, meanSine }: LocalMoments) =>
    degree === 1 && addsRank(sineVariance, meanSine * meanSine);
  const valueOf = (local: LocalMoments) =>
    local.meanResponse -
    (isLine(local) ? (local.meanSine * local.covariance) / local.sineVariance : 0);
  const leverageOf = (local: LocalMoments) =>
    (1 + (isLine(local) ? local.meanSine ** 2 / local.sineVariance : 0)) / local.weight;
  /** Either slope is the local covariance times this; ν comes from differentiating the kernel. */
  const gainOf = (local: LocalMoments, nu: number) => (isLine(local) ? 1 / local.sineVariance : nu);

  const prepare: Smoother["prepare"] = (knots, upTo) => {
    const order = Math.min(seriesOrder(upTo), longestUsefulSeries(knots.length));
    const summer = trigonometricSummer(knots, order);
    const window = new KernelWindow(knots);
    const knotPoints = scatteredEvaluator(knots);
    // Resamples come back to the same few bandwidths.
    const kernels = new Map<number, KernelSeries>();

    return (data) => {
      const totals = data.means.map((mean, j) => mean * data.weights[j]);
      const sums = { weights: summer(data.weights), responses: summer(totals) };
      const direct = (theta: number, nu: number, omit?: number) =>
        windowMoments(window.centre(theta, nu, data.weights, omit), data);

      return (nu) => {
        const kernel = kernels.get(nu) ?? new KernelSeries(nu);
        kernels.set(nu, kernel);
        function forEachPoint(
          points: SeriesEvaluator,
          visit: (local: LocalMoments, i: number) => void,
        ) {
          const fill = kernel.order <= order ? seriesMoments(points, kernel, sums) : undefined;
          const local = {
            weight: NaN,
            meanSine: NaN,
            meanResponse: NaN,
            sineVariance: NaN,
            covariance: NaN,
          };
          for (let i = 0; i < points.radians.length; i++) {
            visit(fill?.(i, local) ? local : direct(points.radians[i], nu), i);
          }
        }
        function measure(points: SeriesEvaluator, of: (local: LocalMoments) => number) {
          const values = new Float64Array(points.radians.length);
          forEachPoint(points, (local, i) => (values[i] = of(local)));
          return values;
        }
        return {
          at(points) {
            const value = new Float64Array(points.radians.length);
            const slope = new Float64Array(value.length);
            const singular: number[] = [];
            forEachPoint(points, (local, i) => {
              value[i] = valueOf(local);
              slope[i] = gainOf(local, nu) * local.covariance;
              if (degree === 1 && !isLine(local)) singular.push(i);
            });
            return { value, slope, singular };
          },
          atKnots() {
            const value = new Float64Array(knots.length);
            const leverage = new Float64Array(knots.length);
            forEachPoint(knotPoints, (local, j) => {
              value[j] = valueOf(local);
              leverage[j] = leverageOf(local);
            });
            return { value, leverage };
          },
          withoutKnot: (knot) => valueOf(direct(knots[knot], nu, knot)),
          leverageAt: (points) => measure(points, leverageOf),
          effectiveSize: (points) => measure(points, (local) => local.weight),
          slopeVariance: (points) =>
            points.radians.map((theta) => {
              const local = direct(theta, nu);
              let squares = 0;
              for (let i = 0; i < window.count; i++) {
                const lever = window.kernel[i] * (window.sine[i] - local.meanSine);
                squares += data.weights[window.index[i]] * lever * lever;
              }
              return squares * (gainOf(local, nu) / window.sums(data.weights).level) ** 2;
            }),
        };
      };
    };
  };
  return {
    parameter: "nu",
    searchRange: ({ sample }) => concentrationRange(sample),
    rings: KERNEL_RINGS,
    prepare,
  };
}
