import { gridEvaluator, integrate, randomStream, TWO_PI } from "@gyrestat/core";
import { vonMises } from "@gyrestat/distributions";
import { readReproduction } from "@gyrestat/reproduction";
import { expect, it } from "vitest";
import { DESIGNS, densityMaps, MODELS, smoothedSeries, TRENDS } from "../src/index.ts";

it.each(Object.entries(MODELS))("%s is a density with the moments of its samples", (_, law) => {
  expect(integrate(law.pdf, { lower: 0, upper: TWO_PI }).value).toBeCloseTo(1, 10);
  const draws = law.sample(10_000, { seed: 1 });
  for (const k of [1, 2, 3, 4, 5]) {
    const mean = draws.reduce((total, theta) => total + Math.cos(k * theta), 0) / draws.length;
    expect(Math.abs(mean - law.moments(k).cos[k])).toBeLessThan(0.04);
  }
});

it("the smoothed density is the convolution with the kernel", () => {
  const kernel = vonMises({ mu: 0, kappa: 7 });
  const [[atZero]] = gridEvaluator(1).evaluate(smoothedSeries(MODELS.M20, 7));
  expect(atZero).toBeCloseTo(
    integrate((t) => kernel.pdf(t) * MODELS.M20.pdf(t), { lower: 0, upper: TWO_PI }).value,
    10,
  );
});

it("the trends meet themselves, and design 2 is symmetric about π", () => {
  for (const trend of Object.values(TRENDS)) expect(trend(TWO_PI)).toBeCloseTo(trend(0), 12);
  expect(DESIGNS["design-2"](5)[2]).toBeCloseTo(Math.PI, 12);
});

it("a map replicate reports every ring", () => {
  const outcome = densityMaps.prepare({ model: "M2", n: 250, interval: "pointwise-normal" })(
    randomStream(1),
    0,
  );
  expect([outcome.modes.at(-1), outcome.covered.length, outcome.hits[0].length]).toEqual([
    1, 10, 25,
  ]);
});

it("each column of counts, with its misprints mended, sums to the 1,000 samples", () => {
  const totals = new Map();
  for (const { id, expected, differs } of readReproduction(".").claims.filter(({ id }) =>
    /^table-[13]/.test(id),
  )) {
    const column = id.replace(/\d-(modes|components)/, "");
    totals.set(
      column,
      (totals.get(column) ?? 0) +
        (differs?.reason.includes("misprint") ? differs.expected : expected),
    );
  }
  expect([...totals].filter(([, total]) => total !== 1000)).toEqual([]);
  expect(totals.size).toBe(110);
});
