import { randomStream } from "@gyrestat/core";
import { expect, test } from "vitest";
import { crossingPower, oneSamplePower, shiftPower, welchPValue } from "../src/tests/index.ts";

test("Welch's p-value is that of R's t.test", () => {
  const p = welchPValue(Float64Array.of(2, 4, 9, 7), Float64Array.of(1, 2, 3));
  expect(p).toBeCloseTo(0.0532529136666, 10);
});

test("each power study finds a plain departure", () => {
  const run = (study, cell) => study.prepare(cell)(randomStream(1), 0);
  const pValues = [
    ...Object.values(run(oneSamplePower, { n: 100, mu: 1 })),
    ...Object.values(run(shiftPower, { scenario: "normal", delta: 3, n: 200 })),
    run(crossingPower, { n: 10_000 }),
  ];
  expect(pValues).toHaveLength(7);
  expect(Math.max(...pValues)).toBeLessThan(0.001);
});
