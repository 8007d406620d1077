import gammaln from "@stdlib/math-base-special-gammaln";
import { TWO_PI } from "../angles/wrap.ts";
import { checkNumber } from "../input/check.ts";

/** Debye's expansion is used from this value of √(order² + x²), and the power series below it. */
const DEBYE_FROM = 30;
/** Enough terms for a relative error under 1e-16 at `DEBYE_FROM`. */
const DEBYE_TERMS = 18;
const NEGLIGIBLE = 1e-17;

/** Row k holds Debye's Uₖ(p) / pᵏ as coefficients of p², by the recurrence DLMF 10.41.9. */
function debyePolynomials(): number[][] {
  const rows = [[1]];
  for (let k = 0; k < DEBYE_TERMS; k++) {
    const next = new Array<number>(k + 2).fill(0);
    rows[k].forEach((coefficient, j) => {
      const power = k + 2 * j;
      next[j] += coefficient * (power / 2 + 1 / (8 * (power + 1)));
      next[j + 1] -= coefficient * (power / 2 + 5 / (8 * (power + 3)));
    });
    rows.push(next);
  }
  return rows;
}

const DEBYE = /* @__PURE__ */ debyePolynomials();

/** ln(exp(-x) I(x)) by DLMF 10.41.3, arranged in powers of 1/radius so that order 0 works too. */
function logScaledDebye(order: number, x: number, radius: number): number {
  const pSquared = (order / radius) ** 2;
  let series = 0;
  for (let k = DEBYE_TERMS; k >= 1; k--) {
    let polynomial = 0;
    for (let j = order === 0 ? 0 : k; j >= 0; j--) polynomial = polynomial * pSquared + DEBYE[k][j];
    series = (series + polynomial) / radius;
  }
  const exponent = (order * order) / (radius + x) - order * Math.asinh(order / x);
  return exponent - 0.5 * Math.log(TWO_PI * radius) + Math.log1p(series);
}

/** ln I(x) by the power series, whose terms are all positive. */
function logSeries(order: number, x: number): number {
  const quarterSquare = (x * x) / 4;
  let tail = 0;
  for (let k = 1, term = 1; term > NEGLIGIBLE * tail; k++) {
    tail += term *= quarterSquare / (k * (k + order));
  }
  return (order === 0 ? 0 : order * Math.log(x / 2) - gammaln(order + 1)) + Math.log1p(tail);
}

/** ln I(x) - shift, where the shift is 0 or x, without ever adding and removing a large x. */
function shiftedLog(order: number, x: number, shift: number): number {
  checkNumber("order", order, { min: 0 });
  checkNumber("x", x, { min: 0 });
  const radius = Math.hypot(order, x);
  if (radius < DEBYE_FROM) return logSeries(order, x) - shift;
  return logScaledDebye(order, x, radius) + (x - shift);
}

/**
 * ln I(x), the logarithm of the modified Bessel function of the first kind, for any real order
 * from 0. Finite for every positive x. Relative error about 1e-14; constant cost.
 *
 * @example
 * logBesselI(0, 1e8); // 99999989.87...
 */
export function logBesselI(order: number, x: number): number {
  return shiftedLog(order, x, 0);
}

/** ln(exp(-x) I(x)): the log normaliser of densities that are written in terms of cos - 1. */
export function logScaledBesselI(order: number, x: number): number {
  return shiftedLog(order, x, x);
}

/** exp(-x) I(x), which stays in [0, 1] where I(x) overflows. Relative error under 1e-12. */
export function scaledBesselI(order: number, x: number): number {
  return Math.exp(logScaledBesselI(order, x));
}
