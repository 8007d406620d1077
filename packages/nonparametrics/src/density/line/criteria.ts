import { normalDerivative } from "@gyrestat/core/internal";
import { normalFunctional, type Reference } from "./functionals.ts";
import { likelihoodCriterion } from "./likelihood-cv.ts";

/** A function of the bandwidth h of the normal kernel, to be minimised. */
export type Criterion = (h: number) => number;

/** R(φ). */
const ROUGHNESS = normalFunctional(0);

/** The mean of φ⁽ʳ⁾((Xᵢ - Xⱼ) / g) over the pairs with i ≠ j. */
function offDiagonal({ sample, pairs }: Reference, order: number, g: number): number {
  return (sample.size * pairs().mean(order, g) - normalDerivative(order, 0)) / (sample.size - 1);
}

/** ∫ f̂² at bandwidth g / √2. */
const square = ({ pairs }: Reference, g: number) => pairs().functional(0, g);

/** ∫ (K_h * f̂_g - f̂_g)², given the mean over pairs of a normal density of any deviation. */
function squaredBias(mean: (deviation: number) => number, h: number, g: number): number {
  const pilot = Math.SQRT2 * g;
  return mean(Math.hypot(h, h, pilot)) - 2 * mean(Math.hypot(h, pilot)) + mean(pilot);
}

/** García-Portugués (2023), eq. 2.30. */
export function leastSquares(data: Reference): Criterion {
  return (h) => square(data, Math.SQRT2 * h) - (2 * offDiagonal(data, 0, h)) / h;
}

/** The AMISE with the curvature of eq. 2.31, which leaves out the pairs i = j and divides by n². */
export function biased(data: Reference): Criterion {
  const n = data.sample.size;
  return (h) => {
    const curvature = ((1 - 1 / n) * offDiagonal(data, 4, Math.SQRT2 * h)) / Math.SQRT2 ** 5;
    return (curvature / 4 + ROUGHNESS / n) / h;
  };
}

/** Molanes López (2007), eq. 1.17. */
export function likelihood({ sample, pairs }: Reference): Criterion {
  return likelihoodCriterion(sample, pairs().computation);
}

/** Hall, Marron and Park's (1992) criterion with pilot g; Molanes López (2007), eq. 1.19. */
export function smoothed(data: Reference, g: number): Criterion {
  const mean = (deviation: number) => offDiagonal(data, 0, deviation) / deviation;
  return (h) => ROUGHNESS / (data.sample.size * h) + squaredBias(mean, h, g);
}

/** The exact MISE when sampling from the estimate with bandwidth g, which needs no resampling. */
export function bootstrap(data: Reference, g: number): Criterion {
  const mean = (deviation: number) => square(data, deviation);
  return (h) =>
    (ROUGHNESS / h - mean(Math.hypot(h, h, g, g))) / data.sample.size + squaredBias(mean, h, g);
}

/** Taylor's (1989) form of it, with g = h and the leading term of the variance alone. */
export function taylor(data: Reference): Criterion {
  const mean = (deviation: number) => square(data, deviation);
  return (h) => ROUGHNESS / (data.sample.size * h) + squaredBias(mean, h, h);
}
