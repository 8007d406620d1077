import {
  type AngleInput,
  circleGrid,
  cycleOf,
  differentiateSeries,
  gridEvaluator,
  type Result,
  type SampleFacts,
  type SampleOptions,
  scatteredEvaluator,
  type SeriesEvaluator,
  TWO_PI,
} from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkOptions,
  factsOf,
  readLocations,
  readSample,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import type { CircularDistribution } from "@gyrestat/distributions";
import { type Bandwidth, givenBandwidth } from "../../bandwidth/bandwidth.ts";
import { KernelSeries, longestUsefulSeries, RELIABLE_SHARE } from "../../kernel/series.ts";
import { type DensitySelector, selectBandwidth } from "./density-bandwidth.ts";
import { DensitySample } from "./density-sample.ts";
import { kernelDistribution } from "./kernel-distribution.ts";
import {
  type DensityBandwidth,
  REFERENCE_OPTIONS,
  type ReferenceOptions,
} from "./reference-rules.ts";

export interface CircularDensityOptions extends SampleOptions, ReferenceOptions {
  /** The concentration ν, a selector's name, or an earlier selection. Default: `plug-in`. */
  readonly bandwidth?: number | DensitySelector | Bandwidth;
  /** Angles in the returned curve. Default: 512, or more for a narrow kernel. */
  readonly gridSize?: number;
}

export interface CircularDensity extends Result<"circular-density">, SampleFacts {
  /** An even grid from 0, in the sample's frame. */
  readonly angles: Float64Array;
  /** Per radian, on the grid; within about 1e-14 of the kernel's peak height. */
  readonly density: Float64Array;
  /** The derivative of `density` with respect to radians. */
  readonly slope: Float64Array;
  readonly bandwidth: DensityBandwidth;
  /** The estimate as a law in radians, with `cdf`, `quantile`, `sample` and `moments`. */
  readonly distribution: CircularDistribution<{ readonly nu: number }>;
  /** The density at any angles, to about 1e-9 relative. Plain numbers are in the sample's frame. */
  pdf(at: AngleInput): Float64Array;
  /** Its derivative, likewise. */
  derivative(at: AngleInput): Float64Array;
}

const GRID_SIZES = { least: 512, most: 16_384 };

/**
 * The kernel density estimate f̂(θ) = Σ exp(ν cos(θ - Θᵢ)) / (2π n I₀(ν)); Oliveira (2013), eq. 2.4.
 * One pass over the sample gives its trigonometric moments, and the rest does not depend on n.
 *
 * @example
 * const wind = angles(directions, { unit: "degrees", convention: "compass" });
 * const fit = circularDensity(wind, { bandwidth: "plug-in" });
 * fit.pdf([0, 90]); // north and east
 */
export function circularDensity(
  data: AngleInput,
  options: CircularDensityOptions = {},
): CircularDensity {
  checkOptions(options, [...SAMPLE_OPTIONS, ...REFERENCE_OPTIONS, "bandwidth", "gridSize"]);
  const sample = readSample(data, options);
  const prepared = new DensitySample(sample);
  const { bandwidth: wanted = "plug-in" } = options;
  const bandwidth =
    typeof wanted === "string"
      ? selectBandwidth(prepared, wanted, options)
      : givenBandwidth(wanted, "nu");
  const kernel = new KernelSeries(bandwidth.value);
  const scale = 1 / (sample.n * TWO_PI * kernel.mean);
  const bySeries = kernel.order <= longestUsefulSeries(sample.radians.length);

  /** Sums directly wherever the series is under `floor`, and everywhere if there is no series. */
  function evaluate(points: SeriesEvaluator, floor: number) {
    const series = bySeries ? kernel.sum(prepared.sums(kernel.order), 0) : undefined;
    const blank = () => new Float64Array(points.radians.length);
    const [density, slope] = series
      ? [series, differentiateSeries(series)].map((one) => points.evaluate(one)[0])
      : [blank(), blank()];
    points.radians.forEach((theta, i) => {
      if (!series || density[i] < floor) {
        const { weights, window } = prepared.distinct;
        const { level, tilt } = window.centre(theta, kernel.nu, weights).sums(weights);
        density[i] = Math.exp(window.logScale) * level;
        slope[i] = Math.exp(window.logScale) * kernel.nu * tilt;
      }
      density[i] = scale * Math.max(0, density[i]);
      slope[i] *= scale;
    });
    return { density, slope };
  }
  const evaluateAt = (at: AngleInput) =>
    evaluate(scatteredEvaluator(readLocations(at, sample.frame)), RELIABLE_SHARE * sample.n);

  const resolving = 2 ** Math.ceil(Math.log2(kernel.order));
  const usualSize = Math.min(GRID_SIZES.most, Math.max(GRID_SIZES.least, resolving));
  const gridSize = checkCount("gridSize", options.gridSize ?? usualSize);
  return asResult({
    kind: "circular-density",
    angles: circleGrid(gridSize, cycleOf(sample.frame)),
    // The grid is for drawing, so its far tails are not worth sorting the sample for.
    ...evaluate(gridEvaluator(gridSize), -Infinity),
    bandwidth,
    distribution: kernelDistribution(prepared, kernel),
    ...factsOf(sample),
    warnings: bandwidth.warnings,
    pdf: (at) => evaluateAt(at).density,
    derivative: (at) => evaluateAt(at).slope,
  });
}
