import { normalCdf, normalLogPdf, normalPdf } from "@gyrestat/core";
import { checkNumber } from "@gyrestat/core/internal";
import type { CircularFamily } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";

export interface ProjectedNormalParameters {
  /** The mean of the coordinate along the zero direction. */
  readonly mu1: number;
  /** The mean of the coordinate a quarter turn on. */
  readonly mu2: number;
  /** The deviation of the first coordinate. That of the second is 1, since scale is not seen. */
  readonly sigma: number;
  /** Their correlation, in (-1, 1). */
  readonly rho: number;
}

/** Under this the two terms cancel, and twelve terms of the expansion are exact to rounding. */
const EXPANSION_BELOW = -15;

/** ln(φ(d) + d Φ(d)). */
function logRadialIntegral(d: number): number {
  if (d > EXPANSION_BELOW) return Math.log(normalPdf(d) + d * normalCdf(d));
  let total = 0;
  for (let j = 0, term = 1 / (d * d); j < 12; term *= -(2 * ++j + 1) / (d * d)) total += term;
  return normalLogPdf(d) + Math.log(total);
}

/**
 * The projected normal law: the direction of a bivariate normal vector, such as the wind. It is
 * symmetric and unimodal at the defaults σ = 1 and ρ = 0, and otherwise may be skew or bimodal.
 *
 * @example
 * projectedNormal({ mu1: 1, mu2: 0.5, sigma: 2, rho: 0.6 }).modes();
 */
export function projectedNormal(
  parameters: Pick<ProjectedNormalParameters, "mu1" | "mu2"> & Partial<ProjectedNormalParameters>,
): CircularDistribution<ProjectedNormalParameters> {
  const { mu1, mu2, sigma = 1, rho = 0 } = parameters;
  checkNumber("sigma", sigma, { above: 0 });
  const across = Math.sqrt(1 - checkNumber("rho", rho, { above: -1, below: 1 }) ** 2);
  // In whitened coordinates the law is isotropic about the mean (m1, m2).
  const m1 = checkNumber("mu1", mu1) / sigma;
  const m2 = (checkNumber("mu2", mu2) - rho * m1) / across;
  const longAxis = Math.atan2(2 * rho * sigma, sigma * sigma - 1) / 2;
  const thinness = (sigma * across) / (1 + sigma * sigma);
  return circularDistribution({
    family: "projected normal",
    parameters: { mu1, mu2, sigma, rho },
    location: 0,
    logPdf(theta) {
      const x = Math.cos(theta) / sigma;
      const y = (Math.sin(theta) - rho * x) / across;
      const square = x * x + y * y;
      const length = Math.sqrt(square);
      const along = logRadialIntegral((x * m1 + y * m2) / length);
      return along + normalLogPdf((x * m2 - y * m1) / length) - Math.log(square * sigma * across);
    },
    draw(random) {
      const z = random.normal();
      return Math.atan2(mu2 + rho * z + across * random.normal(), mu1 + sigma * z);
    },
    features: () => [
      { at: Math.atan2(mu2, mu1), width: thinness / (1 + Math.hypot(m1, m2)) },
      { at: longAxis, width: thinness },
      { at: longAxis + Math.PI, width: thinness },
    ],
  });
}

export const projectedNormalFamily: CircularFamily<ProjectedNormalParameters> = {
  name: "projected normal",
  parameters: {
    mu1: { scale: "asinh" },
    mu2: { scale: "asinh" },
    sigma: { lower: 1e-3, upper: 1e3, scale: "log" },
    rho: { lower: -0.9999, upper: 0.9999, scale: "atanh" },
  },
  distribution: projectedNormal,
  starts({ mu, kappa }) {
    // This matches the von Mises law for both small and large κ.
    const length = kappa / Math.sqrt(kappa + Math.PI / 2);
    const mean = { mu1: length * Math.cos(mu), mu2: length * Math.sin(mu) };
    return [0, -0.6, 0.6].map((rho) => ({ ...mean, sigma: 1, rho }));
  },
};

/**
 * Fits a projected normal law by maximum likelihood. The two coordinates follow the zero and sense of
 * the sample's frame: for compass bearings they point north and east.
 *
 * @example
 * fitProjectedNormal(headings, { fixed: { sigma: 1, rho: 0 } }); // the symmetric member
 */
export function fitProjectedNormal(
  data: FitInput,
  options: FitOptions<ProjectedNormalParameters> = {},
): CircularFit<ProjectedNormalParameters> {
  return fitFamily(projectedNormalFamily, data, options);
}
