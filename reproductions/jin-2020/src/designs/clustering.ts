import { circleGrid, type RandomStream } from "@gyrestat/core";
import { type CircularDistribution, circularMixture, vonMises } from "@gyrestat/distributions";

/** Components of one concentration. Their means are in thirds of π. */
interface Design {
  readonly thirds: readonly number[];
  readonly kappa: number;
  readonly weights?: readonly number[];
}

const DESIGNS: Readonly<Record<string, readonly Design[]>> = {
  "case-1": [
    { thirds: [0, 2], kappa: 4 },
    { thirds: [3, 5], kappa: 3 },
    { thirds: [0, 2, 4], kappa: 5 },
  ],
  "case-2": [
    { thirds: [0, 2], kappa: 2 },
    { thirds: [3, 5], kappa: 2 },
    { thirds: [0, 2, 4], kappa: 4 },
  ],
  "case-3": [
    { thirds: [0, 1], kappa: 4 },
    { thirds: [3, 4], kappa: 3 },
    { thirds: [0, 2, 4], kappa: 5 },
  ],
  "case-4": [
    { thirds: [0, 2], kappa: 4, weights: [0.75, 0.25] },
    { thirds: [3, 5], kappa: 3, weights: [0.25, 0.75] },
    { thirds: [0, 2, 4], kappa: 5, weights: [0.2, 0.6, 0.2] },
  ],
};

const SAMPLES_PER_MIXTURE = 5;
const STAND_IN = { curves: 100, angles: 180, turn: 0.05, logSpread: 0.075, logScale: 0.5 };

const lawOf = ({ thirds, kappa, weights }: Design) =>
  circularMixture(
    thirds.map((third) => vonMises({ mu: (third * Math.PI) / 3, kappa })),
    { weights },
  );

/** Table 3.1: the three true mixtures of each case. */
export const CLUSTER_CASES: Readonly<Record<string, readonly CircularDistribution[]>> =
  Object.fromEntries(Object.entries(DESIGNS).map(([name, designs]) => [name, designs.map(lawOf)]));

/** The samples V1 to V15 of one case: five from each mixture in turn. */
export function clusterCaseSamples(
  name: string,
  n: number,
  random: RandomStream,
): Record<string, Float64Array> {
  const samples = CLUSTER_CASES[name].flatMap((law) =>
    Array.from({ length: SAMPLES_PER_MIXTURE }, () => law.sample(n, { seed: random })),
  );
  return Object.fromEntries(samples.map((sample, i) => [`V${i + 1}`, sample]));
}

/** Whether labels that count from 0 put V1 to V15 in their true groups. */
export function isTrueGrouping(labels: readonly number[]): boolean {
  return labels.every((label, i) => label === Math.floor(i / SAMPLES_PER_MIXTURE));
}

/**
 * A STAND-IN for the private curves of section 3.5: 100 curves at 180 angles. Curve i comes from
 * mixture i mod 3 of case 1, with every parameter perturbed and a random scale.
 */
export function standInRimCurves(random: RandomStream): Float64Array[] {
  const factor = (spread: number) => Math.exp(spread * random.normal());
  return Array.from({ length: STAND_IN.curves }, (_, i) => {
    const { thirds, kappa } = DESIGNS["case-1"][i % 3];
    const components = thirds.map((third) =>
      vonMises({
        mu: (third * Math.PI) / 3 + STAND_IN.turn * random.normal(),
        kappa: kappa * factor(STAND_IN.logSpread),
      }),
    );
    const law = circularMixture(components, {
      weights: thirds.map(() => factor(STAND_IN.logSpread)),
    });
    const scale = factor(STAND_IN.logScale);
    return circleGrid(STAND_IN.angles).map((theta) => scale * law.pdf(theta));
  });
}
