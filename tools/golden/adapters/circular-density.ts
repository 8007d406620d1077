import {
  circSizerDensity,
  circularDensity,
  circularDensityBandwidth,
  circularDensityCriterion,
  type DensityCriterionName,
  densityErrorCriteria,
  type DensitySelector,
  type SizerInterval,
} from "@gyrestat/nonparametrics";
import { MODELS } from "@gyrestat/oliveira-2013";
import {
  type Adapter,
  anglesOf,
  type DataInput,
  type GoldenCase,
  mapValues,
  onDemand,
} from "../case.ts";
import { Reshaped } from "../compare.ts";

type AtAngles = GoldenCase<DataInput, { nu: number; theta: number[]; alpha: number }>;

function bandwidths({ input, settings }: GoldenCase<DataInput, { interval?: [number, number] }>) {
  const sample = anglesOf(input);
  const select = (method: DensitySelector) =>
    circularDensityBandwidth(sample, { method, range: settings.interval });
  const criterion = (method: DensityCriterionName) => circularDensityCriterion(sample, { method });
  return onDemand({
    ruleOfThumb: () => select("rule-of-thumb").value,
    robustAlphaHalf: () => select("robust-rule").value,
    plugInAIC: () => select("plug-in").value,
    components() {
      const { reference } = select("plug-in");
      return reference?.kind === "von-mises-mixture" && reference.components.length;
    },
    lcv: () => select("likelihood-cv").value,
    lscv: () => select("least-squares-cv").value,
    bootNu: () => select("bootstrap").value,
    logLCVat100: () => -criterion("likelihood-cv")(100),
    lscvAt100: () => criterion("least-squares-cv")(100),
    lcvAndLscvRunToUpperBound: () =>
      [select("likelihood-cv"), select("least-squares-cv")].every(
        ({ status }) => status === "upper-bound",
      ),
  });
}

export const DENSITY_ADAPTERS: Record<string, Adapter> = {
  "density bandwidths (von Mises concentration nu)": bandwidths,
  "density bandwidths (nu)": bandwidths,
  "density bandwidths (nu), exact sums over the 358 distinct angles": bandwidths,

  "kernel density estimate": ({ input, settings }: AtAngles) =>
    circularDensity(anglesOf(input), { bandwidth: settings.nu }).pdf(settings.theta),

  "kernel density estimate and its first derivative": ({ input, settings }: AtAngles) => {
    const fit = circularDensity(anglesOf(input), { bandwidth: settings.nu });
    return { density: fit.pdf(settings.theta), derivative: fit.derivative(settings.theta) };
  },

  "selector criteria at nu = 5, 40, 900, and the interior local minimum of the bootstrap MISE": ({
    input,
    settings,
  }: GoldenCase<DataInput, { nu: number[] }>) => {
    const sample = anglesOf(input);
    const at = (method: DensityCriterionName) =>
      settings.nu.map(circularDensityCriterion(sample, { method }));
    return {
      logLCV: at("likelihood-cv").map((value) => -value),
      lscv: at("least-squares-cv"),
      bootMISE: at("bootstrap"),
      bootNu: circularDensityBandwidth(sample, { method: "bootstrap" }).value,
    };
  },

  "CircSiZer ring for a density (sample variance with n-1; grid 2 pi j/250, j = 0..249)": ({
    input,
    settings,
  }: AtAngles) => {
    const sample = anglesOf(input);
    // A map is evaluated from angle 0, so turning the sample brings any angle onto its grid.
    const ring = (interval: SizerInterval, turn = 0) =>
      circSizerDensity(
        sample.radians.map((angle) => angle - turn),
        { bandwidths: [settings.nu], alpha: settings.alpha, interval },
      ).rings[0];
    const cells = (interval: SizerInterval) => {
      const { classes } = ring(interval);
      return mapValues(
        { increasing: 0, decreasing: 0, sparse: 0 },
        (_, name) => classes.filter((cell) => cell === name).length,
      );
    };
    const turned = settings.theta.map((theta) => ring("pointwise-normal", theta));
    const { blocks, upper, slope, standardDeviation } = ring("simultaneous-normal");
    return {
      derivative: turned.map((one) => one.slope[0]),
      sd: turned.map((one) => one.standardDeviation[0]),
      ess: turned.map((one) => one.effectiveSize[0]),
      blocks,
      simultaneousNormalQuantile: (upper[0] - slope[0]) / standardDeviation[0],
      pointwiseNormalCells: cells("pointwise-normal"),
      simultaneousNormalCells: cells("simultaneous-normal"),
    };
  },

  "exact MISE-optimal [nu, 100 * MISE] per model, by Fourier series": ({
    settings,
    value,
  }: GoldenCase<unknown, { n: number }, Record<string, number[]>>) =>
    new Reshaped(
      mapValues(value, (_, model) => {
        const errors = densityErrorCriteria(MODELS[model]);
        const nu = errors.optimalBandwidth(settings.n).value;
        return { nu, mise: 100 * errors.mise(nu, settings.n) };
      }),
      mapValues(value, ([nu, mise]) => ({ nu, mise })),
    ),
};
