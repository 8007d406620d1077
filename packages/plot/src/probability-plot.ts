import { type AngleInput, cycleOf, extent, type SampleOptions, TWO_PI, wrap } from "@gyrestat/core";
import {
  checkChoice,
  checkOptions,
  collapseTies,
  floorIndex,
  readSample,
  rejectArgument,
  reorient,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import {
  type CircularDistribution,
  type CircularFit,
  circularUniform,
  type VonMisesMixtureFit,
} from "@gyrestat/distributions";
import {
  FAINT,
  figure,
  type Figure,
  type FigureOptions,
  linearAxis,
  PALETTE,
  plotted,
} from "./figure.ts";

export interface ProbabilityPlotOptions extends SampleOptions, FigureOptions {
  /** A law in radians, or a fit. Default: uniform. */
  readonly distribution?: CircularDistribution | CircularFit | VonMisesMixtureFit;
  /** `quantile` (the default) is a Q-Q plot, which shows the tails; `probability` a P-P plot. */
  readonly scale?: "quantile" | "probability";
}

/** A larger sample is drawn at this many evenly spaced ranks, its extremes among them. */
const MOST_POINTS = 500;

/**
 * A Q-Q or P-P plot of a sample against a law: points near the diagonal show a good fit. The circle
 * is cut opposite the law's mean direction, and quantiles are offsets from that mean in the sample's
 * unit. A law with no mean is cut at 0.
 *
 * @example
 * probabilityPlot(wind, { distribution: fitVonMises(wind) });
 */
export function probabilityPlot(data: AngleInput, options: ProbabilityPlotOptions = {}): Figure {
  checkOptions(options, [...SAMPLE_OPTIONS, "title", "distribution", "scale"]);
  const scale = checkChoice("scale", options.scale ?? "quantile", ["quantile", "probability"]);
  const sample = readSample(data, options);
  const source = options.distribution ?? circularUniform();
  const fit = typeof source === "object" && "distribution" in source ? source : undefined;
  const law = fit?.distribution ?? (source as CircularDistribution);
  if (typeof law.cdf !== "function") {
    rejectArgument(
      "distribution",
      "a circular distribution or a fit that has not been saved",
      source,
    );
  }
  const cut = law.meanDirection === null ? 0 : wrap(law.meanDirection + Math.PI);
  const { radians, weights } = collapseTies({
    ...sample,
    radians: sample.radians.map((theta) =>
      wrap(reorient(theta, sample.frame, fit?.frame ?? sample.frame) - cut),
    ),
  });
  let passed = 0;
  const shares = weights.map((weight) => (passed += weight) / sample.n);
  const count = Math.min(MOST_POINTS, Math.ceil(sample.n));
  const first = 0.5 / Math.max(1, sample.n);
  const ranks = new Float64Array(count).map(
    (_, i) => first + ((1 - 2 * first) * i) / Math.max(1, count - 1),
  );
  const observed = ranks.map(
    (p) => radians[Math.min(radians.length - 1, floorIndex(shares, p) + 1)],
  );

  const atCut = law.cdf(cut);
  const inUnit = (offset: number) =>
    ((offset - (law.meanDirection === null ? 0 : Math.PI)) * cycleOf(sample.frame)) / TWO_PI;
  const [x, y] =
    scale === "quantile"
      ? [ranks.map((p) => inUnit(wrap(law.quantile((atCut + p) % 1) - cut))), observed.map(inUnit)]
      : [
          observed.map(
            (offset) => law.cdf(wrap(cut + offset)) - atCut + Number(cut + offset >= TWO_PI),
          ),
          ranks,
        ];
  const diagonal = plotted(scale === "quantile" ? extent([...x, ...y]) : [0, 1]);
  const what =
    scale === "quantile" && law.meanDirection !== null ? "quantile, from the mean" : scale;
  const trace = { type: "scatter", showlegend: false };
  return figure(
    [
      { ...trace, x: diagonal, y: diagonal, mode: "lines", line: { color: FAINT, width: 1 } },
      {
        ...trace,
        x: plotted(x),
        y: plotted(y),
        mode: "markers",
        marker: { size: 5, color: PALETTE[0] },
      },
    ],
    { xaxis: linearAxis(`${law.family} ${what}`), yaxis: linearAxis(`sample ${scale}`) },
    options,
  );
}
