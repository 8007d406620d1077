import { linearSpace } from "@gyrestat/core";
import { multivariateNormalMixture, type MultivariateNormalMixture } from "@gyrestat/distributions";

const symmetric = (a: number, b: number, c: number) => [
  [a, b],
  [b, c],
];

/** Figure 3.9: three equal masses on a circle. */
export const THREE_PLANETS: MultivariateNormalMixture = multivariateNormalMixture(
  [1, 2, 3].map((k) => ({
    mean: [Math.cos, Math.sin].map((part) => 2 * part((2 * Math.PI * k) / 3 + 0.5)),
    covariance: symmetric(0.5, 0, 0.5),
  })),
);

/** Figure 3.10: two components whose means are not the modes. */
export const TWO_HILLS: MultivariateNormalMixture = multivariateNormalMixture([
  { weight: 0.45, mean: [1, 1], covariance: symmetric(1, -0.75, 3) },
  { weight: 0.55, mean: [-1.5, -1.5], covariance: symmetric(2, 0.75, 3) },
]);

/** Section 3.5.2: the population behind the first example of mean shift. */
export const THREE_HILLS: MultivariateNormalMixture = multivariateNormalMixture([
  { weight: 3, mean: [-1, 0], covariance: symmetric(9 / 25, 6.3 / 25, 0.49) },
  { weight: 3, mean: [1, 2 / Math.sqrt(3)], covariance: symmetric(9 / 25, 0, 0.49) },
  { weight: 1, mean: [1, -2 / Math.sqrt(3)], covariance: symmetric(9 / 25, 0, 0.49) },
]);

/** The nodes of an even grid in the plane, as rows. */
export function startGrid(
  count: number,
  xLimits: readonly number[],
  yLimits: readonly number[] = xLimits,
): number[][] {
  const [xs, ys] = [xLimits, yLimits].map(([from, to]) => [...linearSpace(from, to, count)]);
  return ys.flatMap((y) => xs.map((x) => [x, y]));
}
