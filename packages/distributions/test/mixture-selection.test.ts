import { expect, it } from "vitest";
import { circularMixture, fitVonMisesMixture, vonMises } from "../src/index.ts";

const mixture = (...parts) => circularMixture(parts.map(([mu, kappa]) => vonMises({ mu, kappa })));
const overlapping = mixture([0, 4], [1.4, 4]);

it("each criterion picks its own minimum, and BIC never more components than AIC", () => {
  let fewer = 0;
  for (let seed = 1; seed <= 10; seed++) {
    const sample = overlapping.sample(120, { seed });
    const [byAic, byBic] = ["aic", "bic"].map((criterion) => {
      const fit = fitVonMisesMixture(sample, { criterion, components: [1, 2, 3] });
      const sound = fit.candidates.filter(({ collapsed }) => !collapsed);
      expect(fit[criterion]).toBe(Math.min(...sound.map((candidate) => candidate[criterion])));
      const free = 3 * fit.components.length - 1;
      expect(fit.bic).toBeCloseTo(free * Math.log(120) - 2 * fit.logLikelihood, 9);
      return fit.components.length;
    });
    expect(byBic).toBeLessThanOrEqual(byAic);
    if (byBic < byAic) fewer++;
  }
  expect(fewer).toBeGreaterThan(0);
});

it("more starts never lose likelihood, sometimes gain it, and repeat under a seed", () => {
  const law = mixture([0, 60], [0.6, 60], [1.2, 60], [4, 2]);
  const gains = [1, 2, 3, 4, 5].map((seed) => {
    const sample = law.sample(200, { seed });
    const fit = (starts) => fitVonMisesMixture(sample, { components: 4, starts, seed });
    expect(fit(8).components).toEqual(fit(8).components);
    expect(fit(8).collapsed).toBe(false);
    return fit(1).collapsed ? 0 : fit(8).logLikelihood - fit(1).logLikelihood;
  });
  expect(Math.min(...gains)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...gains)).toBeGreaterThan(1);
});

it("screening reaches the same fit in a fraction of the iterations", () => {
  const sample = mixture([0, 4], [2, 4]).sample(500, { seed: 1 });
  const [plain, screened] = [undefined, 30].map((screening) => {
    let work = 0;
    const onProgress = () => work++;
    const fit = fitVonMisesMixture(sample, { criterion: "bic", starts: 2, screening, onProgress });
    return { fit, work };
  });
  expect(screened.fit.converged).toBe(true);
  expect(screened.fit.bic).toBeCloseTo(plain.fit.bic, 6);
  expect(screened.work).toBeLessThan(plain.work / 5);
});

it("random starts cope with fewer distinct angles than components", () => {
  const fit = fitVonMisesMixture([1, 1, 2, 2, 2], { starts: 5, criterion: "bic" });
  expect(fit.components).toHaveLength(1);
  expect(() => fitVonMisesMixture([1, 2], { criterion: "dic" })).toThrow(/"aic", "bic"/);
  expect(() => fitVonMisesMixture([1, 2], { starts: 0 })).toThrow(/starts/);
});
