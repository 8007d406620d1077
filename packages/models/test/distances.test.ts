import { circleGrid, matrixRows, sum, TWO_PI } from "@gyrestat/core";
import {
  circularMixture,
  circularUniform,
  vonMises,
  wrappedCauchy,
  wrappedNormal,
} from "@gyrestat/distributions";
import { expect, it } from "vitest";
import {
  distanceMatrix,
  kullbackLeibler,
  productIntegral,
  squaredL2Distance,
  symmetricKullbackLeibler,
} from "../src/index.ts";

const law = (mu, kappa) => vonMises({ mu, kappa });
const LAWS = [
  law(0, 0),
  law(0.3, 2),
  law(0.3 + Math.PI, 2),
  law(6.28, 900),
  circularMixture([law(0, 4), law(2, 4)]),
  circularMixture([law(0, 60), law(Math.PI, 60)], { weights: [9, 1] }),
  circularMixture([circularMixture([law(1, 500), law(4, 1)]), law(1.1, 30)]),
  circularMixture([wrappedNormal({ mu: 5, rho: 0.9999 }), circularUniform()]),
  wrappedCauchy({ mu: 2, rho: 0.9 }),
];

it("closed forms, grids and quadrature all agree with plain sums", () => {
  const grid = circleGrid(2 ** 14);
  const logs = LAWS.map((one) => grid.map((theta) => one.logPdf(theta)));
  LAWS.forEach((f, i) =>
    LAWS.forEach((g, j) => {
      const agrees = (value, h) => {
        const plain = (sum(logs[i].map((a, t) => h(a, logs[j][t]))) * TWO_PI) / grid.length;
        expect(Math.abs(value - plain), `${i}, ${j}`).toBeLessThan(1e-11 * (1 + plain));
      };
      agrees(productIntegral(f, g), (a, b) => Math.exp(a + b));
      agrees(squaredL2Distance(f, g), (a, b) => (Math.exp(a) - Math.exp(b)) ** 2);
      agrees(kullbackLeibler(f, g), (a, b) => Math.exp(a) * (a - b));
    }),
  );
});

it("the squared distance is its Parseval sum", () => {
  const [f, g] = [LAWS[4], LAWS[6]].map((one) => one.moments(400));
  const terms = f.cos.map((c, k) => (c - g.cos[k]) ** 2 + (f.sin[k] - g.sin[k]) ** 2);
  expect(squaredL2Distance(LAWS[4], LAWS[6])).toBeCloseTo(sum(terms) / Math.PI, 12);
});

it("very concentrated laws behave as normal ones", () => {
  const sigma = 1e-5;
  const [f, g] = [0, 2 * sigma].map((mu) => law(mu, sigma ** -2));
  expect(squaredL2Distance(f, g) * sigma * Math.sqrt(Math.PI)).toBeCloseTo(1 - Math.exp(-1), 8);
  expect(symmetricKullbackLeibler(f, g)).toBeCloseTo(4, 8);
  expect(symmetricKullbackLeibler(circularMixture([f, f]), g)).toBeCloseTo(4, 6);
});

it("a matrix holds the pairwise distances, and the root obeys the triangle inequality", () => {
  const matrix = (distance) => matrixRows(distanceMatrix(LAWS, { distance }));
  const [squared, roots, divergences] = [undefined, "l2", "symmetric-kl"].map(matrix);
  LAWS.forEach((f, i) =>
    LAWS.forEach((g, j) => {
      expect(squared[i][j]).toBeCloseTo(squaredL2Distance(f, g), 12);
      expect(divergences[i][j]).toBeCloseTo(symmetricKullbackLeibler(f, g), 12);
      for (const via of roots) expect(roots[i][j]).toBeLessThanOrEqual(via[i] + via[j] + 1e-12);
    }),
  );
});

it("anything but a law is refused by name", () => {
  expect(() => squaredL2Distance(LAWS[0], { mu: 0, kappa: 1 })).toThrow(/g must be a circular/);
  expect(() => distanceMatrix([LAWS[0], null])).toThrow(/laws\[1\]/);
  expect(() => distanceMatrix(LAWS, { distance: "l1" })).toThrow(/"squared-l2"/);
});
