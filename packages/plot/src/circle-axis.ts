import { angleFrame, cycleOf, type Frame, type FrameOptions, wrap } from "@gyrestat/core";
import { choose, formatNumber } from "@gyrestat/core/internal";
import {
  type Attributes,
  type FigureOptions,
  GRID_COLOR,
  linearAxis,
  plainText,
  plotted,
} from "./figure.ts";

export type LabelStyle = "compass" | "clock" | "months" | "degrees" | "radians" | "numbers";

export interface CircleOptions extends FigureOptions, Pick<FrameOptions, "zero" | "sense"> {
  /** A style, or your own labels, evenly spaced from zero. Default: whatever suits the frame. */
  readonly labels?: LabelStyle | readonly string[];
}

const eighths = (label: (index: number) => string) => Array.from({ length: 8 }, (_, i) => label(i));

const LABELS: Readonly<Record<LabelStyle, (period: number) => string[]>> = {
  compass: () => "N NE E SE S SW W NW".split(" "),
  clock: () => eighths((i) => `${String(3 * i).padStart(2, "0")}:00`),
  months: () => "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" "),
  degrees: () => eighths((i) => `${45 * i}°`),
  radians: () => "0 π/4 π/2 3π/4 π 5π/4 3π/2 7π/4".split(" "),
  numbers(period) {
    const count = Number.isInteger(period) && period > 2 && period <= 12 ? period : 8;
    return Array.from({ length: count }, (_, i) => formatNumber((period * i) / count));
  },
};

const STYLE_OF_UNIT = {
  radians: "radians",
  degrees: "degrees",
  hours: "clock",
  months: "months",
  custom: "numbers",
} as const;

/** How the values of a frame are laid out and labelled, round a circle or along a line. */
export class CircleAxis {
  readonly frame: Frame;
  private readonly labels: readonly string[];

  constructor(frame: Frame, options: CircleOptions) {
    this.frame = angleFrame({
      ...frame,
      zero: options.zero ?? frame.zero,
      sense: options.sense ?? frame.sense,
    });
    const { labels = frame.convention === "compass" ? "compass" : STYLE_OF_UNIT[frame.unit] } =
      options;
    this.labels =
      typeof labels === "string"
        ? choose("labels", labels, LABELS)(frame.period)
        : labels.map(plainText);
  }

  /** Values of the frame as degrees round the plot. An axis appears at both of its ends. */
  theta(values: ArrayLike<number>): (number | null)[] {
    const degrees = Array.from(values, (value) => (360 * value) / this.frame.period);
    return plotted(
      this.frame.axial ? [...degrees, ...degrees.map((angle) => angle + 180)] : degrees,
    );
  }

  /** What goes with each of {@link theta}. */
  alongside<T>(values: readonly T[]): T[] {
    return this.frame.axial ? [...values, ...values] : [...values];
  }

  polar(radialaxis: Attributes, hole = 0): Attributes {
    const count = this.labels.length;
    const rotation = (180 * this.frame.zero) / Math.PI;
    return {
      hole,
      angularaxis: {
        rotation,
        direction: this.frame.sense,
        tickvals: this.labels.map((_, i) => (360 * i) / count),
        ticktext: this.labels,
        ticks: "",
        gridcolor: GRID_COLOR,
        linecolor: "#999",
      },
      // The scale runs between two spokes, clear of their labels.
      radialaxis: {
        angle: 180 / count,
        tickangle: 180 / count,
        tickfont: { size: 10 },
        gridcolor: GRID_COLOR,
        showline: false,
        ticks: "",
        nticks: 4,
        ...radialaxis,
      },
    };
  }

  /** One cycle along a line, starting at `from`. */
  linear(from = 0): Attributes {
    const { period, axial } = this.frame;
    const cycle = cycleOf(this.frame);
    const step = this.labels.length === 8 && !axial ? 2 : 1;
    const at = (i: number) => (period * i) / this.labels.length;
    const shown = [...this.labels.keys()].filter((i) => i % step === 0 && at(i) < cycle);
    return linearAxis(undefined, {
      range: [from, from + cycle],
      tickvals: shown.map((i) => from + wrap(at(i) - from, cycle)),
      ticktext: shown.map((i) => this.labels[i]),
    });
  }
}
