import { wrap } from "@gyrestat/core";
import {
  binAngles,
  circSizerRegression,
  circularRegression,
  type CircularRegressionOptions,
} from "@gyrestat/nonparametrics";
import { type Adapter, type DataInput, type GoldenCase, mapValues, pairsOf } from "../case.ts";

type Case = GoldenCase<
  DataInput,
  { nu: number; lambda: number; theta: number[]; interval: [number, number]; bins: number }
>;

const KERNELS = { nadarayaWatson: "nadaraya-watson", localLinear: "local-linear" } as const;

const fit = (input: DataInput, options: CircularRegressionOptions) =>
  circularRegression(...pairsOf(input), { ...options, missing: "drop" });

export const REGRESSION_ADAPTERS: Record<string, Adapter> = {
  "kernel regression": ({ input, settings }: Case) =>
    mapValues(KERNELS, (method) =>
      fit(input, { method, bandwidth: settings.nu }).predict(settings.theta),
    ),

  "regression bandwidth by leave-one-out cross-validation": ({ input, settings }: Case) =>
    mapValues(
      KERNELS,
      (method) => fit(input, { method, range: settings.interval }).bandwidth.value,
    ),

  "periodic smoothing spline: minimises the sum of squares over all rows + lambda * integral of g''^2, period 2 pi, a knot at every distinct angle":
    ({ input, settings }: Case) => {
      const spline = fit(input, { method: "spline", bandwidth: settings.lambda });
      return {
        fit: spline.predict(settings.theta),
        derivative: spline.derivative(settings.theta),
        traceHat: spline.degreesOfFreedom,
        leaveOneRowOutCV: spline.crossValidation,
      };
    },

  "periodic spline lambda by cross-validation, knot weights = tie counts": ({
    input,
    settings,
  }: Case) =>
    mapValues(
      { leaveOneRowOut: "row", leaveOneKnotOut: "angle" } as const,
      (leaveOut) =>
        fit(input, { method: "spline", leaveOut, range: settings.interval }).bandwidth.value,
    ),

  "local linear slope and its fixed-design sd (Rice variance, rows stably sorted by angle)": ({
    input,
    settings,
  }: Case) => {
    const [x, y] = pairsOf(input);
    // A map is evaluated from angle 0, so turning the sample brings any angle onto its grid.
    const turned = (turn: number) => {
      const radians = x.radians.map((angle) => wrap(angle - turn));
      const { rings, noiseVariance = NaN } = circSizerRegression({ ...x, radians }, y, {
        bandwidths: [settings.nu],
        design: "fixed",
        missing: "drop",
        gridSize: 1,
      });
      return {
        slope: rings[0].slope[0],
        gain: rings[0].standardDeviation[0] / Math.sqrt(noiseVariance),
        noiseVariance,
      };
    };
    // Rice's variance depends on where the circle is cut, and is wanted for the cut at 0.
    const riceVariance = turned(0).noiseVariance;
    const cells = settings.theta.map(turned);
    return {
      slope: cells.map(({ slope }) => slope),
      sd: cells.map(({ gain }) => gain * Math.sqrt(riceVariance)),
      riceVariance,
    };
  },

  "circular linear binning, centres 2 pi j/12": ({ input, settings }: Case) => {
    const [x, response] = pairsOf(input);
    return binAngles(x, { bins: settings.bins, response, missing: "drop" });
  },
};
