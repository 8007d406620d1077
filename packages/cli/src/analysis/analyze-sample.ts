import { type Angles, GyrestatError } from "@gyrestat/core";
import { formatNumber } from "@gyrestat/core/internal";
import {
  type CircularFit,
  fitCardioid,
  fitVonMises,
  fitVonMisesMixture,
  fitWrappedCauchy,
  fitWrappedNormal,
  type VonMisesMixtureFit,
} from "@gyrestat/distributions";
import { type CircularSummary, circularSummary } from "@gyrestat/inference";
import {
  type CircSizer,
  circSizerDensity,
  circSizerRegression,
  circularDensity,
  type CircularDensity,
  circularRegression,
  type CircularRegression,
} from "@gyrestat/nonparametrics";

/** Everything found in one sample. A part that the sample cannot support is absent, with a warning. */
export interface SampleAnalysis {
  readonly sample: Angles;
  readonly summary: CircularSummary;
  /** Best first, by AIC. */
  readonly families: readonly (CircularFit | VonMisesMixtureFit)[];
  readonly density?: CircularDensity;
  readonly map?: CircSizer;
  readonly regression?: CircularRegression;
  readonly regressionMap?: CircSizer;
  readonly warnings: readonly string[];
}

/** Smaller samples get only their summary: any fitted shape would be noise. */
export const LEAST_TO_FIT = 10;
/** Enough to rank a mixture against the single families, without waiting for EM's slow tail. */
export const MIXTURE_OPTIONS: {
  readonly components: readonly number[];
  readonly tolerance: number;
} = { components: [2, 3, 4, 5], tolerance: 1e-7 };
/** Neighbouring rows that agree this much more than chance are clearly not independent. */
const DEPENDENCE = { least: 0.3, standardErrors: 4 };

function serialDependence({ radians }: Angles, { n, resultantLength }: CircularSummary): string[] {
  let agreement = 0;
  for (let i = 1; i < n; i++) agreement += Math.cos(radians[i] - radians[i - 1]) / (n - 1);
  const correlation = (agreement - resultantLength ** 2) / (1 - resultantLength ** 2);
  if (!(correlation > Math.max(DEPENDENCE.least, DEPENDENCE.standardErrors / Math.sqrt(n))))
    return [];
  return [
    `Neighbouring rows are alike (lag-1 correlation ${formatNumber(correlation, 2)}). Unless the file is merely sorted, it is a time series, and significance is overstated until you thin it.`,
  ];
}

/** Summarises, fits and smooths a sample, with a regression if there are `values` for its rows. */
export function analyzeSample(sample: Angles, values?: Float64Array): SampleAnalysis {
  const summary = circularSummary(sample);
  const warnings = [...summary.warnings];
  if (summary.n < LEAST_TO_FIT)
    warnings.push(`With under ${LEAST_TO_FIT} angles, no curve or family was fitted.`);
  if (summary.n < LEAST_TO_FIT || summary.variance === 0)
    return { sample, summary, families: [], warnings };

  function attempt<T>(part: string, compute: () => T): T | undefined {
    try {
      return compute();
    } catch (error) {
      if (!(
        error instanceof GyrestatError && ["degenerate-sample", "empty-input"].includes(error.code)
      ))
        throw error;
      warnings.push(`No ${part}: ${error.message}`);
      return undefined;
    }
  }
  const mixture = attempt("mixture", () => fitVonMisesMixture(sample, MIXTURE_OPTIONS));
  const singles = [fitVonMises, fitWrappedCauchy, fitWrappedNormal, fitCardioid].map((fit) =>
    attempt("fit", () => fit(sample)),
  );
  const families = [...singles, mixture?.collapsed ? undefined : mixture].filter(
    (fit) => fit !== undefined,
  );
  const density = attempt("density", () => circularDensity(sample));
  const map = attempt("map of modes", () => circSizerDensity(sample));
  const regression =
    values && attempt("regression", () => circularRegression(sample, values, { missing: "drop" }));
  const regressionMap = regression && circSizerRegression(sample, values, { missing: "drop" });
  warnings.push(
    ...[density, map, regression].flatMap((part) => part?.warnings ?? []),
    ...serialDependence(sample, summary),
  );
  return {
    sample,
    summary,
    families: families.sort((a, b) => a.aic - b.aic),
    density,
    map,
    regression,
    regressionMap,
    warnings,
  };
}

/**
 * The modes of the ring that shows the most, among those that smooth at least as much as the chosen
 * bandwidth. That bandwidth alone would not do: a slope needs more smoothing than a density.
 */
export function significantModes({ density, map }: SampleAnalysis): readonly number[] | undefined {
  if (!density || !map) return undefined;
  const rings = map.rings.filter(
    ({ bandwidth }, r) => r === 0 || bandwidth <= density.bandwidth.value,
  );
  return rings.reduce((best, ring) => (ring.modes.length >= best.modes.length ? ring : best)).modes;
}

/** What to call a fitted family. */
export function familyName(fit: CircularFit | VonMisesMixtureFit): string {
  return fit.kind === "circular-fit" ? fit.family : `mixture of ${fit.components.length} von Mises`;
}
