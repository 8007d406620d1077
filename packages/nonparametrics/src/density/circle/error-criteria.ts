import {
  besselRatio,
  besselRatioCutoff,
  besselRatios,
  GyrestatError,
  type Harmonics,
  logScaledBesselI,
  TWO_PI,
} from "@gyrestat/core";
import { checkNumber, rejectArgument } from "@gyrestat/core/internal";
import type { CircularDistribution } from "@gyrestat/distributions";
import { type Bandwidth, BANDWIDTH_LIMITS, MAX_CONCENTRATION } from "../../bandwidth/bandwidth.ts";
import { searchBandwidth } from "../../bandwidth/search.ts";

/** How far kernel estimates fall from a known density. */
export interface DensityErrorCriteria {
  /** ∫ f″², the curvature that AMISE depends on. */
  readonly roughness: number;
  /** The integrated squared error of an estimate, such as `fit.distribution`; eq. 2.8. */
  ise(estimate: CircularDistribution): number;
  /** The exact mean integrated squared error at concentration ν and sample size n. */
  mise(nu: number, n: number): number;
  /** Its asymptotic form; eq. 2.5. */
  amise(nu: number, n: number): number;
  /** The ν that minimises `mise`: the best that any fixed bandwidth can do. */
  optimalBandwidth(n: number): Bandwidth;
}

const NEGLIGIBLE_MOMENT = 1e-13;
const FIRST_ORDER = 64;
const LAST_ORDER = 2 ** 21;

/** The moments of a law, up to an order where they have died out. */
function significantMoments(law: CircularDistribution): Harmonics {
  if (typeof law?.moments !== "function")
    rejectArgument("The law", "a distribution, such as fit.distribution", law);
  for (let order = FIRST_ORDER; order <= LAST_ORDER; order *= 2) {
    const { cos, sin } = law.moments(order);
    const alive = (c: number, k: number) => Math.abs(c) + Math.abs(sin[k]) > NEGLIGIBLE_MOMENT;
    if (cos.findLastIndex(alive) <= order / 2) return { cos, sin };
  }
  throw new GyrestatError(
    "invalid-argument",
    `This ${law.family} law is too sharp: its moments have not died out by order ${LAST_ORDER}.`,
  );
}

/** AMISE of the von Mises kernel estimator, given ∫ f″². Oliveira (2013), eq. 2.5. */
export function asymptoticMise(nu: number, n: number, roughness: number): number {
  // 1 - I₂/I₀ = 2 A(ν)/ν, which does not cancel.
  const spread = nu === 0 ? 1 : (2 * besselRatio(nu)) / nu;
  const kernelSquare = Math.exp(logScaledBesselI(0, 2 * nu) - 2 * logScaledBesselI(0, nu)) / TWO_PI;
  return (spread * spread * roughness) / 16 + kernelSquare / n;
}

/** π times the share of MISE from one harmonic, with kernel moment ρ and true squared moment p. */
export function harmonicMise(rho: number, p: number, n: number): number {
  return (1 - rho) ** 2 * p + (rho * rho * (1 - p)) / n;
}

/**
 * ISE, MISE and AMISE against a known law, exactly, from Fourier series. Equation numbers are those
 * of Oliveira (2013).
 *
 * @example
 * const errors = densityErrorCriteria(vonMises({ mu: 0, kappa: 2 }));
 * errors.ise(fit.distribution) / errors.mise(errors.optimalBandwidth(fit.n).value, fit.n);
 */
export function densityErrorCriteria(truth: CircularDistribution): DensityErrorCriteria {
  const { cos, sin } = significantMoments(truth);
  const power = cos.map((c, k) => c * c + sin[k] * sin[k]);
  const roughness = power.reduce((total, p, k) => total + k ** 4 * p, 0) / Math.PI;
  /** The harmonics that an estimate leaves out are pure error. */
  const powerBeyond = (order: number) => power.subarray(order + 1).reduce((a, b) => a + b, 0);
  const check = (nu: number, n: number) => {
    checkNumber("nu", nu, BANDWIDTH_LIMITS.nu);
    checkNumber("n", n, { min: 1 });
  };

  function mise(nu: number, n: number): number {
    check(nu, n);
    const order = besselRatioCutoff(nu);
    const ratios = besselRatios(nu, order);
    let total = powerBeyond(order);
    for (let k = 1; k <= order; k++) total += harmonicMise(ratios[k], power.at(k) ?? 0, n);
    return total / Math.PI;
  }

  return {
    roughness,
    mise,
    amise: (nu, n) => (check(nu, n), asymptoticMise(nu, n, roughness)),
    ise(estimate) {
      const fitted = significantMoments(estimate);
      let total = powerBeyond(fitted.cos.length - 1);
      for (let k = 1; k < fitted.cos.length; k++) {
        total += (fitted.cos[k] - (cos.at(k) ?? 0)) ** 2 + (fitted.sin[k] - (sin.at(k) ?? 0)) ** 2;
      }
      return total / Math.PI;
    },
    optimalBandwidth(n) {
      // The asymptotic optimum is (2√π n R)^(2/5); the exact one lies well under ten times that.
      const upper = Math.min(MAX_CONCENTRATION, 100 + 10 * (4 * n * roughness) ** 0.4);
      const criterion = (nu: number) => mise(nu, n);
      return searchBandwidth(
        { parameter: "nu", method: "exact MISE", criterion, range: [0, upper] },
        {},
      );
    },
  };
}
