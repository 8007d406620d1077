import { checkNumber } from "@gyrestat/core/internal";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";
import { gamma } from "./gamma.ts";

export interface ChiSquareParameters {
  /** Above 0, and not necessarily whole. */
  readonly degreesOfFreedom: number;
}

/**
 * The χ² law with ν degrees of freedom: the gamma law of shape ν / 2 and rate ½.
 *
 * @example
 * chiSquare({ degreesOfFreedom: 2 }).quantile(0.95); // 5.99...
 */
export function chiSquare({
  degreesOfFreedom,
}: ChiSquareParameters): LinearDistribution<ChiSquareParameters> {
  const shape = checkNumber("degreesOfFreedom", degreesOfFreedom, { above: 0 }) / 2;
  return linearDistribution({
    ...gamma({ shape, rate: 0.5 }),
    family: "chi-square",
    parameters: { degreesOfFreedom },
  });
}
