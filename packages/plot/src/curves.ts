import {
  circleGrid,
  type Frame,
  fromRadians,
  GyrestatError,
  type Stored,
  sum,
  toRadians,
  TWO_PI,
} from "@gyrestat/core";
import { reorient } from "@gyrestat/core/internal";
import type {
  CircularDistribution,
  CircularFit,
  MomentEstimate,
  VonMisesMixtureFit,
} from "@gyrestat/distributions";
import type { CurveDensity } from "@gyrestat/models";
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
  | MomentEstimate
  | VonMisesMixtureFit
  | Stored<CurveDensity>
  | Stored<CircularDensity>
  | Stored<CircularRegression>
  | Stored<CircSizer>;

const TABULATED_ANGLES = 480;

/** A law whose table misses this much of its mass has a peak between two angles. */
const LOST_MASS = 1e-3;

function tabulate(
  f: (theta: number) => number,
  frame: Frame,
  radians = circleGrid(TABULATED_ANGLES),
): Curve {
  return {
    angles: radians.map((theta) => fromRadians(theta, frame)),
    values: radians.map((theta) => f(theta)),
  };
}

function tabulateLaw(law: CircularDistribution, frame: Frame): Curve {
  const pdf = (theta: number) => law.pdf(theta);
  const even = tabulate(pdf, frame);
  if (Math.abs((sum(even.values) * TWO_PI) / TABULATED_ANGLES - 1) < LOST_MASS) return even;
  const quantiles = circleGrid(TABULATED_ANGLES, 1).map((p) => law.quantile(p));
  return tabulate(
    pdf,
    frame,
    Float64Array.of(...circleGrid(TABULATED_ANGLES), ...quantiles).sort(),
  );
}

/** The same directions in the numbers of another frame, in ascending order. */
export function reframe(curve: Curve, from: Frame, to: Frame): Curve {
  const moved = Array.from(curve.angles, (angle) =>
    fromRadians(reorient(toRadians(angle, from), from, to), to),
  );
  const order = [...moved.keys()].sort((a, b) => moved[a] - moved[b]);
  return { angles: order.map((i) => moved[i]), values: order.map((i) => curve.values[i]) };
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

function ownCurves(source: CurveSource, frame: Frame): Curve[] {
  if (typeof source === "function") return [tabulate(source, frame)];
  if (!("kind" in source) || source.kind === "curve-density") return [source];
  if (source.kind === "circular-density")
    return [{ angles: source.angles, values: source.density }];
  if (source.kind === "circsizer") {
    return source.rings.map((ring) => ({ angles: source.angles, values: ring.estimate }));
  }
  if (source.kind === "circular-regression") {
    const sparse = new Set(source.sparseAngles);
    const values = Array.from(source.estimate, (value, i) =>
      sparse.has(source.angles[i]) ? NaN : value,
    );
    return [{ angles: source.angles, values }];
  }
  const law = "distribution" in source ? source.distribution : source;
  if (typeof law.pdf !== "function") {
    throw new GyrestatError(
      "invalid-argument",
      "A saved distribution has no density. Build it again from its parameters.",
    );
  }
  return [tabulateLaw(law, frame)];
}

/** The curves of a source, with their angles in `frame`. One with no frame of its own adopts it. */
export function curvesOf(source: CurveSource, frame: Frame): Curve[] {
  const own = frameOf(source) ?? frame;
  return ownCurves(source, own).map((curve) => reframe(curve, own, frame));
}
