import {
  autocorrelations,
  chainRanks,
  type DrawsInput,
  type Series,
  seriesOf,
} from "@gyrestat/bayesian";
import { angles, cycleOf, wrap } from "@gyrestat/core";
import { checkCount } from "@gyrestat/core/internal";
import { meanDirection } from "@gyrestat/inference";
import {
  type Attributes,
  FAINT,
  figure,
  type Figure,
  linearAxis,
  PALETTE,
  plotted,
} from "./figure.ts";
import { binCounts } from "./histogram-plot.ts";
import { panels, type PanelsOptions } from "./panels.ts";

export interface ChainPlotOptions extends PanelsOptions {
  /** Variables or elements. Default: the first eight that are not auxiliary. */
  readonly variables?: string | readonly string[];
  /** For traces: how many draws to show from the end of each chain. Default: all. */
  readonly last?: number;
  /** For autocorrelations. Default 50. */
  readonly maxLag?: number;
}

type Panel = (series: Series, draws: DrawsInput, options: ChainPlotOptions) => Figure;

const MOST_SERIES = 8;
/** A panel's traces are thinned evenly to about this many points: more would only slow the page. */
const MOST_POINTS = 2000;
const RANK_BINS = 20;
const ROW_HEIGHT = 230;

/** Angles as the numbers nearest to their mean direction, so that no chain leaps at the cut. */
function unwrapped({ chains, frame }: Series): readonly Float64Array[] {
  if (!frame) return chains;
  const cycle = cycleOf(frame);
  const cut =
    (meanDirection(
      angles(
        chains.flatMap((chain) => [...chain]),
        frame,
      ),
    ) ?? cycle / 2) -
    cycle / 2;
  return chains.map((chain) => chain.map((value) => cut + wrap(value - cut, cycle)));
}

function chainLine(draws: DrawsInput, c: number, line: Attributes): Attributes {
  const name = `chain ${draws.chains[c].index}`;
  return {
    type: "scatter",
    mode: "lines",
    line: { color: PALETTE[c % PALETTE.length], ...line },
    name,
    legendgroup: name,
    showlegend: draws.chains.length > 1,
  };
}

function panel(
  title: string,
  traces: Attributes[],
  xLabel: string,
  yaxis: Attributes = {},
): Figure {
  return figure(
    traces,
    { xaxis: linearAxis(xLabel), yaxis: linearAxis(undefined, yaxis) },
    { title },
  );
}

const tracePanel: Panel = (series, draws, { last = draws.drawsPerChain }) => {
  const shown = Math.min(checkCount("last", last), draws.drawsPerChain);
  const every = Math.ceil((shown * series.chains.length) / MOST_POINTS);
  const x = Array.from(
    { length: Math.ceil(shown / every) },
    (_, i) => draws.drawsPerChain - shown + i * every,
  );
  const traces = unwrapped(series).map((chain, c) => ({
    ...chainLine(draws, c, { width: 0.7 }),
    x,
    y: plotted(x.map((draw) => chain[draw])),
    opacity: 0.75,
  }));
  return panel(series.name, traces, every > 1 ? `draw (one in ${every} shown)` : "draw");
};

const rankPanel: Panel = (series, draws) => {
  const size = series.chains.length * draws.drawsPerChain;
  const x = Array.from({ length: RANK_BINS + 1 }, (_, i) => (size * i) / RANK_BINS);
  const traces = chainRanks(unwrapped(series)).map((ranks, c) => {
    const counts = binCounts(ranks, 0.5, size + 0.5, RANK_BINS);
    return {
      ...chainLine(draws, c, { width: 1.5, shape: "hv" }),
      x,
      y: [...counts, counts.at(-1)],
    };
  });
  const even = draws.drawsPerChain / RANK_BINS;
  const level = {
    ...chainLine(draws, 0, { color: FAINT, dash: "dot" }),
    name: "even",
    legendgroup: "even",
    showlegend: false,
    x: [0, size],
    y: [even, even],
  };
  return panel(`${series.name}: ranks`, [...traces, level], "rank among all chains", {
    rangemode: "tozero",
  });
};

const autocorrelationPanel: Panel = (series, _, { maxLag }) => {
  const y = plotted(autocorrelations(unwrapped(series), { maxLag }) ?? []);
  const bars = {
    type: "bar",
    x: [...y.keys()],
    y,
    width: 0.5,
    marker: { color: PALETTE[6] },
    showlegend: false,
  };
  return panel(`${series.name}: autocorrelation`, [bars], "lag");
};

function arrange(draws: DrawsInput, kinds: readonly Panel[], options: ChainPlotOptions): Figure {
  const all = seriesOf(draws, options.variables);
  const shown = options.variables === undefined ? all.slice(0, MOST_SERIES) : all;
  const cut = shown.length < all.length ? `(first ${shown.length} of ${all.length} variables)` : "";
  const figures = shown.flatMap((series) => kinds.map((kind) => kind(series, draws, options)));
  const columns = options.columns ?? Math.min(2, figures.length);
  // A label under an upper row would run into the title below it.
  if (columns % kinds.length === 0)
    for (const { layout } of figures.slice(0, -columns)) layout.xaxis = linearAxis(undefined);
  return panels(figures, {
    title: `${options.title ?? ""} ${cut}`.trim() || undefined,
    columns,
    rowHeight: options.rowHeight ?? ROW_HEIGHT,
  });
}

/** The path of each variable, one colour for each chain. An angle is centred on its mean direction. */
export function tracePlot(draws: DrawsInput, options: ChainPlotOptions = {}): Figure {
  return arrange(draws, [tracePanel], options);
}

/** How each chain's draws rank among those of all chains. Chains that agree give level lines. */
export function rankPlot(draws: DrawsInput, options: ChainPlotOptions = {}): Figure {
  return arrange(draws, [rankPanel], options);
}

/** The autocorrelations of each variable, pooled over the chains. */
export function autocorrelationPlot(draws: DrawsInput, options: ChainPlotOptions = {}): Figure {
  return arrange(draws, [autocorrelationPanel], options);
}

/**
 * The trace of each variable beside its autocorrelations.
 *
 * @example
 * chainPlot(fit.draws, { variables: ["mu1", "mu2"], last: 500 });
 */
export function chainPlot(draws: DrawsInput, options: ChainPlotOptions = {}): Figure {
  return arrange(draws, [tracePanel, autocorrelationPanel], options);
}
