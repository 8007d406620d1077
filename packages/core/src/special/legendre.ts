import { integrate } from "../calculus/integrate.ts";
import { checkNumber } from "../input/check.ts";

/**
 * The Legendre function of the first kind P_ν(z), for any real degree and z ≥ 1, by Laplace's
 * integral (1/π) ∫₀^π (z + √(z² - 1) cos t)^ν dt. It normalises the Jones-Pewsey density.
 *
 * @example
 * legendreP(2, 3); // 13
 */
export function legendreP(degree: number, z: number): number {
  checkNumber("degree", degree);
  const growth = Math.acosh(checkNumber("z", z, { min: 1 }));
  // P is the same at degrees ν and -1 - ν, and the larger has the tamer integrand.
  const power = Math.max(degree, -1 - degree);
  const floor = Math.exp(-2 * growth);
  // With t measured from π, the base is least at 0, where doubles are densest.
  const integrand = (t: number) => (Math.sin(t / 2) ** 2 + floor * Math.cos(t / 2) ** 2) ** power;
  const range = { lower: 0, upper: Math.PI, absoluteTolerance: 0, maxIntervals: 2000 };
  return (Math.exp(power * growth) * integrate(integrand, range).value) / Math.PI;
}
