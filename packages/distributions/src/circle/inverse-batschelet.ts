import { checkNumber, versine } from "@gyrestat/core/internal";
import {
  type CircularFamily,
  CONCENTRATION,
  DIRECTION,
  SIGNED_UNIT,
} from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";
import { solveKepler } from "./numerical/kepler.ts";
import { totalMass } from "./numerical/mass.ts";

export interface InverseBatscheletParameters {
  /** The location. The mode is at ξ - 2ν, and the antimode opposite ξ. */
  readonly xi: number;
  /** The concentration, from 0. */
  readonly kappa: number;
  /** The skewness, in [-1, 1]. */
  readonly nu: number;
  /** The peakedness, from -1 (flat-topped) to 1 (a cusp). */
  readonly lambda: number;
}

/** The slope of the density is unbounded at some angles when |ν| or λ is 1. */
const NARROWEST_BEND = 1e-9;

/**
 * Jones and Pewsey's (2012) inverse Batschelet law, which is unimodal with any skewness and
 * peakedness, and von Mises at ν = λ = 0. Its density is ∝ exp(κ cos(u - ½(1 - λ) sin u)), where
 * θ - ξ = φ - ν (1 + cos φ) and φ = u - ½(1 + λ) sin u.
 *
 * @example
 * inverseBatschelet({ xi: 0, kappa: 2, nu: 0.4, lambda: 0.5 }).modes(); // [2π - 0.8]
 */
export function inverseBatschelet({
  xi,
  kappa,
  nu,
  lambda,
}: InverseBatscheletParameters): CircularDistribution<InverseBatscheletParameters> {
  checkNumber("xi", xi);
  checkNumber("kappa", kappa, { min: 0 });
  checkNumber("nu", nu, { min: -1, max: 1 });
  const squeeze = (1 + checkNumber("lambda", lambda, { min: -1, max: 1 })) / 2;
  const logKernel = (u: number) => -kappa * versine(u - (1 - squeeze) * Math.sin(u));
  // Over u the integrand is smooth, and the skewing adds only an odd part.
  const peak = Math.min(1, 1 / Math.sqrt(kappa));
  const logMass = Math.log(
    totalMass(
      (u) => Math.exp(logKernel(u)) * (1 - squeeze * Math.cos(u)),
      [{ at: 0, width: peak }],
    ),
  );
  // With δ measured from the mode, δ = φ + ν vers φ: Kepler's equation in φ + π/2.
  const unskew = (delta: number) =>
    nu === 0 || delta === 0 ? delta : solveKepler(delta - nu + Math.PI / 2, nu) - Math.PI / 2;
  const bend = (slack: number) => Math.max(NARROWEST_BEND, slack ** 1.5);
  return circularDistribution({
    family: "inverse Batschelet",
    parameters: { xi, kappa, nu, lambda },
    location: xi - 2 * nu,
    logPdf: (delta) => logKernel(solveKepler(unskew(delta), squeeze)) - logMass,
    features: () => [
      { at: 0, width: peak * bend(1 - squeeze) },
      { at: nu - (Math.sign(nu) * Math.PI) / 2, width: bend(1 - Math.abs(nu)) },
    ],
    extrema() {
      const { modes, antimodes } = unimodalExtrema(kappa);
      return { modes, antimodes: antimodes.map((at) => at + 2 * nu) };
    },
  });
}

export const inverseBatscheletFamily: CircularFamily<InverseBatscheletParameters> = {
  name: "inverse Batschelet",
  parameters: { xi: DIRECTION, kappa: CONCENTRATION, nu: SIGNED_UNIT, lambda: SIGNED_UNIT },
  distribution: inverseBatschelet,
  starts: ({ mu, kappa, length }) =>
    [
      [0, 0],
      [0, 0.6],
      [-0.5, 0],
      [0.5, 0],
    ].map(([nu, lambda]) => ({
      // The mean moves from near ξ - ν toward the mode as the law concentrates.
      xi: mu + nu * (1 + length),
      kappa,
      nu,
      lambda,
    })),
};

/** Fits an inverse Batschelet law by maximum likelihood, from four starts. */
export function fitInverseBatschelet(
  data: FitInput,
  options: FitOptions<InverseBatscheletParameters> = {},
): CircularFit<InverseBatscheletParameters> {
  return fitFamily(inverseBatscheletFamily, data, options);
}
