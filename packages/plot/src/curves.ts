import { circleGrid, cycleOf, type Frame, GyrestatError, type Stored } from "@gyrestat/core";
import type {
  CircularDistribution,
  CircularFit,
  VonMisesMixtureFit,
} from "@gyrestat/distributions";
import type { CircSizer, CircularDensity, CircularRegression } from "@gyrestat/nonparametrics";

/** Values at ascending angles within one cycle, in the frame of the plot. */
export interface Curve {
  readonly angles: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** Anything that can be drawn as curves. A function takes radians; a map gives one curve a ring. */
export type CurveSource =
  | Curve
  | ((theta: number) => number)
  | CircularDistribution
  | CircularFit
  | VonMisesMixtureFit
  | Stored<CircularDensity>
  | Stored<CircularRegression>
  | Stored<CircSizer>;

const TABULATED_ANGLES = 480;

function tabulate(f: (theta: number) => number, frame: Frame): Curve {
  const values = circleGrid(TABULATED_ANGLES).map((theta) => f(theta));
  return { angles: circleGrid(TABULATED_ANGLES, cycleOf(frame)), values };
}

/** The frame that a source brings with it, if any. */
export function frameOf(source: CurveSource): Frame | undefined {
  return "frame" in source ? source.frame : undefined;
}

/** Whether a source is a density, whose scale then starts at 0. */
export function isDensity(source: CurveSource): boolean {
  if (!("kind" in source)) return false;
  return source.kind === "circsizer"
    ? source.smoother === "density"
    : source.kind !== "circular-regression";
}

/** The curves of a source, with their angles in `frame`. */
export function curvesOf(source: CurveSource, frame: Frame): Curve[] {
  if (typeof source === "function") return [tabulate(source, frame)];
  if (!("kind" in source)) return [source];
  if ("angles" in source) {
    const perUnit = cycleOf(frame) / cycleOf(source.frame);
    const angles = Array.from(source.angles, (angle) => angle * perUnit);
    if (source.kind === "circsizer")
      return source.rings.map((ring) => ({ angles, values: ring.estimate }));
    return [
      { angles, values: source.kind === "circular-density" ? source.density : source.estimate },
    ];
  }
  const law = "distribution" in source ? source.distribution : source;
  if (typeof law.pdf !== "function") {
    throw new GyrestatError(
      "invalid-argument",
      "A saved distribution has no density. Build it again from its parameters.",
    );
  }
  return [tabulate((theta) => law.pdf(theta), frame)];
}
