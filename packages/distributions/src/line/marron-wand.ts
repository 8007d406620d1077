import { checkChoice, checkCount, checkNumber } from "@gyrestat/core/internal";
import { type NormalMixture, normalMixture } from "./normal-mixture.ts";

/** The test densities of Marron and Wand (1992), in their order. */
export const MARRON_WAND_NAMES = [
  "gaussian",
  "skewed-unimodal",
  "strongly-skewed",
  "kurtotic-unimodal",
  "outlier",
  "bimodal",
  "separated-bimodal",
  "asymmetric-bimodal",
  "trimodal",
  "claw",
  "double-claw",
  "asymmetric-claw",
  "asymmetric-double-claw",
  "smooth-comb",
  "discrete-comb",
] as const;

export type MarronWandName = (typeof MARRON_WAND_NAMES)[number];

type Term = readonly [weight: number, mu: number, sigma: number];

const series = (from: number, to: number, term: (l: number) => Term) =>
  Array.from({ length: to - from + 1 }, (_, i) => term(from + i));

/** Two components at ±mu. */
const pair = (weight: number, mu: number, sigma: number) =>
  series(0, 1, (l) => [weight, (2 * l - 1) * mu, sigma]);

const TERMS: Readonly<Record<MarronWandName, () => readonly Term[]>> = {
  gaussian: () => [[1, 0, 1]],
  "skewed-unimodal": () => [
    [1 / 5, 0, 1],
    [1 / 5, 1 / 2, 2 / 3],
    [3 / 5, 13 / 12, 5 / 9],
  ],
  "strongly-skewed": () => series(0, 7, (l) => [1 / 8, 3 * ((2 / 3) ** l - 1), (2 / 3) ** l]),
  "kurtotic-unimodal": () => [
    [2 / 3, 0, 1],
    [1 / 3, 0, 1 / 10],
  ],
  outlier: () => [
    [1 / 10, 0, 1],
    [9 / 10, 0, 1 / 10],
  ],
  bimodal: () => pair(1 / 2, 1, 2 / 3),
  "separated-bimodal": () => pair(1 / 2, 3 / 2, 1 / 2),
  "asymmetric-bimodal": () => [
    [3 / 4, 0, 1],
    [1 / 4, 3 / 2, 1 / 3],
  ],
  trimodal: () => [...pair(9 / 20, 6 / 5, 3 / 5), [1 / 10, 0, 1 / 4]],
  claw: () => [[1 / 2, 0, 1], ...series(0, 4, (l) => [1 / 10, l / 2 - 1, 1 / 10])],
  "double-claw": () => [
    ...pair(49 / 100, 1, 2 / 3),
    ...series(0, 6, (l) => [1 / 350, (l - 3) / 2, 1 / 100]),
  ],
  "asymmetric-claw": () => [
    [1 / 2, 0, 1],
    ...series(-2, 2, (l) => [2 ** (1 - l) / 31, l + 1 / 2, 2 ** -l / 10]),
  ],
  "asymmetric-double-claw": () => [
    ...pair(46 / 100, 1, 2 / 3),
    ...series(-3, -1, (l) => [1 / 300, l / 2, 1 / 100]),
    ...series(1, 3, (l) => [7 / 300, l / 2, 7 / 100]),
  ],
  "smooth-comb": () =>
    series(0, 5, (l) => [2 ** (5 - l) / 63, (65 - 96 / 2 ** l) / 21, 32 / 63 / 2 ** l]),
  "discrete-comb": () => [
    ...series(0, 2, (l) => [2 / 7, (12 * l - 15) / 7, 2 / 7]),
    ...series(8, 10, (l) => [1 / 21, (2 * l) / 7, 1 / 21]),
  ],
};

/**
 * One of the fifteen normal mixtures on which density estimators are compared, by its name or its
 * number from 1. Marron and Wand (1992), table 1.
 *
 * @example
 * marronWand("claw").modes(); // five; the same law as marronWand(10)
 */
export function marronWand(density: number | MarronWandName): NormalMixture {
  const name =
    typeof density === "number"
      ? MARRON_WAND_NAMES[checkNumber("density", checkCount("density", density), { max: 15 }) - 1]
      : checkChoice("density", density, MARRON_WAND_NAMES);
  return normalMixture(TERMS[name]().map(([weight, mu, sigma]) => ({ weight, mu, sigma })));
}
