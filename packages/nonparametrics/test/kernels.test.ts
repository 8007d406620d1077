import { integrate, linearSpace, randomStream, sum } from "@gyrestat/core";
import { describe, expect, it } from "vitest";
import { interpolateGrid, linearBins } from "../src/grid/bins.ts";
import { gridConvolution } from "../src/grid/convolution.ts";
import { gammaKernel, polynomialKernel, smoothingKernel } from "../src/index.ts";

const NAMES = `gaussian uniform epanechnikov biweight triweight triangular tricube cosine optcosine
  laplace logistic cauchy extreme-value gamma`.split(/\s+/);
const kernels = [...NAMES.map(smoothingKernel), polynomialKernel(8), gammaKernel(3.5)];

describe.each(kernels)("the $name kernel", (kernel) => {
  const [from, to] = kernel.support.map((end) => Math.max(-60, Math.min(60, end)));
  const area = (f, upTo = to) =>
    integrate(f, { lower: from, upper: upTo, breakpoints: from < 0 ? [0] : [] }).value;

  it("has the constants and the distribution function of its density", () => {
    expect(area(kernel.pdf, 0.4)).toBeCloseTo(kernel.cdf(0.4) - kernel.cdf(from), 10);
    expect(area((u) => kernel.pdf(u) ** 2)).toBeCloseTo(kernel.roughness, 6);
    if (kernel.name === "cauchy") return;
    expect(area(kernel.pdf)).toBeCloseTo(1, 10);
    expect(area((u) => u * u * kernel.pdf(u))).toBeCloseTo(kernel.secondMoment, 9);
    expect(2 * area((u) => u * kernel.pdf(u) * kernel.cdf(u))).toBeCloseTo(kernel.cdfConstant(), 8);
  });

  it("has derivatives that match differences", () => {
    for (const order of [1, 2, 3, 4]) {
      const [below, derivative] = [order - 1, order].map(kernel.derivative);
      for (const u of [-0.6, 0.3, 1.7]) {
        const slope = (below(u + 1e-6) - below(u - 1e-6)) / 2e-6;
        expect(Math.abs(derivative(u) - slope)).toBeLessThan(1e-6 * (1 + Math.abs(slope)));
      }
    }
  });

  it("draws from itself", () => {
    const random = randomStream(1);
    const levels = Float64Array.from({ length: 2000 }, () =>
      kernel.cdf(kernel.draw(random)),
    ).sort();
    // Kolmogorov's distance passes 2/√n with probability 0.0007.
    const gaps = levels.map((level, i) => Math.abs(level - (i + 0.5) / 2000));
    expect(Math.max(...gaps)).toBeLessThan(2 / Math.sqrt(2000));
  });
});

it("knows R(φ″) = 3 / (8√π), and refuses an unknown kernel", () => {
  const expected = 3 / (8 * Math.sqrt(Math.PI));
  expect(smoothingKernel("gaussian").derivativeRoughness(2)).toBeCloseTo(expected, 10);
  expect(() => smoothingKernel("normal")).toThrow(/one of "gaussian"/);
});

describe.each([1, 2, 3])("a grid in %i dimensions", (dimension) => {
  const random = randomStream(dimension);
  const axes = [7, 5, 4].slice(0, dimension).map((count, k) => ({ from: -k, to: 2, count }));
  const columns = axes.map(({ from, to }) =>
    Float64Array.from(
      { length: 40 },
      (_, i) => [from, to][i] ?? from + (to - from) * random.uniform(),
    ),
  );
  const nodes = axes.reduce(
    (points, { from, to, count }) =>
      points.flatMap((point) => [...linearSpace(from, to, count)].map((x) => [...point, x])),
    [[]],
  );
  const bins = linearBins(columns, axes);
  const f = (d) => Math.exp(-sum(d.map((x, k) => (x - 0.3 * (k + 1)) ** 2)));
  const direct = nodes.map((x) => sum(nodes.map((y, j) => bins[j] * f(x.map((v, k) => v - y[k])))));

  it("keeps the weight and the means, and interpolates a plane exactly", () => {
    expect(sum(bins)).toBeCloseTo(40, 12);
    columns.forEach((column, k) => {
      expect(sum(nodes.map((node, j) => bins[j] * node[k]))).toBeCloseTo(sum(column), 11);
    });
    interpolateGrid(Float64Array.from(nodes, sum), axes, columns).forEach((value, i) => {
      expect(value).toBeCloseTo(sum(columns.map((column) => column[i])), 12);
    });
  });

  it("convolves, and counts lags, as the double sums do", () => {
    const grid = gridConvolution(bins, axes);
    grid.convolve(f).forEach((value, j) => expect(value).toBeCloseTo(direct[j], 11));
    const { differences, counts } = grid.lags();
    const total = sum(counts.map((count, j) => count * f(differences.map((column) => column[j]))));
    expect(total).toBeCloseTo(sum(direct.map((value, j) => value * bins[j])), 10);
  });
});
