import { inverseBesselRatio, logScaledBesselI, type Sample } from "@gyrestat/core";
import { meanResultant } from "@gyrestat/core/internal";
import { MAX_CONCENTRATION } from "./bandwidth.ts";

/** Taylor's (2008) rule for a von Mises reference, as printed in Oliveira (2013), eq. 2.7. */
export function vonMisesRule(kappa: number, n: number): number {
  if (kappa === Infinity) return Infinity;
  const bessel = Math.exp(logScaledBesselI(2, 2 * kappa) - 2 * logScaledBesselI(0, kappa));
  return ((3 * n * kappa * kappa * bessel) / (4 * Math.sqrt(Math.PI))) ** 0.4;
}

/** The rule at the maximum-likelihood concentration; Infinity for a constant sample. */
export function ruleOfThumb(sample: Sample): number {
  const { length, variance } = meanResultant(sample);
  return vonMisesRule(inverseBesselRatio(length, variance), sample.n);
}

/**
 * Where to look for ν by default. Optimal values grow as n^(2/5) and with the concentration of the
 * sample, so a fixed cap would oversmooth large or tight samples.
 */
export function concentrationRange(sample: Sample): [number, number] {
  const upper = Math.max(1000, 60 * sample.n ** 0.4, 20 * ruleOfThumb(sample));
  return [0, Math.min(MAX_CONCENTRATION, Math.ceil(upper))];
}
