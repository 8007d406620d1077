import {
  type AngleInput,
  angles,
  cycleOf,
  extent,
  GyrestatError,
  type MissingOptions,
  type NumericInput,
} from "@gyrestat/core";
import {
  checkCount,
  checkNumber,
  checkOptions,
  formatNumber,
  readNumbers,
  readPairs,
  rejectArgument,
} from "@gyrestat/core/internal";
import { binAngles } from "@gyrestat/nonparametrics";
import { CircleAxis, type CircleOptions } from "./circle-axis.ts";
import { figure, type Figure, plainText, plotted } from "./figure.ts";

export interface WindRoseOptions extends CircleOptions, MissingOptions {
  /** Default 16. */
  readonly sectors?: number;
  /** The ascending speeds at which a new class starts. Default: round ones, for up to six classes. */
  readonly classes?: readonly number[];
  /** Sets aside as calm the rows of at most this speed, whatever their direction. Default: none. */
  readonly calm?: number;
  /** How many calms were taken out of the data beforehand. */
  readonly calmCount?: number;
  /** The title of the legend, such as "Speed (m/s)". */
  readonly speedLabel?: string;
}

/** Viridis from light to dark, which keeps its order in grey and under colour blindness. */
const RAMP =
  "#fde725 #b5de2b #6ece58 #35b779 #1f9e89 #26828e #31688e #3e4989 #482878 #440154".split(" ");
const USUAL_CLASSES = 6;
/** The default classes span this share of the speeds, so that one gust does not set their width. */
const SPANNED_SHARE = 0.99;
const MOST_RINGS = 4;
/** The radius of the empty centre, as a share of the longest spoke. */
const CENTRE = 0.22;

/** The multiples below `top` of the smallest round step that needs at most `most` of them to reach it. */
function roundSteps(top: number, most: number): number[] {
  if (!(top > 0)) return [];
  const power = 10 ** Math.floor(Math.log10(top / most));
  const step = power * ([1, 2, 2.5, 3, 4, 5].find((size) => size * power * most >= top) ?? 10);
  const steps = Array.from({ length: most }, (_, i) => Number(((i + 1) * step).toPrecision(12)));
  return steps.filter((value) => value < top);
}

/**
 * The speeds at which {@link windRosePlot} starts a new class by default. Pass them as `classes` to
 * draw parts of one record alike.
 */
export function speedClasses(speed: NumericInput): number[] {
  const speeds = readNumbers("speed", speed, { missing: "drop" }).filter((value) => value >= 0);
  return roundSteps(speeds.sort()[Math.floor(SPANNED_SHARE * (speeds.length - 1))], USUAL_CLASSES);
}

function classEdges(speeds: Float64Array, { classes, calm = 0 }: WindRoseOptions): number[] {
  if (classes === undefined) return [calm, ...speedClasses(speeds).filter((edge) => edge > calm)];
  // A list may well start with the lowest class's own lower edge.
  const edges = [calm, ...readNumbers("classes", classes).slice(classes[0] === calm ? 1 : 0)];
  if (edges.length > RAMP.length)
    rejectArgument("The number of classes", `at most ${RAMP.length}`, edges.length);
  edges.slice(1).forEach((edge, i) => checkNumber("Each of classes", edge, { above: edges[i] }));
  return edges;
}

/** The directions and speeds of the rows that are not calms, and the number that are. */
function readWinds(direction: AngleInput, speed: NumericInput, options: WindRoseOptions) {
  const { missing, calm, calmCount = 0 } = options;
  const speeds = readNumbers("speed", speed, { missing });
  const negative = speeds.findIndex((value) => value < 0);
  if (negative >= 0) {
    throw new GyrestatError(
      "invalid-value",
      `speed[${negative}] is ${speeds[negative]}, but a speed cannot be negative. Correct it, or mark it missing with NaN.`,
    );
  }
  const limit = calm === undefined ? -1 : checkNumber("calm", calm, { min: 0 });
  const sample = angles(direction, { name: "direction", missing: "drop" });
  // A calm has no direction, so only a wind can lack one.
  const gap = sample.droppedRows.find((row) => speeds[row] > limit);
  if (gap !== undefined && missing !== "drop" && sample !== direction) {
    throw new GyrestatError(
      "missing-value",
      `direction[${gap}] is missing. Pass { missing: "drop" } to leave such rows out.`,
    );
  }
  const blowing = speeds.map((value) => (value > limit ? value : NaN));
  const { radians, response, frame } = readPairs(sample, blowing, { missing: "drop" });
  const calms =
    checkCount("calmCount", calmCount, 0) + speeds.filter((value) => value <= limit).length;
  return { radians, speeds: response, frame, calms };
}

