import { checkCount, checkNumber } from "../input/check.ts";
import { logScaledBesselI } from "./bessel.ts";

/** From here Hankel's expansions of I₀ and I₁ reach full precision before they diverge. */
const HANKEL_FROM = 22;
/** From here the backward recurrence would start more than 60,000 orders out. */
const RECURRENCE_UP_TO = 1e8;
/** Under this 1 - A, three terms of the inverted Hankel expansion are exact to rounding. */
const TINY_COMPLEMENT = 1e-5;
const NEGLIGIBLE = 1e-17;
/** Newton's method is quadratic, so a step this small leaves an error at rounding level. */
const NEWTON_TOLERANCE = 1e-8;
const MAX_NEWTON_STEPS = 30;

function seriesRatio(kappa: number): number {
  const quarterSquare = (kappa * kappa) / 4;
  let i0 = 1;
  let i1 = 1;
  for (let k = 1, term = 1; term > NEGLIGIBLE * i0; k++) {
    i0 += term *= quarterSquare / (k * k);
    i1 += term / (k + 1);
  }
  return ((kappa / 2) * i1) / i0;
}

/** (I₀ - I₁) / I₀, subtracting term by term: the terms differ in sign, so nothing cancels. */
function hankelComplement(kappa: number): number {
  let i0 = 1;
  let difference = 0;
  for (let k = 1, term0 = 1, term1 = 1; term0 > NEGLIGIBLE * difference; k++) {
    const odd = (2 * k - 1) ** 2;
    term0 *= odd / (8 * k * kappa);
    term1 *= (odd - 4) / (8 * k * kappa);
    i0 += term0;
    difference += term0 - term1;
    if (k > 2 * kappa) break;
  }
  return difference / i0;
}

/** A(κ) = I₁(κ) / I₀(κ), the mean resultant length of a von Mises law. */
export function besselRatio(kappa: number): number {
  checkNumber("kappa", kappa, { min: 0 });
  return kappa < HANKEL_FROM ? seriesRatio(kappa) : 1 - hankelComplement(kappa);
}

/** 1 - A(κ), with its full relative precision for large κ. */
export function besselRatioComplement(kappa: number): number {
  checkNumber("kappa", kappa, { min: 0 });
  return kappa < HANKEL_FROM ? 1 - seriesRatio(kappa) : hankelComplement(kappa);
}

/** A′(κ) = 1 - A² - A/κ, the Fisher information for κ in one von Mises observation. */
export function besselRatioDerivative(kappa: number): number {
  if (kappa === 0) return 0.5;
  const complement = besselRatioComplement(kappa);
  if (complement < TINY_COMPLEMENT) return (0.5 + (0.25 + 0.375 / kappa) / kappa) / kappa ** 2;
  return complement * (2 - complement) - besselRatio(kappa) / kappa;
}

/**
 * The κ at which A(κ) = r, to full precision; Infinity at r = 1. Pass `complement`, which is
 * 1 - r, when you know it to more digits than r can carry.
 *
 * @example
 * inverseBesselRatio(0.7); // 2.0136278068885...
 */
export function inverseBesselRatio(r: number, complement: number = 1 - r): number {
  checkNumber("r", r, { min: 0, max: 1 });
  if (r === 0) return 0;
  if (complement < TINY_COMPLEMENT) return 0.5 / complement + 0.25 + 0.375 * complement;
  let kappa = (r * (2 - r * r)) / (complement * (1 + r));
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const near = kappa < HANKEL_FROM;
    const ratio = near ? seriesRatio(kappa) : NaN;
    const rest = near ? 1 - ratio : hankelComplement(kappa);
    const slope = rest * (2 - rest) - (near ? ratio : 1 - rest) / kappa;
    const change = (near ? r - ratio : rest - complement) / slope;
    kappa += change;
    if (Math.abs(change) <= NEWTON_TOLERANCE * kappa) break;
  }
  return kappa;
}

/**
 * Iₖ(κ) / I₀(κ) for k = 0, ..., order: the trigonometric moments of a von Mises law about its
 * mean. Backward recurrence, O(order + √κ).
 */
export function besselRatios(kappa: number, order: number): Float64Array {
  checkNumber("kappa", kappa, { min: 0 });
  const ratios = new Float64Array(checkCount("order", order, 0) + 1);
  if (kappa > RECURRENCE_UP_TO) {
    const logI0 = logScaledBesselI(0, kappa);
    return ratios.map((_, k) => Math.exp(logScaledBesselI(k, kappa) - logI0));
  }
  // The error of the starting value shrinks by exp(-(start² - order²) / κ) on the way down.
  const start = Math.ceil(Math.sqrt(order * order + 40 * kappa)) + 10;
  let step = 0;
  for (let k = start; k >= 1; k--) {
    step = kappa / (2 * k + kappa * step);
    if (k <= order) ratios[k] = step;
  }
  ratios[0] = 1;
  for (let k = 1; k <= order; k++) ratios[k] *= ratios[k - 1];
  return ratios;
}

/** The order beyond which Iₖ(κ) / I₀(κ) is under 1e-16, so that a series in it may stop. */
export function besselRatioCutoff(kappa: number): number {
  return Math.ceil(8.6 * Math.sqrt(kappa)) + 10;
}
