import { extent, GyrestatError, type JobOptions, type Result } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  formatNumber,
  JOB_OPTIONS,
  rejectArgument,
  reportProgress,
} from "@gyrestat/core/internal";
import { type Bandwidth, givenBandwidth, ruleBandwidth } from "../bandwidth/bandwidth.ts";
import type { KernelInput } from "../kernel/kernels.ts";
import { readRelativeKernel } from "../relative/curves.ts";
import {
  type CensoredDensity,
  estimateFields,
  limitsOf,
  prepareLaw,
  smoothLaw,
  standardErrors,
} from "./censored-density.ts";
import { RISK_OPTIONS, type RiskOptions } from "./risk-table.ts";
import { readSurvival, type SurvivalInput, type SurvivalSample } from "./sample.ts";

interface BandOptions extends RiskOptions {
  /** The times that the band covers. The density must stay clear of 0 there, with subjects at risk. */
  readonly window: readonly [number, number];
  /** Default 0.95. */
  readonly level?: number;
  /** Default `biweight`. It must be continuous. */
  readonly kernel?: KernelInput;
  /** γ in h = n^(-γ) times the width of the window, between 1/5 and 1/2. Default 0.3. */
  readonly exponent?: number;
}

export interface DensityBandOptions extends BandOptions {
  /** In place of the rule of `exponent`. It should undersmooth, as the band ignores bias. */
  readonly bandwidth?: number | Bandwidth;
}

export interface SequentialBandOptions extends BandOptions, JobOptions {
  /** The half-width ε at which to stop. */
  readonly precision: number;
  /** The first sample size to try. Default 30. */
  readonly minimumSize?: number;
  /** The sample grows by this share between looks, and by one row at least. Default 0.01. */
  readonly growth?: number;
}

export interface DensityBand extends CensoredDensity {
  /** The greatest distance from the estimate to its upper limit. */
  readonly halfWidth: number;
}

export interface SequentialBand extends Result<"sequential-band"> {
  /** Whether the precision was reached. If not, the fit uses every row. */
  readonly stopped: boolean;
  /** The rows used. */
  readonly size: number;
  readonly precision: number;
  readonly halfWidth: number;
  readonly fit: DensityBand;
}

const BAND_OPTIONS = [...RISK_OPTIONS, "window", "level", "kernel", "exponent"] as const;
const GRID = { least: 101, most: 4001, perBandwidth: 8 };

/** Checks the options once, and returns the band of any sample. */
function bandMaker(options: DensityBandOptions): (sample: SurvivalSample) => DensityBand {
  const from = checkNumber("window[0]", options.window?.[0]);
  const to = checkNumber("window[1]", options.window[1], { above: from });
  const level = checkNumber("level", options.level ?? 0.95, { above: 0, below: 1 });
  const exponent = checkNumber("exponent", options.exponent ?? 0.3, { above: 0.2, below: 0.5 });
  const kernel = readRelativeKernel(options.kernel ?? "biweight");
  if (kernel.smoothness < 1) rejectArgument("kernel", "continuous", kernel.name);
  const shape = Math.log(kernel.derivativeRoughness(1) / (4 * Math.PI ** 2 * kernel.roughness)) / 2;
  const gumbel = -Math.log(-Math.log(level) / 2);
  return (sample) => {
    const bandwidth =
      options.bandwidth === undefined
        ? ruleBandwidth("h", "undersmoothing", (to - from) * sample.n ** -exponent)
        : givenBandwidth(options.bandwidth, "h");
    const spans = (to - from) / checkNumber("The bandwidth", bandwidth.value, { below: to - from });
    const root = Math.sqrt(2 * Math.log(spans));
    const z = root + (shape + gumbel) / root;
    const prepared = prepareLaw(sample, options);
    const gridSize = Math.min(
      GRID.most,
      Math.max(GRID.least, Math.ceil(GRID.perBandwidth * spans)),
    );
    const fit = smoothLaw(prepared, kernel, bandwidth, { from, to, gridSize });
    const errors = standardErrors(prepared, kernel, fit);
    const [least, greatest] = extent(errors);
    const fields = estimateFields(prepared, fit);
    const empty =
      "The estimate is 0 in part of the window, where the band has no width and does not hold. Narrow the window.";
    return asResult({
      kind: "censored-density",
      ...fields,
      density: fit.density,
      band: { level, simultaneous: true, ...limitsOf(fit.density, errors, z) },
      halfWidth: z * greatest,
      warnings: least > 0 ? fields.warnings : [...fields.warnings, empty],
    });
  };
}

/**
 * {@link censoredDensity} with Sun and Zhou's (1998) band, which holds over a whole window at once as
 * n grows. Time is measured in widths of the window, so the band does not depend on the unit.
 * O(n log n). Molanes López (2007), Theorem 1.3.8.
 *
 * @example
 * plot(censoredDensityBand(women, { window: [900, 1100] }));
 */
export function censoredDensityBand(data: SurvivalInput, options: DensityBandOptions): DensityBand {
  checkOptions(options, [...BAND_OPTIONS, "bandwidth"]);
  return bandMaker(options)(readSurvival("data", data, options));
}

/**
 * Sun and Zhou's stopping rule: takes the rows in their order, and stops at the first size whose
 * simultaneous band is within `precision` of the estimate. It does not stop while the estimate is 0
 * anywhere in the window. Each look costs O(n log n). Molanes López (2007), eqs. 1.26 and 1.27.
 *
 * @example
 * const { stopped, size } = sequentialDensityBand(patients, { window: [1, 3], precision: 0.1 });
 */
export function sequentialDensityBand(
  data: SurvivalInput,
  options: SequentialBandOptions,
): SequentialBand {
  checkOptions(options, [...BAND_OPTIONS, ...JOB_OPTIONS, "precision", "minimumSize", "growth"]);
  const bandOf = bandMaker(options);
  const precision = checkNumber("precision", options.precision, { above: 0 });
  const growth = checkNumber("growth", options.growth ?? 0.01, { min: 0 });
  const sample = readSurvival("data", data, options);
  const finish = (fit: DensityBand, stopped: boolean): SequentialBand => {
    const { n: size, halfWidth } = fit;
    const short = `The rule has not stopped after ${size} rows: the half-width is ${formatNumber(halfWidth)}.`;
    const warnings = stopped ? fit.warnings : [short, ...fit.warnings];
    return asResult({
      kind: "sequential-band",
      stopped,
      size,
      precision,
      halfWidth,
      fit,
      warnings,
    });
  };
  const precise = (fit: DensityBand) => fit.halfWidth <= precision && extent(fit.density)[0] > 0;
  const least = checkCount("minimumSize", options.minimumSize ?? 30, 2);
  for (
    let size = least;
    size < sample.n;
    size = Math.max(size + 1, Math.floor(size * (1 + growth)))
  ) {
    reportProgress(options, size, sample.n);
    const [entry, exit, event] = [
      sample.entry?.subarray(0, size),
      sample.exit.subarray(0, size),
      sample.event.subarray(0, size),
    ];
    try {
      const fit = bandOf(readSurvival("data", { ...sample, entry, exit, event }, {}));
      if (precise(fit)) return finish(fit, true);
    } catch (error) {
      // The first rows may hold no usable event.
      if (!(error instanceof GyrestatError && error.code === "degenerate-sample")) throw error;
    }
  }
  const fit = bandOf(sample);
  return finish(fit, sample.n >= least && precise(fit));
}
