import { integrate, randomStream } from "@gyrestat/core";
import { relativeDistribution } from "@gyrestat/nonparametrics";
import { expect, it } from "vitest";
import { drawCompleteSamples, MODEL_NAMES, MODELS } from "../src/complete/index.ts";

it.each(MODEL_NAMES)("model (%s) agrees with itself", (name) => {
  const model = MODELS[name];
  expect(integrate(model.pdf, { lower: 0, upper: 1 }).value).toBeCloseTo(1, 9);
  expect(integrate(model.pdf, { lower: 0, upper: model.quantile(0.3) }).value).toBeCloseTo(0.3, 9);
  for (const order of [0, 1, 2]) {
    const f = model.derivative(order);
    const slope = (f(0.31 + 1e-6) - f(0.31 - 1e-6)) / 2e-6;
    expect(slope / model.derivative(order + 1)(0.31)).toBeCloseTo(1, 5);
  }
});

it.each(MODEL_NAMES)("samples of model (%s) have it for their relative distribution", (name) => {
  const samples = drawCompleteSamples(MODELS[name], [40_000, 5000], randomStream(1));
  const points = [0.2, 0.4, 0.6, 0.8];
  // The standard error is at most 0.015, where r is greatest.
  relativeDistribution(...samples)
    .cdf(points)
    .forEach((p, i) => expect(Math.abs(p - MODELS[name].cdf(points[i]))).toBeLessThan(0.05));
});