const percent = (value: number) => `${formatNumber(value, 3)}%`;

/**
 * A wind rose: one spoke for each sector, split by class of speed. As is usual in meteorology, and
 * unlike in {@link rosePlot}, length is proportional to frequency. The first sector is centred on the
 * zero direction, and a class includes its lower edge. The spokes and the calms, whose share stands in
 * the centre, add up to 100%.
 *
 * @example
 * windRosePlot(wind, table.column("Speed"), { calm: 0.5, speedLabel: "m/s", missing: "drop" });
 */
export function windRosePlot(
  direction: AngleInput,
  speed: NumericInput,
  options: WindRoseOptions = {},
): Figure {
  checkOptions(options, [
    "title",
    "labels",
    "zero",
    "sense",
    "missing",
    "sectors",
    "classes",
    "calm",
    "calmCount",
    "speedLabel",
  ]);
  const sectors = checkCount("sectors", options.sectors ?? 16);
  const { radians, speeds, frame, calms } = readWinds(direction, speed, options);
  const axis = new CircleAxis(frame, options);
  const edges = classEdges(speeds, options);
  const perRow = 100 / (speeds.length + calms);
  const centres = Array.from({ length: sectors }, (_, i) => (cycleOf(frame) * i) / sectors);

  const lengths = new Float64Array(sectors);
  const bars = edges.map((lower, k) => {
    const upper = edges.at(k + 1) ?? Infinity;
    const members = radians.filter((_, i) => speeds[i] >= lower && speeds[i] < upper);
    const counts =
      members.length > 0
        ? binAngles(members, { bins: sectors, method: "simple" }).counts
        : new Float64Array(sectors);
    const shares = counts.map((count) => count * perRow);
    const base = plotted(lengths);
    shares.forEach((share, i) => (lengths[i] += share));
    const name = upper === Infinity ? `≥ ${lower}` : `${lower}–${upper}`;
    const describe = (share: number, i: number) =>
      `${formatNumber(centres[i])}, speed ${name}: ${counts[i]} (${percent(share)})`;
    return {
      type: "barpolar",
      name,
      legendgroup: name,
      showlegend: true,
      theta: axis.theta(centres),
      base: axis.alongside(base),
      r: axis.alongside(plotted(shares)),
      width: (frame.axial ? 180 : 360) / sectors,
      hovertext: axis.alongside(Array.from(shares, describe)),
      hoverinfo: "text",
      marker: {
        color: RAMP[Math.round((k * (RAMP.length - 1)) / Math.max(1, edges.length - 1))],
        line: { color: "white", width: 0.7 },
      },
    };
  });

  const rim = 1.05 * extent(lengths)[1];
  const centre = -CENTRE * rim;
  const still = speeds.filter((value) => value === 0).length;
  const setAside = options.calm !== undefined || options.calmCount !== undefined;
  const note = setAside
    ? `calm<br>${percent(calms * perRow)}`
    : still > 0
      ? `${percent(still * perRow)} calm,<br>in spokes`
      : "";
  const middle = {
    type: "scatterpolar",
    mode: "text",
    theta: [0],
    r: [centre],
    text: [note],
    textfont: { size: 11 },
    hoverinfo: "skip",
    showlegend: false,
  };
  const rings = roundSteps(rim, MOST_RINGS);
  const scale = {
    range: [centre, rim],
    tickvals: [0, ...rings],
    ticktext: ["", ...rings.map(percent)],
    tickfont: { size: 10, color: "#111", shadow: "0 0 2px white, 0 0 2px white, 0 0 3px white" },
  };
  const layout = {
    polar: { ...axis.polar(scale), barmode: "overlay" },
    legend: { title: { text: plainText(options.speedLabel ?? "speed") }, traceorder: "reversed" },
  };
  return figure([...bars, middle], layout, options);
}
