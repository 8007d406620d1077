/**
 * A pair of coefficients for each harmonic k = 0, 1, 2, .... As a series it is the function
 * Σ cos[k] cos kθ + sin[k] sin kθ; as moments or sums, entry k belongs to cos kθ and sin kθ.
 */
export interface Harmonics {
  readonly cos: Float64Array;
  readonly sin: Float64Array;
}

/** Harmonics 0, ..., order, all zero. */
export function zeroHarmonics(order: number): Harmonics {
  return { cos: new Float64Array(order + 1), sin: new Float64Array(order + 1) };
}

/** The series of the derivative. */
export function differentiateSeries({ cos, sin }: Harmonics): Harmonics {
  const derivative = zeroHarmonics(cos.length - 1);
  for (let k = 1; k < cos.length; k++) {
    derivative.cos[k] = k * sin[k];
    derivative.sin[k] = -k * cos[k];
  }
  return derivative;
}

/** Cosines and sines of fixed angles, padded with zeros to an even length for unrolled loops. */
export function unitVectors(radians: Float64Array): { x: Float64Array; y: Float64Array } {
  const x = new Float64Array(radians.length + (radians.length & 1));
  const y = new Float64Array(x.length);
  for (let i = 0; i < radians.length; i++) {
    x[i] = Math.cos(radians[i]);
    y[i] = Math.sin(radians[i]);
  }
  return { x, y };
}
