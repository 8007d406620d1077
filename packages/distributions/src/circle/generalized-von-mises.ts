import { circleGrid } from "@gyrestat/core";
import { checkNumber, once, versine } from "@gyrestat/core/internal";
import { type CircularFamily, CONCENTRATION, DIRECTION } from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { searchExtrema } from "./numerical/extrema.ts";

export interface GeneralizedVonMisesParameters {
  readonly mu1: number;
  /** An axis: μ₂ + π gives the same law. */
  readonly mu2: number;
  /** From 0. */
  readonly kappa1: number;
  /** From 0. */
  readonly kappa2: number;
}

/** The log density is a trigonometric polynomial of degree 2, so a coarse grid shows its shape. */
const GRID = 64;
/** With less concentration, the density is smooth enough for quadrature to find its peaks. */
const BROAD = 20;

/**
 * The generalised von Mises law of order 2, f(θ) ∝ exp(κ₁ cos(θ - μ₁) + κ₂ cos 2(θ - μ₂)), which may
 * be skew or bimodal. Gatto and Jammalamadaka (2007); Jin (2020), table 2.1.
 *
 * @example
 * generalizedVonMises({ mu1: Math.PI, mu2: 2.4, kappa1: 1, kappa2: 5 }).modes();
 */
export function generalizedVonMises({
  mu1,
  mu2,
  kappa1,
  kappa2,
}: GeneralizedVonMisesParameters): CircularDistribution<GeneralizedVonMisesParameters> {
  const gap = checkNumber("mu2", mu2) - checkNumber("mu1", mu1);
  const sharpness =
    checkNumber("kappa1", kappa1, { min: 0 }) + 4 * checkNumber("kappa2", kappa2, { min: 0 });
  const exponent = (delta: number) =>
    -kappa1 * versine(delta) - kappa2 * versine(2 * (delta - gap));
  const extrema = once(() => searchExtrema(exponent, circleGrid(GRID)));
  const peaks = sharpness < BROAD ? [0] : extrema().modes;
  const top = Math.max(...peaks.map(exponent));
  return circularDistribution({
    family: "generalised von Mises",
    parameters: { mu1, mu2, kappa1, kappa2 },
    location: mu1,
    logPdf: (delta) => exponent(delta) - top,
    normalized: false,
    features: () => peaks.map((at) => ({ at, width: 1 / Math.sqrt(1 + sharpness) })),
    extrema,
  });
}

export const generalizedVonMisesFamily: CircularFamily<GeneralizedVonMisesParameters> = {
  name: "generalised von Mises",
  parameters: { mu1: DIRECTION, mu2: DIRECTION, kappa1: CONCENTRATION, kappa2: CONCENTRATION },
  distribution: generalizedVonMises,
  // The maximum is unique, but a search can stall where a concentration is 0 and its angle wrong.
  starts: ({ mu, kappa, second }) =>
    [0, 1, 2, 3].map((eighths) => ({
      mu1: mu,
      mu2: mu + Math.atan2(second.sin, second.cos) / 2 + (eighths * Math.PI) / 4,
      kappa1: kappa + 0.1,
      kappa2: 0.3,
    })),
};

/** Fits a generalised von Mises law by maximum likelihood. */
export function fitGeneralizedVonMises(
  data: FitInput,
  options: FitOptions<GeneralizedVonMisesParameters> = {},
): CircularFit<GeneralizedVonMisesParameters> {
  return fitFamily(generalizedVonMisesFamily, data, options);
}
