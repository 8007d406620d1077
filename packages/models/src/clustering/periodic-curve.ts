import {
  type AngleInput,
  type Angles,
  angles,
  circleGrid,
  extent,
  type Frame,
  fromRadians,
  GyrestatError,
  type MissingOptions,
  type NumericInput,
  type Result,
  sum,
  TWO_PI,
} from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkOptions,
  collapseTies,
  formatNumber,
  readNumbers,
  readPairs,
} from "@gyrestat/core/internal";

export interface CurveOptions extends MissingOptions {
  /** Where the curve was measured, in any order. Default: evenly round the circle from 0. */
  readonly angles?: AngleInput;
}

export interface PseudoSampleOptions extends CurveOptions {
  /** How many observations a curve stands for. Default 1,000. */
  readonly size?: number;
}

/** A periodic curve scaled to unit area. */
export interface CurveDensity extends Result<"curve-density"> {
  /** Distinct and ascending, in `frame`. */
  readonly angles: Float64Array;
  /** The density at each angle, per radian. */
  readonly values: Float64Array;
  /** The probability of the arc nearest to each angle. They sum to 1. */
  readonly masses: Float64Array;
  readonly frame: Frame;
  /** Rows dropped for a missing value. */
  readonly missing: number;
}

/** A gap in the grid is reported if it exceeds both this share of the circle and so many usual steps. */
const WIDE_GAP = { share: 1 / 6, steps: 4 };

/** The two ends of a gap take all of its mass, which makes peaks of them. */
function gapWarnings(radians: Float64Array): string[] {
  const steps = radians
    .map((theta, j) => (radians.at(j + 1) ?? radians[0] + TWO_PI) - theta)
    .sort();
  const widest = steps[steps.length - 1];
  const usual = steps[(steps.length - 1) >> 1];
  if (widest <= Math.max(WIDE_GAP.share * TWO_PI, WIDE_GAP.steps * usual)) return [];
  return [
    `The curve has no values over ${formatNumber((100 * widest) / TWO_PI, 2)}% of the circle, and the two ends of that gap stand for all of it. If it is 0 there, give those zeros.`,
  ];
}

/** The checked size of a pseudo-sample, or the default. */
export function readSize({ size = 1000 }: PseudoSampleOptions): number {
  return checkCount("size", size, 2);
}

/**
 * Scales a periodic curve that is nowhere negative to a density, by the trapezoidal rule. Jin (2020),
 * eq. 3.8; on an even grid the masses are those of eq. 3.9. Values at one angle, such as 0° and 360°,
 * are averaged. O(n log n).
 *
 * @example
 * curveDensity([2, 5, 3, 1], { angles: angles([0, 6, 12, 18], { unit: "hours" }) }).masses;
 */
export function curveDensity(curve: NumericInput, options: CurveOptions = {}): CurveDensity {
  checkOptions(options, ["angles", "missing"]);
  const given = readNumbers("curve", curve, options);
  const negative = given.findIndex((value) => value < 0);
  if (negative >= 0) {
    throw new GyrestatError(
      "invalid-value",
      `curve[${negative}] is ${given[negative]}, and a density cannot be negative. Shift or clip the curve.`,
    );
  }
  if (!given.some((value) => value > 0)) {
    throw new GyrestatError(
      "degenerate-sample",
      "The curve has no positive value, and so no shape.",
    );
  }
  const at = angles(options.angles ?? circleGrid(given.length), {
    missing: options.missing,
    name: "angles",
  });
  const count = at.radians.length + at.droppedRows.length;
  if (count !== given.length) {
    throw new GyrestatError(
      "length-mismatch",
      `There are ${count} angles but the curve has ${given.length} values.`,
    );
  }
  const { response, frame, missing, ...rows } = readPairs(at, given, { missing: options.missing });
  const { radians, weights: repeats, indexOfRow } = collapseTies(rows);
  const [, highest] = extent(response);
  const heights = new Float64Array(radians.length);
  indexOfRow.forEach((j, row) => (heights[j] += response[row] / highest / repeats[j]));
  const areas = heights.map((height, j) => {
    const before = j > 0 ? radians[j - 1] : radians[radians.length - 1] - TWO_PI;
    const after = j + 1 < radians.length ? radians[j + 1] : radians[0] + TWO_PI;
    return (height * (after - before)) / 2;
  });
  const area = sum(areas);
  return asResult({
    kind: "curve-density",
    angles: radians.map((theta) => fromRadians(theta, frame)),
    values: heights.map((height) => height / area),
    masses: areas.map((part) => part / area),
    frame,
    missing,
    warnings: gapWarnings(radians),
  });
}

/**
 * A sample whose histogram follows a curve: each angle is repeated `size` times its mass, rounded, so
 * the total can differ a little from `size`. Jin (2020), section 3.5. To fit a curve, it is more exact
 * to give the masses of {@link curveDensity} as weights.
 *
 * @example
 * rosePlot(pseudoSample(thickness, { size: 1000 }));
 */
export function pseudoSample(curve: NumericInput, options: PseudoSampleOptions = {}): Angles {
  checkOptions(options, ["angles", "missing", "size"]);
  const size = readSize(options);
  const density = curveDensity(curve, { angles: options.angles, missing: options.missing });
  const repeated = Array.from(density.angles).flatMap((angle, j) =>
    new Array<number>(Math.round(size * density.masses[j])).fill(angle),
  );
  if (repeated.length === 0) {
    throw new GyrestatError(
      "degenerate-sample",
      `At size ${size}, each of the ${density.angles.length} angles rounds to no observation. Raise size.`,
    );
  }
  return angles(repeated, density.frame);
}
