import { expect, it } from "vitest";
import { angles, anglesIn, groupedAngles, TWO_PI } from "../src/index.ts";

const midpoints = (counts, options) => [...anglesIn(groupedAngles(counts, options).midpoints)];
const near = (values) => values.map((value) => expect.closeTo(value, 10));

it("places equal, centred and unequal classes", () => {
  expect(midpoints([1, 2, 3], { unit: "hours" })).toEqual(near([4, 12, 20]));
  expect(midpoints([1, 2, 3], { unit: "degrees", axial: true, centred: true })).toEqual(
    near([0, 60, 120]),
  );
  for (const breaks of [
    [350, 20, 180],
    [350, 20, 180, 350],
    [-10, 20, 180, 350],
  ]) {
    expect(midpoints([1, 2, 3], { unit: "degrees", breaks })).toEqual(near([5, 100, 265]));
  }
});

it("closes the circle on a rounded last limit, and on nothing else", () => {
  expect(groupedAngles([1, 2], { breaks: [0, 3, 6.28319] }).limits[2]).toBe(TWO_PI);
  expect(() => groupedAngles([1, 2], { breaks: [0, 3, 6] })).toThrow(/a full turn is/);
  expect(() => groupedAngles([1, 2, 3], { unit: "degrees", breaks: [0, 200, 100] })).toThrow(
    /breaks\[2\]/,
  );
  expect(() => groupedAngles([1, 2], { breaks: [0] })).toThrow(/2 or 3 breaks/);
  expect(() => groupedAngles([1, 2, 3, 4], { breaks: [0, 90, 180, 270] })).toThrow(
    /Give their unit/,
  );
  expect(() => groupedAngles([1, -2])).toThrow(/counts\[1\]/);
  expect(() => angles(groupedAngles([1, 2]))).toThrow(/midpoints/);
});
