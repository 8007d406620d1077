import { expect, it } from "vitest";
import { matrixRows, randomStream } from "../src/index.ts";
import { cholesky, choleskyInverse, choleskySolve, matrixOf } from "../src/internal.ts";

it("solves and inverts a positive definite matrix", () => {
  const random = randomStream(1);
  const b = matrixRows(matrixOf(7, 5, () => random.normal()));
  const a = matrixOf(5, 5, (i, j) => b.reduce((total, row) => total + row[i] * row[j], 0));
  const factor = cholesky(a);
  const inverse = matrixRows(choleskyInverse(factor));
  const x = choleskySolve(factor, [1, 2, 3, 4, 5]);
  matrixRows(a).forEach((row, i) => {
    const times = (vector) => row.reduce((total, entry, k) => total + entry * vector[k], 0);
    expect(times(x)).toBeCloseTo(i + 1, 10);
    inverse.forEach((column, j) => expect(times(column)).toBeCloseTo(+(i === j), 10));
  });
});

it("has no factor for a singular, indefinite or undefined matrix", () => {
  for (const corner of [4, 3, NaN]) {
    expect(cholesky({ rows: 2, columns: 2, values: Float64Array.of(1, 2, 2, corner) })).toBeNull();
  }
});
