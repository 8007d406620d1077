import { expect, it } from "vitest";
import { matrixRows, randomStream } from "../src/index.ts";
import * as internal from "../src/internal.ts";

const { matrixOf, multiply, readCovariance, readPoints, readTargets, transpose } = internal;
const rows = [
  [1, 2],
  [3, 4],
  [5, 7],
];
const named = { a: [1, 3, 5], b: [2, 4, 7] };

it.each([
  ["rows", rows],
  ["named columns", named],
  ["a matrix", { rows: 3, columns: 2, values: rows.flat() }],
  ["a table", { names: ["a", "b"], column: (name) => named[name] }],
  ["a frame", { columns: ["a", "b"], values: rows }],
])("reads points from %s", (_, input) => {
  expect(matrixRows(readPoints("data", input).points)).toEqual(rows);
});

it("names a bad entry, or drops and counts a missing one", () => {
  const gap = { a: [1, NaN, 5], b: named.b };
  expect(() => readPoints("data", gap)).toThrow("data.a[1] is missing");
  expect(readPoints("data", gap, { missing: "drop" })).toMatchObject({ n: 2, missing: 1 });
  expect(() => readPoints("data", [[1, 2], [3]])).toThrow("data[1] has 1 entries");
  expect(() => readPoints("data", { a: [1], b: [1, 2] })).toThrow("data.b has 2");
  expect(() => internal.readValues("x", [1, 2], { weights: [1, -1] })).toThrow("negative");
  expect(internal.readValues("x", [1, 2, 3], { weights: [2, 0, 3] }).n).toBe(5);
});

it("matches targets by name, and takes a flat array for one point", () => {
  const read = (input) => matrixRows(readTargets("at", input, ["a", "b"]));
  expect(read({ b: named.b, label: ["x", "y", "z"], a: named.a })).toEqual(rows);
  expect(read([1, 2])).toEqual([[1, 2]]);
  expect(() => read([1, 2, 3])).toThrow("2 coordinates");
});

it("refuses a covariance that is lopsided or singular", () => {
  const read = (values) => () => readCovariance("H", { rows: 2, columns: 2, values }, 2);
  expect(read([1, 0.5, 0.4, 1])).toThrow("symmetric");
  expect(read([1, 1, 1, 1])).toThrow("positive definite");
});

it("decomposes a symmetric matrix, and spheres a covariance of very unequal scales", () => {
  const random = randomStream(1);
  const columns = [1e-5, 1, 30, 1e6].map((scale) =>
    Array.from({ length: 9 }, () => scale * random.normal()),
  );
  const covariance = internal.covarianceOf(columns);
  const sphering = internal.symmetricPower(covariance, -0.5);
  const whitening = internal.lowerInverse(internal.cholesky(covariance));
  for (const root of [sphering, whitening]) {
    multiply(multiply(root, covariance), transpose(root)).values.forEach((value, at) => {
      expect(value).toBeCloseTo(Number(at % 5 === 0), 9);
    });
  }
  const { values } = internal.symmetricEigen(matrixOf(3, 3, (i, j) => Number(i !== j)));
  [2, -1, -1].forEach((value, k) => expect(values[k]).toBeCloseTo(value, 14));
});

it("shares ranks among ties", () => {
  const { ranks, ties } = internal.midRanks([5, 1, 5, 2, 5, 1]);
  expect([[...ranks], ties]).toEqual([
    [5, 1.5, 5, 3, 5, 1.5],
    [2, 3],
  ]);
});

it("refuses to match targets by position against their names", () => {
  expect(() => readTargets("at", { height: [1], wieght: [2] }, ["weight", "height"])).toThrow(
    /no column weight/,
  );
});
