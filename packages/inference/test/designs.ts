import { draw, noise, rounded } from "./helpers.ts";

// A design draws columns. Its second argument is 0 under the null hypothesis and 1 under an alternative.
const join = (a, b) => Float64Array.of(...a, ...b);
export const peaked = (n) => (r, effect) => [draw(r, n, 3 * effect)];
export const opposed = (n) => (r, effect) => [
  effect ? join(draw(r, n / 2, 15), draw(r, n / 2, 15, 1 + Math.PI)) : draw(r, n, 0),
];
export const shifted = (n, kappa) => (r, effect) => [draw(r, n, kappa, 1 + effect)];
export const skewed = (n) => (r, effect) => [
  effect ? noise(r, n, 2).map((d) => 1 + (d > 0 ? d : d / 8)) : draw(r, n, 2),
];
export const twoPeaked = (n) => (r, effect) => [
  effect ? join(draw(r, n / 2, 90, 0), draw(r, n / 2, 90, 2)) : draw(r, n, 2),
];
export const changing = (n) => (r, effect) => [
  join(draw(r, n / 2, 3), draw(r, n / 2, 3, 1 + 2 * effect)),
];
export const apart =
  (sizes, kappas, shift = 1.5) =>
  (r, effect) =>
    sizes.map((n, g) => draw(r, n, kappas[g % kappas.length], g === 0 ? 1 + shift * effect : 1));
export const tighter = (sizes, kappa) => (r, effect) =>
  sizes.map((n, g) => draw(r, n, g === 0 && effect ? 30 * kappa : kappa, g));
export const linked = (n, kappa) => (r, effect) => {
  const x = draw(r, n, kappa);
  return [x, effect ? noise(r, n, 20).map((error, i) => x[i] + error) : draw(r, n, kappa)];
};
export const inClasses = (design, classes) => (r, effect) =>
  design(r, effect).map((x) => rounded(x, classes));

export const factorial = (kappa) => (r, effect) => {
  const a = Array.from({ length: 60 }, (_, i) => i % 2);
  const b = a.map((_, i) => (i < 50 ? i % 3 : 0));
  return [draw(r, 60, kappa).map((theta, i) => theta + 2 * effect * a[i]), a, b];
};
