import { randomStream, sum, wrap } from "@gyrestat/core";
import { expect, it } from "vitest";
import { autocovarianceAt, autocovariancePlan, centre } from "../src/diagnostics/autocovariance.ts";
import {
  autocorrelations,
  chainDiagnostics,
  chainRanks,
  drawsFrom,
  runChains,
  seriesOf,
  summarizeDraws,
} from "../src/index.ts";
import { autoregression } from "./samplers.fixture.ts";

const chainsOf = (sampler, options) => seriesOf(runChains(sampler, options))[0].chains;

it.each([
  [1, 1],
  [1, 7],
  [3, 100],
  [4, 225],
])("the FFT gives the autocovariances of %d chains of %d", (count, length) => {
  const random = randomStream(1);
  const chains = centre(
    new Float64Array(count * length).map(() => random.normal()),
    length,
  );
  const table = autocovariancePlan(length)(chains);
  expect(table).toHaveLength(length);
  table.forEach((value, lag) => expect(value).toBeCloseTo(autocovarianceAt(chains, lag), 13));
});

it("ties share their rank", () => {
  expect(
    chainRanks([
      [3, 0],
      [-0, -2],
    ]).map((ranks) => [...ranks]),
  ).toEqual([
    [4, 2.5],
    [2.5, 1],
  ]);
});

it.each([0, 0.5, 0.98])(
  "an autoregression of %d has its known correlations and effective size",
  (rho) => {
    const chains = chainsOf(autoregression(rho), { draws: 50_000 });
    autocorrelations(chains, { maxLag: 5 }).forEach((value, lag) =>
      expect(Math.abs(value - rho ** lag)).toBeLessThan(0.015),
    );
    const { mean, bulkEffectiveSize, rHat } = chainDiagnostics(chains);
    for (const size of [mean.effectiveSize, bulkEffectiveSize]) {
      expect(Math.abs(size / ((2e5 * (1 - rho)) / (1 + rho)) - 1)).toBeLessThan(0.2);
    }
    expect(rHat).toBeLessThan(1.01);
  },
);

it("Monte Carlo errors match the scatter between runs, on the line and on the circle", () => {
  const rows = Array.from({ length: 200 }, (_, seed) => {
    const x = chainsOf(autoregression(0.7), { chains: 2, warmup: 0, draws: 500, seed });
    const theta = x.map((chain) => chain.map((value) => 180 + 60 * value));
    return summarizeDraws(drawsFrom({ x, theta }, { angular: { theta: { unit: "degrees" } } }))
      .summary;
  });
  [0, 180].forEach((truth, v) => {
    const squares = rows.map((row) => ((row[v].mean - truth) / row[v].monteCarloError) ** 2);
    // Four standard errors of the mean of 200 squared normals.
    expect(Math.abs(sum(squares) / 200 - 1)).toBeLessThan(0.4);
  });
});

it("a summary passes good chains, and says what is wrong with poor ones", () => {
  const good = summarizeDraws(runChains(autoregression(0), { draws: 5000 }), { level: 0.9 });
  expect(good).toMatchObject({ converged: true, warnings: [] });
  expect(good.summary[0].upper).toBeCloseTo(1.645, 1);
  expect(good.summary[0].standardDeviation).toBeCloseTo(1, 1);
  for (const [draws, message] of [
    [runChains(autoregression(0, (index) => index)), /disagree about x/],
    [runChains(autoregression(0), { draws: 50 }), /Take more draws/],
    [runChains(autoregression(0), { draws: 1 }), /cannot be diagnosed/],
    [drawsFrom({ x: [new Array(99).fill(0.1)] }), /cannot be diagnosed/],
    [drawsFrom({ x: [0, 1].map((value) => new Array(50).fill(value)) }), /R-hat reaches ∞/],
  ]) {
    const { converged, warnings } = summarizeDraws(draws);
    expect([converged, warnings.join()]).toEqual([false, expect.stringMatching(message)]);
  }
  expect(autocorrelations([[0.1, 0.1, 0.1]])).toBeNull();
});

it("an angle on the cut is summed up round the circle, in its own unit", () => {
  const degrees = chainsOf(autoregression(0), { draws: 5000 }).map((chain, c) =>
    chain.map((x) => (c % 2 ? wrap(10 * x - 2, 360) : 10 * x - 2 + 360 * c)),
  );
  const draws = drawsFrom({ mu: degrees }, { angular: { mu: { unit: "degrees" } } });
  const { summary, converged } = summarizeDraws(draws);
  const truth = { mean: 358, median: 358, lower: 338.4, upper: 17.6, standardDeviation: 10 };
  for (const [name, value] of Object.entries(truth)) {
    expect(Math.abs(summary[0][name] - value), name).toBeLessThan(0.8);
  }
  expect(converged).toBe(true);
  expect(summarizeDraws(drawsFrom({ mu: degrees })).converged).toBe(false);
  const opposed = drawsFrom({ mu: [[0, Math.PI]] }, { angular: { mu: true } });
  expect(summarizeDraws(opposed).summary[0]).toMatchObject({ mean: null, lower: null });
});
