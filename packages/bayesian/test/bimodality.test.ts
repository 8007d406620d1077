import { gaussLegendre, integrate, normalCdf, sum } from "@gyrestat/core";
import { logGamma } from "@gyrestat/core/internal";
import { bimodalSeparation, normal, twoNormalMixture } from "@gyrestat/distributions";
import { expect, it } from "vitest";
import {
  bimodalityTest,
  chainDiagnostics,
  gradeEvidence,
  priorBimodalProbability,
  runChains,
  seriesOf,
  twoNormalSampler,
} from "../src/index.ts";

const PRIOR = { nu: 4, s2: 30, xi1: 0, xi2: 10, m1: 10, m2: 10 };

/** Nodes and weights on (0, upper). */
function rule(upper) {
  const { nodes, weights } = gaussLegendre(40);
  return Array.from(nodes, (node, i) => [(upper * (node + 1)) / 2, (upper * weights[i]) / 2]);
}
const WEIGHTS = rule(0.5).map(([p, width]) => ({ p, width, boundary: bimodalSeparation(p) }));

/** Posterior means from all 2ⁿ allocations, each with eqs. 6.7 to 6.9 and 6.13 as they stand. */
function enumerate(x, { nu, s2, xi1, xi2, m1, m2 }) {
  const n = x.length;
  const freedom = n + nu;
  const logScale = (1 - freedom / 2) * Math.LN2 - logGamma(freedom / 2);
  const chis = rule(Math.sqrt(freedom) + 6).map(([chi, width]) => [
    chi,
    width * Math.exp(logScale + (freedom - 1) * Math.log(chi) - (chi * chi) / 2),
  ]);
  const totals = { mass: 0, mu1: 0, mu2: 0, sigma2: 0, p: 0, bimodal: 0 };
  for (let mask = 0; mask < 2 ** n; mask++) {
    const first = x.filter((_, i) => mask & (1 << i));
    const [k1, k2] = [m1 + first.length, m2 + n - first.length];
    const mu1 = (sum(first) + m1 * xi1) / k1;
    const mu2 = (sum(x) - sum(first) + m2 * xi2) / k2;
    const scale =
      s2 + sum(x.map((v) => v * v)) + m1 * xi1 ** 2 + m2 * xi2 ** 2 - k1 * mu1 ** 2 - k2 * mu2 ** 2;
    const spread = Math.sqrt(1 / k1 + 1 / k2);
    for (const { p, width, boundary } of WEIGHTS) {
      const mass =
        (width * p ** first.length * (1 - p) ** (n - first.length) * scale ** (-freedom / 2)) /
        Math.sqrt(k1 * k2);
      let bimodal = 0;
      for (const [chi, chance] of chis) {
        const gap = ((mu1 - mu2) * chi) / Math.sqrt(scale);
        bimodal +=
          chance *
          (normalCdf((gap - 2 * boundary) / spread) + normalCdf((-gap - 2 * boundary) / spread));
      }
      const values = { mass: 1, mu1, mu2, sigma2: scale / (freedom - 2), p, bimodal };
      for (const name in totals) totals[name] += mass * values[name];
    }
  }
  return (name) => totals[name] / totals.mass;
}

function expectMeans(draws, exact, names) {
  for (const { name, chains } of seriesOf(draws, names)) {
    const { value, monteCarloError } = chainDiagnostics(chains, { probabilities: [] }).mean;
    expect(Math.abs(value - exact(name)), name).toBeLessThan(4 * monteCarloError);
  }
}

it.each([
  ["distinct values", [-0.8, 1.9, 0.4, 2.6, 6.1, 7.7, 5.2, 8.9, 4.3], PRIOR],
  ["ties", [1, 1, 1, 4, 4, 7, 7, 7, 7], { ...PRIOR, m1: 1, m2: 3 }],
  [
    "far clusters in either order",
    [0, 0.2, -0.1, 0.1, 0.3, 9, 9.2, 9.1],
    { nu: 3, s2: 0.1, xi1: 3, xi2: 6, m1: 0.002, m2: 0.001 },
  ],
])("the chain agrees with the exact posterior on %s", (_, x, prior) => {
  const exact = enumerate(x, prior);
  const test = bimodalityTest(x, { prior, draws: 20_000 });
  expect(test.converged).toBe(true);
  expectMeans(test.draws, exact, ["mu1", "mu2", "sigma2", "p"]);
  const odds = (p) => p / (1 - p);
  const factor = odds(Math.min(1, exact("bimodal"))) / odds(test.priorBimodal);
  if (test.bayesFactorIs === "lower bound") expect(factor).toBeGreaterThan(test.bayesFactor);
  else expect(Math.abs(test.bayesFactor - factor)).toBeLessThan(4 * test.bayesFactorError);
});

it.each([
  PRIOR,
  { nu: 1.5, s2: 400, xi1: 150, xi2: 180, m1: 10, m2: 10 },
  { nu: 2, s2: 1, xi1: 3, xi2: 3, m1: 0.1, m2: 0.1 },
  { nu: 0.2, s2: 1, xi1: 0, xi2: -50, m1: 1e6, m2: 1e6 },
  { nu: 1e5, s2: 1e5, xi1: 0, xi2: 3, m1: 1e-3, m2: 1 },
])("with no data the chain returns the prior %j", (prior) => {
  const draws = runChains(twoNormalSampler([], { prior }), { warmup: 0, draws: 20_000 });
  const exact = { p: 0.25, bimodal: priorBimodalProbability(prior) };
  expectMeans(draws, (name) => exact[name], ["p", "bimodal"]);
});

