import { TWO_PI } from "@gyrestat/core";
import { checkNumber, rejectArgument } from "@gyrestat/core/internal";
import {
  type CircularFamily,
  CONCENTRATION,
  DIRECTION,
  type ScoredKernel,
} from "../likelihood/family.ts";
import { type CircularFit, fitFamily, type FitInput, type FitOptions } from "../likelihood/fit.ts";
import { type CircularDistribution, circularDistribution } from "./distribution.ts";
import { unimodalExtrema } from "./numerical/extrema.ts";

export interface JonesPewseyParameters {
  /** The mode. */
  readonly mu: number;
  /** The concentration, from 0 (uniform). */
  readonly kappa: number;
  /** The shape: -1 is the wrapped Cauchy law, 0 the von Mises and 1 the cardioid. */
  readonly psi: number;
}

/** For ψ < 0 the peak is about exp(κψ) wide, and past this its square underflows. */
const LEAST_PRODUCT = -300;
/** A search stops sooner: by here the peak is narrower than any angle is measured. */
export const LEAST_SEARCHED = -25;
/** A narrower notch at the antimode holds no mass that a double could see. */
const NARROWEST_NOTCH = 1e-10;

/** Under this |κψ| the derivative in ψ cancels more than its limit at 0 errs. */
const LIMIT_BELOW = 1e-8;

/**
 * The density over its value at the mode, (1 - ψc vers δ)^(1/ψ) with c = (1 - exp(-2κψ)) / 2ψ. Unlike
 * the tanh form, this passes smoothly through ψ = 0 and does not cancel for a large |κψ|.
 */
export function jonesPewseyKernel(
  kappa: number,
  psi: number,
  least: number = LEAST_PRODUCT,
): Omit<ScoredKernel, "location"> {
  const product = checkNumber("kappa", kappa, { min: 0 }) * checkNumber("psi", psi);
  if (product < least) rejectArgument("kappa × psi", `at least ${least}`, product);
  const vonMisesLike = Math.abs(product) < Number.EPSILON;
  const c = vonMisesLike ? kappa : -Math.expm1(-2 * product) / (2 * psi);
  const floor = Math.exp(-2 * product);
  const logAt = (sine2: number, delta: number) => {
    const fall = 2 * c * sine2;
    if (vonMisesLike) return -fall;
    if (psi * fall < 0.5) return Math.log1p(-psi * fall) / psi;
    return Math.log(Math.cos(delta / 2) ** 2 + floor * sine2) / psi;
  };
  return {
    logKernel: (delta) => logAt(Math.sin(delta / 2) ** 2, delta),
    score(delta, slopes) {
      const sine = Math.sin(delta / 2);
      const cosine = Math.cos(delta / 2);
      const value = logAt(sine * sine, delta);
      const ratio = (2 * sine) / (cosine * cosine + floor * sine * sine);
      slopes[0] = c * cosine * ratio;
      slopes[1] = -floor * sine * ratio;
      slopes[2] =
        Math.abs(product) < LIMIT_BELOW
          ? 2 * (kappa * sine * cosine) ** 2
          : (kappa * slopes[1] - value) / psi;
      return value;
    },
    features: [
      { at: 0, width: Math.min(1, 1 / Math.sqrt(c * Math.max(1, -psi))) },
      { at: Math.PI, width: Math.min(1, Math.max(NARROWEST_NOTCH, 2 * Math.sqrt(floor))) },
    ],
  };
}

/** Within these the series takes under 1,000 terms, and cannot overflow. */
const SERIES_LIMITS = { product: 4, kappa: 300 };

/**
 * ln of the kernel's integral, 2π exp(-κ) P_ν(cosh κψ) with ν = 1/ψ. The Legendre function is
 * cosh²ᵛ(κψ/2) Σ C(ν, k)² tanh²ᵏ(κψ/2), a sum of positive terms that becomes that of I₀(κ) at ψ = 0.
 */
