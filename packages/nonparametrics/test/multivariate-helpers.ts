import { multivariateNormalMixture } from "@gyrestat/distributions";
import { expectClose } from "./helpers.ts";

/** Two correlated normal clusters in p dimensions. */
export const clusters = (p) =>
  multivariateNormalMixture(
    [2, -2].map((centre) => ({
      mean: new Array(p).fill(centre),
      covariance: Array.from({ length: p }, (_, i) =>
        Array.from({ length: p }, (_, j) => (-0.4) ** Math.abs(i - j)),
      ),
    })),
  );

export const square = (rows) => ({
  rows: rows.length,
  columns: rows.length,
  values: Float64Array.from(rows.flat()),
});

/** Relative to the greatest of the expected values. */
export function expectNear(actual, expected, tolerance) {
  expectClose(actual, expected, tolerance * Math.max(...Array.from(expected, Math.abs)));
}
