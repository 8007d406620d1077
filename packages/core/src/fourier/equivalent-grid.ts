import { gridEvaluator } from "./evaluate-series.ts";
import { trigonometricSums } from "./trigonometric-sums.ts";

/** Angles with weights, which may be negative. */
export interface WeightedAngles {
  readonly radians: Float64Array;
  readonly weights: Float64Array;
}

/**
 * An even grid, weighted so that it has the sample's trigonometric sums below order size / 2. Summing
 * a smooth function over it then stands for summing over the sample: if the function is analytic
 * within a distance d of the real axis, the error is of the order of exp(-d size / 2).
 */
export function equivalentGrid({ radians, weights }: WeightedAngles, size: number): WeightedAngles {
  const { cos, sin } = trigonometricSums(radians, (size - 1) >> 1, weights);
  const scale = (value: number, k: number) => ((k === 0 ? 1 : 2) * value) / size;
  const grid = gridEvaluator(size);
  return {
    radians: grid.radians,
    weights: grid.evaluate({ cos: cos.map(scale), sin: sin.map(scale) })[0],
  };
}
