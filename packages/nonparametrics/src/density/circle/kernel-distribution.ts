import { TWO_PI, wrap } from "@gyrestat/core";
import { floorIndex, zeroHarmonics } from "@gyrestat/core/internal";
import { type CircularDistribution, circularDistribution, vonMises } from "@gyrestat/distributions";
import type { KernelSeries } from "../../kernel/series.ts";
import type { DensitySample } from "./density-sample.ts";

/** A kernel estimate as a law of its own: a mixture with one von Mises component an observation. */
export function kernelDistribution(
  data: DensitySample,
  kernel: KernelSeries,
): CircularDistribution<{ readonly nu: number }> {
  const { nu, order, ratios } = kernel;
  const { n } = data.sample;
  const noise = vonMises({ mu: 0, kappa: nu });
  let runningWeights: Float64Array | undefined;
  return circularDistribution({
    family: "kernel estimate",
    parameters: { nu },
    location: 0,
    logPdf(delta) {
      const { weights, window } = data.distinct;
      const { level } = window.centre(wrap(delta), nu, weights).sums(weights);
      return window.logScale + Math.log(level / (n * TWO_PI * kernel.mean));
    },
    cumulative(delta) {
      const { cos, sin } = data.sums(order);
      let total = 0;
      for (let k = 1; k <= order; k++) {
        total += (ratios[k] * (cos[k] * Math.sin(k * delta) - sin[k] * Math.cos(k * delta))) / k;
      }
      return (delta + (2 * total) / n) / TWO_PI;
    },
    moments(wanted) {
      const moments = zeroHarmonics(wanted);
      const { cos, sin } = data.sums(Math.min(wanted, order));
      for (let k = 0; k <= Math.min(wanted, order); k++) {
        moments.cos[k] = (ratios[k] * cos[k]) / n;
        moments.sin[k] = (ratios[k] * sin[k]) / n;
      }
      return moments;
    },
    draw(random) {
      const { radians, weights } = data.distinct;
      let before = 0;
      runningWeights ??= weights.map((weight) => (before += weight) - weight);
      return radians[floorIndex(runningWeights, n * random.uniform())] + noise.draw(random);
    },
  });
}
