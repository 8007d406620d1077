import { expect, it } from "vitest";
import {
  fft,
  gridEvaluator,
  inverseFft,
  randomStream,
  scatteredEvaluator,
  trigonometricSums,
  TWO_PI,
} from "../src/index.ts";
import { chooseTaylorGrid } from "../src/fourier/taylor-grid.ts";

const random = randomStream(3);
const normals = (length) => Float64Array.from({ length }, () => random.normal());
const uniformAngles = (length) => Float64Array.from({ length }, () => TWO_PI * random.uniform());
const valueAt = ({ cos, sin }, theta) =>
  cos.reduce((total, c, k) => total + c * Math.cos(k * theta) + sin[k] * Math.sin(k * theta), 0);

it.each([1, 2, 3, 8, 30, 37, 49, 150, 250, 256, 303])(
  "the FFT of length %i is the plain sum",
  (n) => {
    const [re, im] = [normals(n), normals(n)];
    const transform = fft(re, im);
    const back = inverseFft(transform.re, transform.im);
    for (let k = 0; k < n; k++) {
      const theta = (TWO_PI * k) / n;
      expect(transform.re[k]).toBeCloseTo(valueAt({ cos: re, sin: im }, theta), 9);
      expect(transform.im[k]).toBeCloseTo(valueAt({ cos: im, sin: re }, -theta), 9);
      expect(Math.hypot(back.re[k] - re[k], back.im[k] - im[k])).toBeLessThan(1e-13);
    }
  },
);

it.each([
  [51, 40, false],
  [30_001, 100, true],
])("sums and series on %i angles, to order %i, are the plain ones", (n, order, byFft) => {
  expect(chooseTaylorGrid(n, order) !== undefined).toBe(byFft);
  const radians = uniformAngles(n).with(0, TWO_PI - 1e-9);
  const weights = normals(n).map((w) => (w < -0.5 ? 0 : w));
  const sums = trigonometricSums(radians, order, weights);
  for (const k of [0, 1, 7, order]) {
    const plain = (f) => radians.reduce((total, x, i) => total + weights[i] * f(k * x), 0);
    const error = Math.hypot(sums.cos[k] - plain(Math.cos), sums.sin[k] - plain(Math.sin));
    expect(error).toBeLessThan((k + 10) * 1e-15 * n);
  }
  const series = { cos: normals(order + 1), sin: normals(order + 1) };
  const [values] = scatteredEvaluator(radians).evaluate(series);
  expect(values.length).toBe(n);
  for (const i of [0, 1, 25, n - 1]) expect(values[i]).toBeCloseTo(valueAt(series, radians[i]), 10);
});

it("a grid coarser than the series still gets exact values", () => {
  const series = [60, 5, 17].map((length) => ({ cos: normals(length), sin: normals(length) }));
  const grid = gridEvaluator(14);
  grid.evaluate(...series).forEach((values, s) => {
    values.forEach((value, j) =>
      expect(value).toBeCloseTo(valueAt(series[s], grid.radians[j]), 11),
    );
  });
});
