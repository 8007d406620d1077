import { randomStream } from "@gyrestat/core";
import { expect } from "vitest";

export const gap = (a, b) => Math.hypot(...Array.from(a, (x: number, k) => x - b[k]));

/** `size` points round each centre. */
export function blobs(centres, size, spread = 1, seed = 1) {
  const random = randomStream(seed);
  return centres.flatMap((centre) =>
    Array.from({ length: size }, () => centre.map((x) => x + spread * random.normal())),
  );
}

export function expectNear(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  const gaps = expected.map((row, i) => gap(row, actual[i]));
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}
