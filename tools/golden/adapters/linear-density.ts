import { loadDataset } from "@gyrestat/datasets";
import { marronWand } from "@gyrestat/distributions";
import {
  cdfBandwidth,
  densityBandwidth,
  densityCriterion,
  kernelDensity,
  type KernelName,
  normalMixtureErrors,
} from "@gyrestat/nonparametrics";
import type { Adapter, GoldenCase } from "../case.ts";
import { Reshaped } from "../compare.ts";
import { lastMeasurements } from "./relative-curves.ts";

interface Column {
  readonly data: string;
  readonly column: string;
}

const valuesOf = ({ data, column }: Column) => loadDataset(data).column(column);

function estimates({
  input,
  settings: { h, at },
}: GoldenCase<Column, { h: number; at: number[] }>) {
  const x = valuesOf(input);
  const kernels: KernelName[] = ["gaussian", "epanechnikov", "triangular", "biweight"];
  const fit = kernelDensity(x, { bandwidth: h });
  return {
    ...Object.fromEntries(
      kernels.map((kernel) => [kernel, kernelDensity(x, { bandwidth: h, kernel }).pdf(at)]),
    ),
    d1: fit.derivative(at),
    d2: fit.derivative(at, 2),
    log: kernelDensity(x, { bandwidth: h, transform: "log" }).pdf(at),
  };
}

function selectors({ input, value }: GoldenCase<Column, string, object>) {
  const x = valuesOf(input);
  const actual = {
    nrd: densityBandwidth(x, { method: "scott" }).value,
    nrd0: densityBandwidth(x, { method: "silverman" }).value,
    dpi: densityBandwidth(x).value,
    lscv: densityBandwidth(x, { method: "least-squares-cv" }).value,
    bcv: densityBandwidth(x, { method: "biased-cv" }).value,
    "lscvAt0.2": densityCriterion(x, { method: "least-squares-cv" })(0.2),
    "bcvAt0.2": densityCriterion(x, { method: "biased-cv" })(0.2),
  };
  // The case gives the results of R's coarse binning for information, and holds nothing to them.
  const held = Object.entries(value).filter(([name]) => name !== "binned");
  return new Reshaped(actual, Object.fromEntries(held));
}

export const LINEAR_DENSITY_ADAPTERS: Readonly<Record<string, Adapter>> = {
  "kde: exact KDE, derivatives and log-transformed KDE": estimates,
  "selectors: univariate bandwidths, normal kernel": selectors,
  "hpi-deriv: two-stage plug-in h for derivatives r = 1, 2": ({ input }: GoldenCase<Column>) =>
    [1, 2].map(
      (derivative) =>
        densityBandwidth(valuesOf(input), { derivative, spread: "standard-deviation" }).value,
    ),
  "mise: global h_MISE and its MISE (2.33), one row per density": ({
    input,
    settings: { n },
  }: GoldenCase<{ densities: number[] }, { n: number }>) =>
    input.densities.map((density) => {
      const errors = normalMixtureErrors(marronWand(density));
      const { value } = errors.optimalBandwidth(n);
      return [value, errors.mise(value, n)];
    }),
  "one-sample Gaussian bandwidths"({ input }: GoldenCase<Column>) {
    const x = lastMeasurements(input)[1].map(Math.log);
    return {
      SJ_ste: densityBandwidth(x, { method: "sheather-jones" }).value,
      SJ_dpi: densityBandwidth(x).value,
      cdf_two_stage: cdfBandwidth(x).value,
    };
  },
};