function logMassBySeries(kappa: number, psi: number): number | undefined {
  const product = kappa * psi;
  if (Math.abs(product) > SERIES_LIMITS.product || kappa > SERIES_LIMITS.kappa) return undefined;
  const scale = product === 0 ? kappa / 2 : Math.tanh(product / 2) / psi;
  let total = 1;
  for (let k = 0, term = 1; term > 1e-18 * total; k++) {
    const ratio = ((1 - k * psi) * scale) / (k + 1);
    total += term *= ratio * ratio;
  }
  const lead = product === 0 ? 0 : (2 * Math.log1p(2 * Math.sinh(product / 4) ** 2)) / psi;
  return Math.log(TWO_PI * total) + lead - kappa;
}

/**
 * Jones and Pewsey's (2005) symmetric law, f(θ) ∝ (1 + tanh(κψ) cos(θ - μ))^(1/ψ). Abe et al. (2013),
 * eq. 10. At ψ = 1 it is the cardioid with 2ρ = tanh κ, and at ψ = -1 the wrapped Cauchy with
 * ρ = tanh(κ/2). κψ must be at least -300.
 *
 * @example
 * jonesPewsey({ mu: 0, kappa: 2, psi: -0.5 }).quantile(0.25);
 */
export function jonesPewsey({
  mu,
  kappa,
  psi,
}: JonesPewseyParameters): CircularDistribution<JonesPewseyParameters> {
  checkNumber("mu", mu);
  const { logKernel, features } = jonesPewseyKernel(kappa, psi);
  const logMass = logMassBySeries(kappa, psi);
  return circularDistribution({
    family: "Jones-Pewsey",
    parameters: { mu, kappa, psi },
    location: mu,
    logPdf: logMass === undefined ? logKernel : (delta) => logKernel(delta) - logMass,
    normalized: logMass !== undefined,
    features: () => features,
    extrema: () => unimodalExtrema(kappa),
  });
}

/** The range of ψ. Beyond it the law is all but uniform, apart from a spike or a notch. */
export const SHAPE = { lower: -20, upper: 20, scale: "asinh" } as const;

/** Starts with heavy, von Mises and light tails, each about as peaked as a von Mises law of this κ. */
export function shapeStarts(
  kappa: number,
  shapes: readonly number[],
): Omit<JonesPewseyParameters, "mu">[] {
  return shapes.map((shape) => {
    // Only a diffuse law can have a large ψ of either sign.
    const psi =
      shape > 0 ? shape / Math.max(1, (2 * kappa) ** 2) : shape / Math.max(1, Math.min(4, kappa));
    return { kappa: psi < 0 ? Math.log1p(-2 * psi * kappa) / (-2 * psi) : kappa, psi };
  });
}

export const jonesPewseyFamily: CircularFamily<JonesPewseyParameters> = {
  name: "Jones-Pewsey",
  parameters: { mu: DIRECTION, kappa: CONCENTRATION, psi: SHAPE },
  distribution: jonesPewsey,
  kernel: ({ mu, kappa, psi }) => ({
    location: mu,
    ...jonesPewseyKernel(kappa, psi, LEAST_SEARCHED),
  }),
  starts: ({ mu, kappa }) => shapeStarts(kappa, [-1, 2]).map((shape) => ({ mu, ...shape })),
  unbounded: true,
};

/**
 * Fits a Jones-Pewsey law by maximum likelihood. For single angles the likelihood has no bound where
 * ψ < -2 and μ is an observation, so the fit is the best maximum that is not such a spike.
 *
 * @example
 * fitJonesPewsey(headings, { fixed: { psi: -0.5 } }).parameters;
 */
export function fitJonesPewsey(
  data: FitInput,
  options: FitOptions<JonesPewseyParameters> = {},
): CircularFit<JonesPewseyParameters> {
  return fitFamily(jonesPewseyFamily, data, options);
}
