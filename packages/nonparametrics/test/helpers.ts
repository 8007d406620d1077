import { scaledBesselI } from "@gyrestat/core";
import { circularMixture, vonMises } from "@gyrestat/distributions";
import { expect } from "vitest";

export const bimodal = circularMixture([
  vonMises({ mu: 1, kappa: 8 }),
  vonMises({ mu: 4, kappa: 4 }),
]);

export const kernel = (u, nu) =>
  Math.exp(nu * (Math.cos(u) - 1)) / (2 * Math.PI * scaledBesselI(0, nu));

export const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

export const without = (values, index) => values.filter((_, i) => i !== index);

export function expectClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const errors = Array.from(actual, (value, i) => Math.abs(value - expected[i]));
  expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
}
