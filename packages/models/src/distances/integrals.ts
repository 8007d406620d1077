import {
  besselRatioComplement,
  GyrestatError,
  integrate,
  logScaledBesselI,
  TWO_PI,
  wrap,
} from "@gyrestat/core";
import { formatNumber, versine } from "@gyrestat/core/internal";
import type { Part, PreparedLaw } from "./law.ts";

/** Beyond this size an even grid costs more than adaptive quadrature. */
const LARGEST_GRID = 4096;
/** Quadrature aims at 1e-12, and is refused if its own estimate of the error exceeds this. */
const LARGEST_ERROR = 1e-7;

/** ∫ h(ln f, ln g) round the circle, by adaptive quadrature. */
function quadrature(f: PreparedLaw, g: PreparedLaw, h: (a: number, b: number) => number): number {
  const breakpoints = [...f.landmarks(), ...g.landmarks()].map((theta) => wrap(theta));
  const integrand = (theta: number) => h(f.logPdf(theta), g.logPdf(theta));
  const { value, error } = integrate(integrand, { lower: 0, upper: TWO_PI, breakpoints });
  if (value === Infinity || error <= LARGEST_ERROR * (1 + Math.abs(value))) return value;
  throw new GyrestatError(
    "invalid-argument",
    `The laws are too sharp or rough to integrate: the result is ${formatNumber(value)} ± ${formatNumber(error)}.`,
  );
}

/** Eq. 3.2 in scaled Bessel functions, with κ - κ₁ - κ₂ rearranged so that nothing cancels. */
function vonMisesProduct(a: Part, b: Part): number {
  const halfGap = (a.mu - b.mu) / 2;
  const root = 2 * Math.sqrt(a.kappa) * Math.sqrt(b.kappa);
  const kappa = Math.hypot(a.kappa - b.kappa, root * Math.cos(halfGap));
  const loss = root && (root * Math.sin(halfGap)) ** 2 / (kappa + a.kappa + b.kappa);
  return Math.exp(logScaledBesselI(0, kappa) - a.logScale - b.logScale - loss) / TWO_PI;
}

function vonMisesDivergence(a: Part, b: Part): number {
  const complement = besselRatioComplement(a.kappa);
  const turn = b.kappa * (1 - complement) * versine(a.mu - b.mu);
  return b.logScale - a.logScale + (b.kappa - a.kappa) * complement + turn;
}

/** ∫ f g. */
export function product(f: PreparedLaw, g: PreparedLaw): number {
  if (!f.parts || !g.parts) return quadrature(f, g, (a, b) => Math.exp(a + b));
  let total = 0;
  for (const a of f.parts)
    for (const b of g.parts) total += a.weight * b.weight * vonMisesProduct(a, b);
  return total;
}

/** ∫ (f - g)². `square` gives a law's product with itself, which a caller may have kept. */
export function squaredDifference(
  f: PreparedLaw,
  g: PreparedLaw,
  square: (law: PreparedLaw) => number = (law) => product(law, law),
): number {
  if (!f.parts || !g.parts) return quadrature(f, g, (a, b) => (Math.exp(a) - Math.exp(b)) ** 2);
  return Math.max(0, square(f) + square(g) - 2 * product(f, g));
}

/** f ln(f / g) from the logs. It is infinite where only g vanishes, however small f is. */
const surprise = (a: number, b: number) =>
  a === -Infinity ? 0 : b === -Infinity ? Infinity : Math.exp(a) * (a - b);

/** ∫ f ln(f / g). */
export function divergence(f: PreparedLaw, g: PreparedLaw): number {
  const size = Math.max(f.gridSize, g.gridSize);
  let total = 0;
  if (f.parts?.length === 1 && g.parts?.length === 1) {
    total = vonMisesDivergence(f.parts[0], g.parts[0]);
  } else if (size > LARGEST_GRID) {
    total = quadrature(f, g, surprise);
  } else {
    const { densities, logs } = f.tabulate(size);
    const others = g.tabulate(size).logs;
    for (let i = 0; i < size; i++) total += densities[i] * (logs[i] - others[i]);
    total *= TWO_PI / size;
  }
  return Math.max(0, total);
}
