import { GyrestatError } from "@gyrestat/core";
import { rejectArgument } from "@gyrestat/core/internal";
import type { Curve } from "./kernel-sums.ts";
import type { LineSample } from "./line-sample.ts";

/** The ends of the support. Either may be infinite. */
export type Bounds = readonly [lower: number, upper: number];

/** Checks bounds, and that they hold the sample. */
export function readBounds(given: Bounds | undefined, { extent }: LineSample): Bounds {
  if (given === undefined) return [-Infinity, Infinity];
  const [lower, upper] = given?.length === 2 ? given : [NaN, NaN];
  if (typeof lower !== "number" || typeof upper !== "number" || !(lower < upper)) {
    rejectArgument("bounds", "two ascending numbers, such as [0, Infinity]", given);
  }
  const outside = extent.find((value) => value < lower || value > upper);
  if (outside === undefined) return [lower, upper];
  throw new GyrestatError(
    "invalid-value",
    `data must lie within the bounds, ${lower} to ${upper}, but one value is ${outside}.`,
  );
}

/** A kernel that reaches over more periods of the reflection than this is refused. */
const MOST_PERIODS = 500;

/** The mirror images of an interval, as far as a kernel reaches. */
export interface Mirrors {
  readonly bounds: Bounds;
  /** Each copy of a point x is x + shift, or its image in `edge` + shift. */
  readonly shifts: readonly number[];
  /** Undefined if both bounds are infinite. */
  readonly edge: number | undefined;
}

/** The images needed for a kernel that is negligible beyond the distance `reach`. */
export function mirrorsOf(bounds: Bounds, reach: number): Mirrors {
  const period = 2 * (bounds[1] - bounds[0]);
  const edge = bounds.find(Number.isFinite);
  if (period === Infinity) return { bounds, edge, shifts: [0] };
  const periods = Math.floor(reach / period) + 1;
  if (periods > MOST_PERIODS) {
    throw new GyrestatError(
      "invalid-argument",
      `The kernel reaches too far to be reflected between ${bounds[0]} and ${bounds[1]}. Use a smaller bandwidth, or a kernel with lighter tails.`,
    );
  }
  const shifts = Array.from({ length: 2 * periods + 1 }, (_, k) => (k - periods) * period);
  return { bounds, edge, shifts };
}

/** Sums f over the copies of x, with a factor `sign` on the mirrored ones. */
export function sumOverImages(
  { edge, shifts }: Mirrors,
  f: (x: number) => number,
  x: number,
  sign: number,
): number {
  if (edge === undefined) return f(x);
  let total = 0;
  for (const shift of shifts) total += f(x + shift) + sign * f(edge - (x - edge) + shift);
  return total;
}

/** The point within the bounds of which x is a copy. */
export function fold([lower, upper]: Bounds, x: number): number {
  if (x >= lower && x <= upper) return x;
  const length = upper - lower;
  const beyond = (x < lower ? lower - x : x - upper) % (2 * length);
  const inside = beyond > length ? 2 * length - beyond : beyond;
  return x < lower ? lower + inside : upper - inside;
}

/** Folds back the mass that lies beyond the bounds, as often as it takes, so that none is lost. */
export function reflected(curve: Curve, mirrors: Mirrors): Curve {
  const [lower, upper] = mirrors.bounds;
  const offset = lower === -Infinity && upper < Infinity ? 1 : 0;
  return {
    derivative(order) {
      const f = curve.derivative(order);
      const sign = order % 2 === 0 ? 1 : -1;
      return (x) => (x < lower || x > upper ? 0 : sumOverImages(mirrors, f, x, sign));
    },
    cdf(x) {
      if (x <= lower || x >= upper) return x <= lower ? 0 : 1;
      const total = offset + sumOverImages(mirrors, (y) => curve.cdf(y), x, -1);
      return Math.min(1, Math.max(0, total));
    },
  };
}
