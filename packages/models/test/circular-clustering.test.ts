import { angles, anglesIn, circleGrid, TWO_PI } from "@gyrestat/core";
import { circularMixture, vonMises } from "@gyrestat/distributions";
import { expect, it } from "vitest";
import {
  clusterCurves,
  clusterSamples,
  curveDensity,
  pseudoSample,
  squaredL2Distance,
} from "../src/index.ts";

const shape = (turn, ...mus) =>
  circularMixture(mus.map((mu) => vonMises({ mu: mu + turn, kappa: 5 })));
const LAWS = [0, 0.05, 0.1].flatMap((turn) => [
  shape(turn, 0),
  shape(turn, 1, 3),
  shape(turn, 0, 2, 4),
]);
const GROUPS = [0, 1, 2, 0, 1, 2, 0, 1, 2];
const curveOf = (law, size = 90) => circleGrid(size).map((theta) => law.pdf(theta));

it("a curve becomes its density on an even grid or an uneven one", () => {
  const law = LAWS[1];
  const uneven = circleGrid(400)
    .map((theta) => theta + 0.5 * Math.sin(theta))
    .reverse();
  for (const [at, digits] of [
    [circleGrid(60), 12],
    [uneven, 4],
  ]) {
    const density = curveDensity(
      at.map((theta) => 1e300 * law.pdf(theta)),
      { angles: at },
    );
    density.angles.forEach((theta, j) =>
      expect(density.values[j]).toBeCloseTo(law.pdf(theta), digits),
    );
  }
});

it("a pseudo-sample repeats each angle by its mass, and a closed curve counts its end once", () => {
  const hours = angles([0, 6, 12, 18, 24], { unit: "hours" });
  const sample = pseudoSample([2, 0, 5, 3, 2], { angles: hours, size: 11 });
  expect([...anglesIn(sample)]).toEqual([0, 0, 12, 12, 12, 12, 12, 12, 18, 18, 18]);
  expect(() => pseudoSample(curveOf(LAWS[2]), { size: 5 })).toThrow(/Raise size/);
});

it.each(["squared-l2", "symmetric-kl"])("samples fall into their groups under %s", (distance) => {
  const samples = LAWS.map((law, seed) => law.sample(400, { seed }));
  const result = clusterSamples(samples, { distance });
  expect(result).toMatchObject({ clusters: 3, labels: GROUPS, distance, warnings: [] });
  expect(result.candidates.map(({ clusters }) => clusters)).toEqual([2, 3, 4, 5, 6, 7, 8]);
});

it("curves are fitted by their own mixtures, whatever their scale", () => {
  const plain = clusterCurves(LAWS.map((law) => curveOf(law)));
  const scaled = clusterCurves(LAWS.map((law, i) => curveOf(law).map((y) => y * 7 ** i)));
  expect(plain.labels).toEqual(GROUPS);
  plain.fits.forEach((fit, i) => {
    expect(fit.components).toHaveLength(GROUPS[i] + 1);
    expect(squaredL2Distance(fit.distribution, LAWS[i])).toBeLessThan(1e-6);
  });
  plain.distances.values.forEach((value, i) =>
    expect(scaled.distances.values[i]).toBeCloseTo(value, 6),
  );
});

it("the cap on κ follows the grid: it admits a narrow peak on a fine one, and no spike", () => {
  const narrow = circularMixture([vonMises({ mu: 1, kappa: 5000 }), vonMises({ mu: 4, kappa: 2 })]);
  const spiked = curveOf(LAWS[0], 24).with(12, 1);
  const { fits } = clusterCurves([curveOf(narrow, 1440), spiked]);
  expect(fits[0].components[0].kappa / 5000).toBeCloseTo(1, 2);
  expect(Math.max(...fits[1].components.map(({ kappa }) => kappa))).toBeLessThan(
    (48 / TWO_PI) ** 2,
  );
});

it("names, frames, missing values and progress carry through", () => {
  const [a, b, c] = [0, 3, 1].map((i) => curveOf(LAWS[i], 36));
  const done = [];
  const result = clusterCurves(
    { a, b: b.with(20, NaN), c },
    {
      angles: angles(circleGrid(36, 360), { unit: "degrees" }),
      missing: "drop",
      linkage: "ward",
      onProgress: (progress) => done.push(progress.done),
    },
  );
  expect(result).toMatchObject({ labels: [0, 0, 1], missing: 1, distance: "l2" });
  expect(result.tree.names).toEqual(["a", "b", "c"]);
  expect(result.fits[2].components[0].mu).toBeCloseTo(180 / Math.PI, 1);
  expect(done).toEqual([1, 2, 3]);
});

it("doubtful clusters are flagged", () => {
  const alike = Array.from({ length: 20 }, (_, seed) => LAWS[2].sample(300, { seed }));
  expect(clusterSamples(alike).warnings.join()).toMatch(/no real clusters/);
  const curves = LAWS.map((law) => curveOf(law));
  expect(clusterCurves(curves, { clusters: [3, 2] }).warnings.join()).toMatch(/largest tried/);
});

it("errors name the item at fault", () => {
  const good = [1, 2, 3, 2];
  expect(() => clusterCurves({ good, bad: [1, -1] })).toThrow(/curve "bad": curve\[1\] is -1/);
  expect(() => clusterCurves([good, [0, 0]])).toThrow(/curve 1: .*no positive value/);
  expect(() => clusterCurves([good, good], { angles: [0, 1] })).toThrow(/2 angles/);
  expect(() => clusterSamples([good, [1, NaN]])).toThrow(/sample 1: data\[1\] is missing/);
  expect(() => clusterSamples([good, angles(good, { unit: "hours" })])).toThrow(/anglesIn/);
  expect(() => clusterSamples([good, good], { mixture: { k: 2 } })).toThrow(/no option "k"/);
  expect(() => clusterCurves([good, good], { mixture: { weights: good } })).toThrow(/weights/);
  expect(() => clusterSamples([good])).toThrow(/two or more/);
  expect(() => clusterSamples([good, good], { clusters: 3 })).toThrow(/at most 2/);
  expect(() => clusterSamples([good, good], { signal: { aborted: true } })).toThrow(/^Aborted/);
});

it.each(["squared-l2", "l2", "symmetric-kl"])("rounding makes no clusters under %s", (distance) => {
  const curve = curveOf(shape(0, 1, 4), 24);
  const copies = [1, 3, 0.7, 1.1, 17, 2, 4, 1e3].map((scale) => curve.map((y) => scale * y));
  const { distances, warnings } = clusterCurves(copies, { distance });
  expect(Math.max(...distances.values)).toBe(0);
  expect(warnings.join()).toMatch(/no real clusters/);
});

it("a curve that covers only part of the circle gets a warning", () => {
  const daytime = { angles: angles([8, 10, 12, 14, 16], { unit: "hours" }) };
  const curves = [
    [1, 2, 3, 2, 1],
    [3, 2, 1, 1, 1],
  ];
  expect(clusterCurves(curves, daytime).warnings.join()).toMatch(
    /curve 0: .* over 67% of the circle/,
  );
  expect(curveDensity([1, 2, 3]).warnings).toEqual([]);
});
