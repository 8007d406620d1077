import {
  type CircularFamily,
  CONCENTRATION,
  DIRECTION,
  SIGNED_UNIT,
} from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { extendKernel, extendScoredKernel, type Extension } from "./argument-transform.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { cardioidMoments } from "./extended-cardioid.ts";
import {
  jonesPewseyKernel,
  type JonesPewseyParameters,
  LEAST_SEARCHED,
  SHAPE,
  shapeStarts,
} from "./jones-pewsey.ts";
import { solveKepler } from "./numerical/kepler.ts";

export interface ExtendedJonesPewseyParameters extends JonesPewseyParameters {
  /** The peakedness of the symmetric law, or the skewness of the asymmetric. Unimodal within ±1. */
  readonly nu: number;
}

type Law = CircularDistribution<ExtendedJonesPewseyParameters>;

function extended(
  extension: Extension,
  { mu, kappa, psi, nu }: ExtendedJonesPewseyParameters,
): Law {
  return circularDistribution({
    family: `${extension} extended Jones-Pewsey`,
    parameters: { mu, kappa, psi, nu },
    ...extendKernel(jonesPewseyKernel(kappa, psi), extension, { mu, nu }),
  });
}

/**
 * The SEJP law, f(θ) ∝ (1 + tanh(κψ) cos(u + ν sin u))^(1/ψ) with u = θ - μ: flat-topped for ν < 0 and
 * sharp for ν > 0. ψ = 1, 0 and -1 extend the cardioid, von Mises and wrapped Cauchy laws. Abe et al.
 * (2013), eq. 12.
 *
 * @example
 * symmetricExtendedJonesPewsey({ mu: 0, kappa: 1, psi: -1, nu: -0.5 }).pdf(0);
 */
export function symmetricExtendedJonesPewsey(
  parameters: ExtendedJonesPewseyParameters,
): CircularDistribution<ExtendedJonesPewseyParameters> {
  return extended("symmetric", parameters);
}

/**
 * The skew AEJP law, f(θ) ∝ (1 + tanh(κψ) sin(u + ν sin u))^(1/ψ) with u = θ - μ. Here μ is neither
 * mode nor mean: at ν = 0 the mode is μ + π/2. Abe et al. (2013), eq. 16.
 *
 * @example
 * asymmetricExtendedJonesPewsey({ mu: 0, kappa: 1, psi: 0, nu: 0.8 }).modes(); // [0.87...]
 */
export function asymmetricExtendedJonesPewsey(
  parameters: ExtendedJonesPewseyParameters,
): CircularDistribution<ExtendedJonesPewseyParameters> {
  return extended("asymmetric", parameters);
}

const RANGES = { mu: DIRECTION, kappa: CONCENTRATION, psi: SHAPE, nu: SIGNED_UNIT };
const WARPS = [-0.8, 0, 0.8];

export const symmetricExtendedJonesPewseyFamily: CircularFamily<ExtendedJonesPewseyParameters> = {
  name: "symmetric extended Jones-Pewsey",
  parameters: RANGES,
  distribution: symmetricExtendedJonesPewsey,
  kernel: (p) =>
    extendScoredKernel(jonesPewseyKernel(p.kappa, p.psi, LEAST_SEARCHED), "symmetric", p),
  // ψ and ν can each undo the other, which gives maxima at opposite corners.
  starts: ({ mu, kappa }) =>
    WARPS.flatMap((nu) =>
      // A concentrated sample sees only the slope of the warp at the mode.
      shapeStarts(kappa > 3 ? kappa / (1 + nu) ** 2 : kappa, [-3, 0, 6]).map((shape) => ({
        mu,
        ...shape,
        nu,
      })),
    ),
  unbounded: true,
};

export const asymmetricExtendedJonesPewseyFamily: CircularFamily<ExtendedJonesPewseyParameters> = {
  name: "asymmetric extended Jones-Pewsey",
  parameters: RANGES,
  distribution: asymmetricExtendedJonesPewsey,
  kernel: (p) =>
    extendScoredKernel(jonesPewseyKernel(p.kappa, p.psi, LEAST_SEARCHED), "asymmetric", p),
  starts(moments) {
    const { mu, k, nu } = cardioidMoments(moments);
    const byMoments = { mu, kappa: Math.atanh(Math.min(k, 0.99)), psi: 1, nu };
    // As the law concentrates, its mean moves from μ + π/2 to its mode.
    const lead = (warp: number) =>
      moments.length * solveKepler(Math.PI / 2, -warp) + (moments.variance * Math.PI) / 2;
    const others = WARPS.flatMap((warp) =>
      shapeStarts(moments.kappa, [-1, 2]).map((shape) => ({
        mu: moments.mu - lead(warp),
        ...shape,
        nu: warp,
      })),
    );
    return [byMoments, ...others];
  },
  unbounded: true,
};

/**
 * Fits a unimodal SEJP law by maximum likelihood, from nine starts. Abe et al. (2013), eqs. 13 and 14.
 *
 * @example
 * fitSymmetricExtendedJonesPewsey(cases, { fixed: { psi: -1 } }); // the wrapped Cauchy member
 */
export function fitSymmetricExtendedJonesPewsey(
  data: FitInput,
  options: FitOptions<ExtendedJonesPewseyParameters> = {},
): CircularFit<ExtendedJonesPewseyParameters> {
  return fitFamily(symmetricExtendedJonesPewseyFamily, data, options);
}

/**
 * Fits a unimodal AEJP law by maximum likelihood, from the moment estimates of its cardioid member and
 * six other starts. Abe et al. (2013), eqs. 17 and 18.
 *
 * @example
 * fitAsymmetricExtendedJonesPewsey(cases, { fixed: { psi: 1 } }); // the cardioid member
 */
export function fitAsymmetricExtendedJonesPewsey(
  data: FitInput,
  options: FitOptions<ExtendedJonesPewseyParameters> = {},
): CircularFit<ExtendedJonesPewseyParameters> {
  return fitFamily(asymmetricExtendedJonesPewseyFamily, data, options);
}
