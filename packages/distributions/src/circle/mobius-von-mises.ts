import { wrapSigned } from "@gyrestat/core";
import { checkNumber, versine } from "@gyrestat/core/internal";
import { type CircularFamily, CONCENTRATION, DIRECTION } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { vonMises } from "./von-mises.ts";

export interface MobiusVonMisesParameters {
  readonly mu: number;
  /** In radians: where, from μ, the mass is drawn to. The law is symmetric at 0 and π. */
  readonly nu: number;
  /** How strongly it is drawn there, in [0, 1). */
  readonly r: number;
  /** The concentration of the von Mises law, from 0. */
  readonly kappa: number;
}

/**
 * Kato and Jones's (2010) law: that of μ + ν + 2 atan(w tan((Φ - ν) / 2)), a Möbius map of a von Mises
 * angle Φ about 0, where w = (1 - r) / (1 + r). It may be skew or bimodal. It is the von Mises law at
 * r = 0, and the wrapped Cauchy at κ = 0.
 *
 * @example
 * mobiusVonMises({ mu: 0, nu: 1, r: 0.4, kappa: 2 }).sample(100, { seed: 1 });
 */
export function mobiusVonMises({
  mu,
  nu,
  r,
  kappa,
}: MobiusVonMisesParameters): CircularDistribution<MobiusVonMisesParameters> {
  checkNumber("r", r, { min: 0, below: 1 });
  const source = vonMises({ mu: -checkNumber("nu", nu), kappa });
  const w = (1 - r) / (1 + r);
  const map = (angle: number, scale: number) => 2 * Math.atan(scale * Math.tan(angle / 2));
  return circularDistribution({
    family: "Möbius von Mises",
    parameters: { mu, nu, r, kappa },
    location: checkNumber("mu", mu) + nu,
    logPdf: (delta) =>
      source.logPdf(map(delta, 1 / w)) +
      Math.log((1 - r * r) / ((1 - r) ** 2 + 2 * r * versine(delta))),
    cumulative: (delta) => source.probability(-Math.PI, map(delta, 1 / w)),
    draw: (random) => map(source.draw(random), w),
    features: () => [
      { at: 0, width: w },
      { at: map(wrapSigned(-nu), w), width: w / Math.sqrt(1 + kappa) },
    ],
  });
}

export const mobiusVonMisesFamily: CircularFamily<MobiusVonMisesParameters> = {
  name: "Möbius von Mises",
  parameters: {
    mu: DIRECTION,
    nu: { scale: "angle" },
    r: { lower: 0, upper: 0.9999, scale: "atanh" },
    kappa: CONCENTRATION,
  },
  distribution: mobiusVonMises,
  starts: ({ mu, kappa }) =>
    [0, 1, 2, 3, -2, -1].map((nu) => {
      // The image of the von Mises mode, at r = 1/4, is put on the mean direction.
      const shift = nu - 2 * Math.atan(0.6 * Math.tan(nu / 2));
      return { mu: mu - shift, nu, r: 0.25, kappa };
    }),
  unbounded: true,
};

/** Fits Kato and Jones's (2010) Möbius law by maximum likelihood, from six starts. */
export function fitMobiusVonMises(
  data: FitInput,
  options: FitOptions<MobiusVonMisesParameters> = {},
): CircularFit<MobiusVonMisesParameters> {
  return fitFamily(mobiusVonMisesFamily, data, options);
}
