import { TWO_PI } from "@gyrestat/core";
import type { CircularFamily } from "../likelihood/family.ts";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";

/**
 * The circular uniform law, f(θ) = 1 / 2π.
 *
 * @example
 * circularUniform().sample(100, { seed: 1 });
 */
export function circularUniform(): CircularDistribution {
  return circularDistribution({
    family: "uniform",
    parameters: {},
    location: 0,
    extrema: () => unimodalExtrema(0),
    logPdf: () => -Math.log(TWO_PI),
    cumulative: (delta) => delta / TWO_PI,
    moments: (order) => symmetricMoments(order, () => 0),
    draw: (random) => TWO_PI * random.uniform(),
  });
}

export const uniformFamily: CircularFamily = {
  name: "uniform",
  parameters: {},
  distribution: circularUniform,
  starts: () => [{}],
};
