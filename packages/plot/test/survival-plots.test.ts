import { parseResult } from "@gyrestat/core";
import {
  censoredCdf,
  censoredDensity,
  censoredRelativeDensity,
  nelsonAalen,
  productLimit,
  relativeHazard,
  relativeLikelihood,
  sequentialDensityBand,
  survivalSample,
} from "@gyrestat/nonparametrics";
import { expect, it } from "vitest";
import { followUpPlot, plot, survivalPlot } from "../src/index.ts";

const small = { entry: [1, 1, 1, 1], exit: [2, 3, 4, 6], event: [1, 0, 1, 0] };
const sample = (n, step) => {
  const exit = Array.from({ length: n }, (_, i) => 1 + step * i);
  return { exit, event: exit.map((_, i) => i % 4 > 0) };
};

it("draws survival as steps from the first entry to the last exit, with ticks on the curve", () => {
  const [band, line, ticks] = plot(productLimit(small)).data;
  expect(band.fill).toBe("toself");
  expect([line.x, line.y]).toEqual([
    [1, 2, 2, 4, 4, 6],
    [1, 1, 0.75, 0.75, 0.375, 0.375],
  ]);
  expect([ticks.x, ticks.y]).toEqual([
    [3, 6],
    [0.75, 0.375],
  ]);
  const [cdf] = survivalPlot({ only: productLimit(small) }, { scale: "cdf", band: false }).data;
  expect([cdf.name, cdf.y.at(-1)]).toEqual(["only", 0.625]);
});

it("thins a long staircase, and keeps its end", () => {
  const fit = productLimit(sample(20_000, 1));
  const [, line, ticks] = plot(fit).data;
  expect(line.x.length).toBeLessThan(2500);
  expect([line.x.at(-1), line.y.at(-1), ticks]).toEqual([20_000, 0, undefined]);
});

it("marks each subject's entry and fate", () => {
  const [, ...marks] = followUpPlot(survivalSample(small)).data;
  expect(marks.map(({ x }) => x)).toEqual([
    [1, 1, 1, 1],
    [2, 4],
    [3, 6],
  ]);
});

it("draws every result the same after it is saved", () => {
  const [a, b] = [sample(40, 1), sample(40, 0.7)];
  const results = [
    ...[survivalSample, productLimit, nelsonAalen, censoredDensity, censoredCdf].map((f) => f(a)),
    ...[censoredRelativeDensity, relativeHazard, relativeLikelihood].map((f) => f(a, b)),
    sequentialDensityBand(a, { window: [5, 25], precision: 1 }),
  ];
  for (const result of results)
    expect(plot(parseResult(JSON.stringify(result)))).toEqual(plot(result));
});
