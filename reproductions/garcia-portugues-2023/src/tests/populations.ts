import {
  type LinearDistribution,
  marronWand,
  normal,
  normalMixture,
} from "@gyrestat/distributions";

/** The laws of X and Y that Figures 6.6 and 6.8 to 6.10 compare. */
export const COMPARED_LAWS: Readonly<
  Record<
    "6.6" | "6.8" | "6.9" | "6.10",
    { readonly x: LinearDistribution; readonly y: LinearDistribution }
  >
> = {
  "6.6": { x: normal({ mu: 2, sigma: 1 }), y: normal({ mu: 0, sigma: 1 }) },
  "6.8": { x: normal({ mu: 2, sigma: 2 }), y: normal({ mu: 0, sigma: 0.5 }) },
  "6.9": {
    x: normalMixture(
      marronWand(3).parameters.components.map((one) => ({ ...one, sigma: 5 * one.sigma })),
    ),
    y: normalMixture([
      { weight: 0.8, mu: -3, sigma: 1 },
      { weight: 0.2, mu: 5, sigma: 2 },
    ]),
  },
  "6.10": {
    x: normalMixture([
      { weight: 0.55, mu: -1.5, sigma: 1.25 },
      { weight: 0.45, mu: 7, sigma: 0.75 },
    ]),
    y: normalMixture([
      { weight: 0.4, mu: -5, sigma: 1 },
      { weight: 0.6, mu: 5, sigma: 1 },
    ]),
  },
};
