import { TWO_PI } from "../angles/wrap.ts";
import { fftPlan } from "./fft.ts";
import { type Harmonics, unitVectors, zeroHarmonics } from "./series.ts";
import { chooseTaylorGrid, type TaylorGrid } from "./taylor-grid.ts";

/** The sums for one vector of weights; absent weights are all 1. */
export type TrigonometricSummer = (weights?: Float64Array) => Harmonics;

function recurrenceSummer(radians: Float64Array, order: number): TrigonometricSummer {
  const { x, y } = unitVectors(radians);
  const count = radians.length;
  return (weights) => {
    const { cos, sin } = zeroHarmonics(order);
    const weightAt = (i: number) => (i >= count ? 0 : weights ? weights[i] : 1);
    // Two angles at a time hide the latency of the rotation; resamples leave many weights at 0.
    for (let i = 0; i < count; i++) {
      let c1 = weightAt(i);
      if (c1 === 0) continue;
      const x1 = x[i];
      const y1 = y[i];
      do i++;
      while (i < count && weightAt(i) === 0);
      let c2 = weightAt(i);
      const x2 = i < count ? x[i] : 0;
      const y2 = i < count ? y[i] : 0;
      for (let k = 0, s1 = 0, s2 = 0; k <= order; k++) {
        cos[k] += c1 + c2;
        sin[k] += s1 + s2;
        const next1 = c1 * x1 - s1 * y1;
        const next2 = c2 * x2 - s2 * y2;
        s1 = s1 * x1 + c1 * y1;
        s2 = s2 * x2 + c2 * y2;
        c1 = next1;
        c2 = next2;
      }
    }
    return { cos, sin };
  };
}

function taylorSummer(radians: Float64Array, order: number, grid: TaylorGrid): TrigonometricSummer {
  const { size, terms } = grid;
  const transform = fftPlan(size);
  const spacing = TWO_PI / size;
  return (weights) => {
    const powerSums = new Float64Array(size * terms);
    for (let i = 0; i < radians.length; i++) {
      const node = Math.floor(radians[i] / spacing + 0.5);
      const offset = radians[i] - node * spacing;
      let power = weights ? weights[i] : 1;
      for (let at = (node & (size - 1)) * terms, end = at + terms; at < end; at++) {
        powerSums[at] += power;
        power *= offset;
      }
    }
    const { cos, sin } = zeroHarmonics(order);
    const re = new Float64Array(size);
    const im = new Float64Array(size);
    // Horner's rule in ik: sum = F₀ + ik (F₁ + ik/2 (F₂ + ...)), with Fₚ the transform of power p.
    for (let p = terms - 1; p >= 0; p--) {
      for (let node = 0; node < size; node++) re[node] = powerSums[node * terms + p];
      transform(im.fill(0), re);
      for (let k = 0; k <= order; k++) {
        const real = re[k] - (sin[k] * k) / (p + 1);
        sin[k] = im[k] + (cos[k] * k) / (p + 1);
        cos[k] = real;
      }
    }
    return { cos, sin };
  };
}

/** Prepares {@link trigonometricSums} for many weight vectors on the same angles. */
export function trigonometricSummer(radians: Float64Array, order: number): TrigonometricSummer {
  const grid = chooseTaylorGrid(radians.length, order);
  return grid ? taylorSummer(radians, order, grid) : recurrenceSummer(radians, order);
}

/**
 * Σᵢ wᵢ cos kθᵢ and Σᵢ wᵢ sin kθᵢ for k = 0, ..., order: all that a circular smoother needs to know
 * of its sample. Small problems use the rotation recurrence, O(n order); large ones a non-uniform
 * FFT, O(n + order log order). Either way entry k is within about (k + 10) 1e-15 Σ|wᵢ|.
 */
export function trigonometricSums(
  radians: Float64Array,
  order: number,
  weights?: Float64Array,
): Harmonics {
  return trigonometricSummer(radians, order)(weights);
}
