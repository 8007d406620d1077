import type { HypothesisTest } from "@gyrestat/core";
import { loadDataset } from "@gyrestat/datasets";
import { vonMises } from "@gyrestat/distributions";
import {
  circularCorrelation,
  kuiperTest,
  meanDirection,
  raoHomogeneityTest,
  raoSpacingCriticalValue,
  raoSpacingTest,
  rayleighTest,
  vTest,
  watsonTest,
  watsonTwoSampleTest,
  watsonWheelerTest,
  watsonWilliamsTest,
} from "@gyrestat/inference";
import { type Adapter, anglesOf, type DataInput, type GoldenCase } from "../case.ts";

const DEGREES_PER_RADIAN = 180 / Math.PI;
const ASYMPTOTIC = { pValueMethod: "asymptotic" } as const;
/** The peer takes rounded angles as exact. */
const UNGROUPED = { classWidth: 0 };

export const statisticAndP = ({ statistic, pValue }: HypothesisTest): object => ({
  statistic,
  p: pValue,
});

export const TEST_ADAPTERS: Record<string, Adapter> = {
  "one-sample tests: Rayleigh, V (Rayleigh with mean 1 rad), Kuiper, Watson, Rao spacing": ({
    input,
    value,
  }: GoldenCase<DataInput, unknown, { watsonVonMises: { kappa: number } }>) => {
    const sample = anglesOf(input);
    const rayleigh = rayleighTest(sample, { approximation: "series" });
    const v = vTest(sample, { direction: 1, approximation: "series" });
    // The peer's approximate κ is an input here, though the case keeps it among its values.
    const { kappa } = value.watsonVonMises;
    const distribution = vonMises({ mu: meanDirection(sample) ?? 0, kappa });
    const options = { ...ASYMPTOTIC, ...UNGROUPED };
    return {
      rayleigh: { R: rayleigh.resultantLength, p: rayleigh.pValue },
      vTest: { statistic: v.meanCosine, p: v.pValue },
      kuiper: statisticAndP(kuiperTest(sample, options)),
      watson: statisticAndP(watsonTest(sample, options)),
      raoSpacing: DEGREES_PER_RADIAN * raoSpacingTest(sample, UNGROUPED).statistic,
      watsonVonMises: {
        kappa,
        statistic: watsonTest(sample, { ...options, distribution }).unmodified,
      },
    };
  },

  "Rao spacing test: critical values of U, degrees": ({
    input,
    settings,
  }: GoldenCase<{ n: number[] }, { alpha: number[] }>) =>
    input.n.map((n) =>
      settings.alpha.map((alpha) => DEGREES_PER_RADIAN * raoSpacingCriticalValue(n, { alpha })),
    ),

  "several-sample tests: Watson-Williams, Rao homogeneity, Watson-Wheeler; Watson two-sample U2 on the first two groups":
    ({
      input: { groups },
      value,
    }: GoldenCase<{ groups: number[][] }, unknown, { watsonWilliams: { kappa: number } }>) => {
      const williams = watsonWilliamsTest(groups, { kappa: value.watsonWilliams.kappa });
      const rao = (["directions", "dispersions"] as const).map((compare) =>
        raoHomogeneityTest(groups, { compare, origin: 0 }),
      );
      const wheeler = watsonWheelerTest(groups, ASYMPTOTIC);
      const two = watsonTwoSampleTest(groups.slice(0, 2), ASYMPTOTIC);
      return {
        watsonWilliams: {
          F: williams.statistic,
          df: williams.degreesOfFreedom,
          p: williams.pValue,
          kappa: williams.kappa,
          uncorrectedF: williams.statistic / (1 + 3 / (8 * williams.kappa)),
        },
        rao: { statistic: rao.map((test) => test.statistic), p: rao.map((test) => test.pValue) },
        watsonWheeler: { W: wheeler.statistic, p: wheeler.pValue },
        watsonTwo: { U2: two.statistic, p: two.pValue },
      };
    },

  "circular-circular correlation": ({ input }: GoldenCase<DataInput & { y?: number[] }>) => {
    const x = anglesOf(input);
    const y = input.y ?? loadDataset(input.data).column(input.column[1]);
    const { correlation, statistic, pValue } = circularCorrelation(x, y, ASYMPTOTIC);
    const fisherLee = circularCorrelation(x, y, { method: "fisher-lee" }).correlation;
    return { r: correlation, z: statistic, p: pValue, fisherLee };
  },
};