it("with equal prior means, the prior probability is a single integral", () => {
  const given = (p) => 4 * normalCdf((-2 * bimodalSeparation(p)) / Math.sqrt(3));
  expect(priorBimodalProbability({ ...PRIOR, xi2: 0, m1: 1, m2: 0.5 })).toBeCloseTo(
    integrate(given, { lower: 0, upper: 0.5 }).value,
    7,
  );
});

it("the default prior finds a smaller component on either side, at any offset and scale", () => {
  const x = twoNormalMixture({ mu1: 6, mu2: 0, sigma: 1, p: 0.2 }).sample(300, { seed: 1 });
  for (const [offset, scale] of [
    [0, 1],
    [1e9, -1],
    [0, 1e-8],
  ]) {
    const test = bimodalityTest(
      x.map((value) => offset + scale * value),
      { draws: 1000 },
    );
    expect(test).toMatchObject({ favours: "bimodal", evidence: "decisive", converged: true });
    expect(test).toMatchObject({ bayesFactorIs: "lower bound", bayesFactorError: null });
    expect(test.bayesFactor).toBeLessThan(Infinity);
    expect(Math.abs((test.summary[0].mean - offset) / scale - 6)).toBeLessThan(4 / Math.sqrt(60));
    expect(test.priorBimodal).toBeCloseTo(0.5, 1);
  }
});

it("no chain loses a component in a large sample whose components overlap", () => {
  const law = twoNormalMixture({ mu1: 160, mu2: 174, sigma: 7.5, p: 0.5 });
  const prior = { nu: 5, s2: 400, xi1: 150, xi2: 180, m1: 10, m2: 10 };
  const sampler = twoNormalSampler(law.sample(6000, { seed: 1 }).map(Math.round), { prior });
  const [{ chains }] = seriesOf(runChains(sampler, { chains: 40, draws: 1 }), "p");
  expect(Math.min(...chains.map(([p]) => p))).toBeGreaterThan(0.3);
});

it("components of one size trade places, and the result says so", () => {
  const half = normal({ mu: 4, sigma: 1 }).sample(40, { seed: 1 });
  const test = bimodalityTest([...half, ...half.map((x) => -x)], { draws: 1000 });
  expect(test).toMatchObject({ favours: "bimodal", converged: true });
  expect(test.warnings.at(-1)).toMatch(/trade places/);
});

it("with no bimodal draw the Bayes factor is a bound, which says nothing if the draws are few", () => {
  const x = normal({ mu: 5, sigma: 20 }).sample(200, { seed: 1 });
  const test = bimodalityTest(x, { prior: { ...PRIOR, m1: 1000, m2: 1000 }, draws: 1000 });
  expect(test).toMatchObject({
    bayesFactorIs: "upper bound",
    posteriorBimodal: 0,
    favours: "unimodal",
  });
  expect(test.bayesFactor).toBeGreaterThan(0);
  expect(test.warnings.at(-1)).toMatch(/No draw has two modes/);
  expect(bimodalityTest(x, { prior: PRIOR, draws: 2 })).toMatchObject({
    favours: null,
    converged: false,
  });
});

it("evidence is graded on the scale of Kass and Raftery", () => {
  expect([0.2, 1, 3.2, 3.3, 11, 101].map(gradeEvidence).join()).toBe(
    "none,none,barely worth mentioning,substantial,strong,decisive",
  );
});

it("missing values are counted, and bad input is named", () => {
  expect(bimodalityTest([1, null, 3], { missing: "drop", draws: 20 })).toMatchObject({
    n: 2,
    missing: 1,
  });
  expect(() => bimodalityTest([1, null, 3])).toThrow(/data\[1\] is missing/);
  expect(() => bimodalityTest([2, 2, 2])).toThrow(/no spread/);
  expect(() => bimodalityTest([], { prior: PRIOR })).toThrow(/at least 1/);
  expect(() => bimodalityTest([1, 2], { prior: { nu: 0 } })).toThrow(/prior.nu/);
  expect(() => bimodalityTest([1, 2], { prior: { sigma: 1 } })).toThrow(/no option "sigma"/);
  expect(() => bimodalityTest([1, 2], { prior: { m1: 99, m2: 99 } })).toThrow(
    /rules out two modes/,
  );
  const start = { mu1: 0, mu2: 1, sigma2: 1, p: 0.7 };
  expect(() => bimodalityTest([1, 2], { start })).toThrow(/start.p/);
});

it("a second mode that is an outlier, or comes from rounding, gets a warning", () => {
  const law = normal({ mu: 0, sigma: 1 });
  const scores = Array.from({ length: 200 }, (_, i) => law.quantile((i + 0.5) / 200));
  const warnings = (x) => bimodalityTest(x, { draws: 500 }).warnings.join();
  expect(warnings([...scores, 12])).toMatch(/outliers/);
  expect(warnings(scores.map((z) => Math.round(0.4 * z + 0.2)))).toMatch(/rounding/);
  expect(warnings(scores.map((z, i) => z + (i % 4 ? 0 : 8)))).not.toMatch(/outliers|rounding/);
});
