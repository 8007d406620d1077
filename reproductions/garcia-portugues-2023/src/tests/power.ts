import { type RandomStream, sum } from "@gyrestat/core";
import { normal, normalMixture, studentT } from "@gyrestat/distributions";
import {
  andersonDarlingTest,
  cramerVonMisesTest,
  kolmogorovSmirnovTest,
  mannWhitneyTest,
} from "@gyrestat/inference";
import type { Study } from "@gyrestat/reproduction";
import { COMPARED_LAWS } from "./populations.ts";

/** By the name of a test. */
type PValues = Record<string, number>;

const standard = normal({ mu: 0, sigma: 1 });

/** Exercise 6.8: three tests of N(0, 1), on samples from N(μ, 1) or from Student's law. */
export const oneSamplePower: Study<{ n: number; mu?: number; degreesOfFreedom?: number }, PValues> =
  {
    module: import.meta.url,
    name: "one-sample-power",
    batchSize: 500,
    prepare({ n, mu = 0, degreesOfFreedom }) {
      const law = degreesOfFreedom ? studentT({ degreesOfFreedom }) : normal({ mu, sigma: 1 });
      return (seed) => {
        const x = law.sample(n, { seed });
        return {
          "kolmogorov-smirnov": kolmogorovSmirnovTest(x, standard).pValue,
          "cramer-von-mises": cramerVonMisesTest(x, standard).pValue,
          "anderson-darling": andersonDarlingTest(x, standard).pValue,
        };
      };
    },
  };

/** The exercises use R's test, which turns to the limit law at two samples of 100. */
const routeFor = (n: number) => (n < 100 ? "exact" : "asymptotic");

/** Exercise 6.10: the p-value for F > G, which in Figure 6.8 holds only in the left tail. */
export const crossingPower: Study<{ n: number }, number> = {
  module: import.meta.url,
  name: "crossing-power",
  batchSize: 250,
  prepare:
    ({ n }) =>
    (seed) => {
      const { x, y } = COMPARED_LAWS["6.8"];
      const options = { alternative: "greater", pValueMethod: routeFor(n) } as const;
      return kolmogorovSmirnovTest(x.sample(n, { seed }), y.sample(n, { seed }), options).pValue;
    },
};

/** The p-value of Welch's t-test that x has the larger mean. */
export function welchPValue(x: Float64Array, y: Float64Array): number {
  const [a, b] = [x, y].map((values) => {
    const n = values.length;
    const mean = sum(values) / n;
    return {
      mean,
      variance: sum(values.map((value) => (value - mean) ** 2)) / (n * (n - 1)),
      freedom: n - 1,
    };
  });
  const variance = a.variance + b.variance;
  const degreesOfFreedom =
    variance ** 2 / (a.variance ** 2 / a.freedom + b.variance ** 2 / b.freedom);
  return studentT({ degreesOfFreedom }).survival((a.mean - b.mean) / Math.sqrt(variance));
}

export type ShiftScenario = "normal" | "heavy-tailed" | "bimodal";

function shiftedSamples(scenario: ShiftScenario, delta: number, n: number, seed: RandomStream) {
  const sigma = 1 + delta / 4;
  const { laws, shift } = {
    normal: () => ({ laws: [standard, standard], shift: delta / 4 }),
    "heavy-tailed": () => ({
      laws: [3, 1].map((degreesOfFreedom) => studentT({ degreesOfFreedom })),
      shift: delta / 4,
    }),
    bimodal: () => ({
      laws: [
        normalMixture([
          { mu: -delta, sigma },
          { mu: delta, sigma },
        ]),
        normal({ mu: 0, sigma: Math.SQRT2 }),
      ],
      shift: 0,
    }),
  }[scenario]();
  return [laws[0].sample(n, { seed }).map((value) => value + shift), laws[1].sample(n, { seed })];
}

/** Exercise 6.17: three one-sided tests that X is the larger. */
export const shiftPower: Study<{ scenario: ShiftScenario; delta: number; n: number }, PValues> = {
  module: import.meta.url,
  name: "shift-power",
  batchSize: 250,
  prepare:
    ({ scenario, delta, n }) =>
    (seed) => {
      const [x, y] = shiftedSamples(scenario, delta, n, seed);
      return {
        "kolmogorov-smirnov": kolmogorovSmirnovTest(x, y, {
          alternative: "less",
          pValueMethod: routeFor(n),
        }).pValue,
        "mann-whitney": mannWhitneyTest(x, y, { alternative: "greater" }).pValue,
        welch: welchPValue(x, y),
      };
    },
};
