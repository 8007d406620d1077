/** The polynomial with these coefficients, constant term first, by Horner's rule. */
export function polynomialValue(coefficients: ArrayLike<number>, x: number): number {
  let value = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) value = value * x + coefficients[k];
  return value;
}
