import { randomStream } from "@gyrestat/core";
import { productLimit } from "@gyrestat/nonparametrics";
import { expect, it } from "vitest";
import { censoredPairs, drawSubject, MODELS, proportionalDesign } from "../src/index.ts";

const N = 20_000;

it("the generator censors μ/(1 + μ) and truncates 1/(1 + ν)", () => {
  const [design, random] = [proportionalDesign({ censored: 0.3, truncated: 0.2 }), randomStream(1)];
  const subjects = Array.from({ length: N }, () => drawSubject(design, random));
  const share = (holds) => subjects.filter(holds).length / N;
  const error = 3.5 * Math.sqrt(0.21 / N);
  expect(Math.abs(share(({ event }) => !event) - 0.3)).toBeLessThan(error);
  expect(Math.abs(share(({ entry, exit }) => entry > exit) - 0.2)).toBeLessThan(error);
});

it.each(["b", "f"])("the reference is uniform, and the comparison follows model (%s)", (name) => {
  const pair = censoredPairs(MODELS[name], N, { censored: 0.2, truncated: 0.1 })(randomStream(1));
  const [zero, one] = pair.map((sample) => productLimit(sample));
  for (const t of [0.2, 0.35, 0.6]) {
    expect(Math.abs(zero.cdf(t) - t)).toBeLessThan(3.5 * zero.standardError(t));
    expect(Math.abs(one.cdf(t) - MODELS[name].cdf(t))).toBeLessThan(3.5 * one.standardError(t));
  }
});
