import { normalPdf } from "./normal.ts";

/** The probabilists' Hermite polynomial, by Heₖ₊₁ = x Heₖ - k Heₖ₋₁. */
export function hermite(order: number, x: number): number {
  let previous = 0;
  let current = 1;
  for (let k = 0; k < order; k++) {
    const next = x * current - k * previous;
    previous = current;
    current = next;
  }
  return current;
}

/** Its coefficients, constant term first. */
export function hermiteCoefficients(order: number): Float64Array {
  const coefficients = new Float64Array(order + 1);
  for (let power = order, value = 1; power >= 0; power -= 2) {
    coefficients[power] = value;
    value *= (-power * (power - 1)) / (order - power + 2);
  }
  return coefficients;
}

/** A derivative of the standard normal density, φ⁽ʳ⁾ = (-1)ʳ Heᵣ φ. */
export function normalDerivative(order: number, x: number): number {
  const density = normalPdf(x);
  return density && (order % 2 === 0 ? density : -density) * hermite(order, x);
}
