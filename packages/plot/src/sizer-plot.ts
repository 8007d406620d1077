import { cycleOf, linearSpace, type Stored } from "@gyrestat/core";
import { checkChoice, formatNumber } from "@gyrestat/core/internal";
import type { CircSizer, SlopeClass } from "@gyrestat/nonparametrics";
import { CircleAxis, type CircleOptions } from "./circle-axis.ts";
import { type Attributes, figure, type Figure, plotted } from "./figure.ts";

const COLORS: Readonly<Record<SlopeClass, string>> = {
  increasing: "#1f5fd1",
  decreasing: "#e0301e",
  flat: "#b48ccb",
  sparse: "#c9c9c9",
};

const HOLE = 0.2;
const MOST_TICKS = 4;
/** The arrow's band outside the rings, as a share of their depth, and its extent in degrees. */
const ARROW_BAND = 0.14;
const ARROW_DEGREES = linearSpace(276, 309, 12);

/** The stretches of equal class in a ring, as first cell and length. */
function runsOf(
  classes: readonly SlopeClass[],
): { verdict: SlopeClass; first: number; length: number }[] {
  const starts = [...classes.keys()].filter((i) => i === 0 || classes[i] !== classes[i - 1]);
  return starts.map((first, run) => ({
    verdict: classes[first],
    first,
    length: (starts.at(run + 1) ?? classes.length) - first,
  }));
}

function rotationArrow(radius: number): Attributes {
  const last = ARROW_DEGREES.length - 1;
  return {
    type: "scatterpolar",
    mode: "lines+markers",
    theta: plotted(ARROW_DEGREES),
    r: Array.from(ARROW_DEGREES, () => radius),
    line: { color: "#222", width: 1.5 },
    marker: {
      symbol: "arrow",
      angleref: "previous",
      color: "#222",
      size: Array.from(ARROW_DEGREES, (_, i) => (i === last ? 11 : 0)),
      opacity: 1,
    },
    hoverinfo: "skip",
    showlegend: false,
  };
}

/**
 * The CircSiZer map of Oliveira (2013), section 3.4. Smoothing grows outward, on the scale -log₁₀ ν
 * or log₁₀ λ. Follow the arrow: blue then red is a significant peak, and red then blue a trough.
 *
 * @example
 * sizerPlot(circSizerDensity(wind), { labels: "degrees" });
 */
export function sizerPlot(map: Stored<CircSizer>, options: CircleOptions = {}): Figure {
  checkChoice("The kind of map", map?.kind, ["circsizer"]);
  const axis = new CircleAxis(map.frame, options);
  const [sign, symbol] = map.parameter === "nu" ? [-1, "ν"] : [1, "λ"];
  const rings = map.rings
    .map((ring) => ({ ...ring, level: sign * Math.log10(ring.bandwidth) }))
    .sort((a, b) => a.level - b.level);
  const last = rings.length - 1;
  const halfStep = (rings[last].level - rings[0].level) / (2 * last) || 0.5;
  // Bars grow from the radial origin, so the innermost edge is moved there.
  const radiusOf = (level: number) => level - rings[0].level + halfStep;
  const edges = [
    0,
    ...rings.map(({ level }, r) =>
      radiusOf(r === last ? level + halfStep : (level + rings[r + 1].level) / 2),
    ),
  ];
  const depth = edges[last + 1];
  const cell = cycleOf(map.frame) / map.angles.length;

  const runs = rings.flatMap((ring, r) => runsOf(ring.classes).map((run) => ({ ...run, r })));
  const bars = Object.entries(COLORS).map(([verdict, color]) => {
    const own = runs.filter((run) => run.verdict === verdict);
    const each = (f: (run: (typeof own)[number]) => number) => axis.alongside(plotted(own.map(f)));
    return {
      type: "barpolar",
      name: verdict,
      legendgroup: verdict,
      showlegend: true,
      theta: axis.theta(own.map(({ first, length }) => cell * (first + (length - 1) / 2))),
      width: each(({ length }) => (360 * cell * length) / map.frame.period),
      base: each(({ r }) => edges[r]),
      r: each(({ r }) => edges[r + 1] - edges[r]),
      hovertext: axis.alongside(
        own.map(({ r }) => `${verdict} at ${symbol} = ${formatNumber(rings[r].bandwidth, 3)}`),
      ),
      hoverinfo: "text",
      marker: { color, line: { color, width: 0.5 } },
    };
  });

  const ticks = rings.filter((_, r) => (last - r) % Math.ceil(rings.length / MOST_TICKS) === 0);
  const scale = {
    range: [0, depth * (1 + ARROW_BAND)],
    tickvals: ticks.map(({ level }) => radiusOf(level)),
    ticktext: ticks.map(
      ({ bandwidth }, i) =>
        (i === ticks.length - 1 ? `${symbol}=` : "") + formatNumber(bandwidth, 2),
    ),
    tickfont: { size: 10, color: "#111", shadow: "0 0 2px white, 0 0 2px white, 0 0 3px white" },
    showgrid: false,
  };
  const polar = { ...axis.polar(scale, HOLE), barmode: "overlay" };
  return figure([...bars, rotationArrow(depth * (1 + ARROW_BAND / 2))], { polar }, options);
}
