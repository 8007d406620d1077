import { TWO_PI } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
import { type CircularFamily, DIRECTION } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import {
  type CircularDistribution,
  circularDistribution,
  symmetricMoments,
} from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";

export interface CardioidParameters {
  readonly mu: number;
  /** In [-1/2, 1/2]; a negative value puts the mode opposite μ. */
  readonly rho: number;
}

/**
 * The cardioid law, f(θ) = (1 + 2ρ cos(θ - μ)) / 2π. At |ρ| = 1/2 the density touches zero.
 *
 * @example
 * cardioid({ mu: Math.PI, rho: 0.5 }).pdf(Math.PI); // 1 / π
 */
export function cardioid({
  mu,
  rho,
}: CardioidParameters): CircularDistribution<CardioidParameters> {
  checkNumber("mu", mu);
  checkNumber("rho", rho, { min: -0.5, max: 0.5 });
  const pdf = (delta: number) => (1 + 2 * rho * Math.cos(delta)) / TWO_PI;
  return circularDistribution({
    family: "cardioid",
    parameters: { mu, rho },
    location: mu,
    extrema: () => unimodalExtrema(rho),
    pdf,
    logPdf: (delta) => Math.log(pdf(delta)),
    cumulative: (delta) => (delta + 2 * rho * Math.sin(delta)) / TWO_PI,
    moments: (order) => symmetricMoments(order, (k) => (k === 1 ? rho : 0)),
    draw(random) {
      // f(δ) + f(δ + π) is constant, so a rejected uniform angle is simply turned round.
      const delta = TWO_PI * random.uniform();
      return random.uniform() < Math.PI * pdf(delta) ? delta : delta + Math.PI;
    },
  });
}

/** The search starts no nearer the bound than this, where one angle could have zero density. */
const LARGEST_START = 0.4;

export const cardioidFamily: CircularFamily<CardioidParameters> = {
  name: "cardioid",
  parameters: { mu: DIRECTION, rho: { lower: 0, upper: 0.5 } },
  distribution: cardioid,
  starts: ({ mu, length }) => [{ mu, rho: Math.min(length, LARGEST_START) }],
};

/** Fits a cardioid law by maximum likelihood, with ρ in [0, 1/2]. */
export function fitCardioid(
  data: FitInput,
  options: FitOptions<CardioidParameters> = {},
): CircularFit<CardioidParameters> {
  return fitFamily(cardioidFamily, data, options);
}
