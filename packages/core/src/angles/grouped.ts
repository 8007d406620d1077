import { GyrestatError } from "../errors.ts";
import { checkNumber, rejectArgument } from "../input/check.ts";
import { type NumericInput, readNumbers } from "../input/numbers.ts";
import { checkOptions, FRAME_OPTIONS } from "../input/options.ts";
import { asResult } from "../result.ts";
import { extent, sum } from "../vectors.ts";
import { type Angles, angles } from "./angles.ts";
import { angleFrame, cycleOf, type Frame, type FrameOptions } from "./frame.ts";
import { TWO_PI, wrap } from "./wrap.ts";

/** Counts in classes that go once round the circle. */
export interface GroupedAngles {
  readonly kind: "grouped-angles";
  readonly counts: Float64Array;
  /** Class j runs from limit j to limit j + 1. Ascending radians, the last 2π past the first. */
  readonly limits: Float64Array;
  /** With `weights: counts`, these stand for the data wherever single angles are needed. */
  readonly midpoints: Angles;
  /** The total count. */
  readonly n: number;
  readonly frame: Frame;
}

export interface GroupedAnglesOptions extends FrameOptions {
  /**
   * Where each class starts, in the unit and in order round the circle, with or without the end of
   * the last. Default: equal classes from 0.
   */
  readonly breaks?: NumericInput;
  /** Centres the first of equal classes on 0, as for compass points. */
  readonly centred?: boolean;
}

/** A printed last limit may miss the first by this share of the cycle: 6.283 closes the circle. */
const CLOSING_TOLERANCE = 1e-4;

function readLimits(breaks: NumericInput, classes: number, cycle: number): Float64Array {
  const given = readNumbers("breaks", breaks);
  if (given.length !== classes && given.length !== classes + 1) {
    throw new GyrestatError(
      "length-mismatch",
      `${classes} counts need ${classes} or ${classes + 1} breaks, but there are ${given.length}.`,
    );
  }
  const [least, greatest] = extent(given);
  if (greatest - least > cycle * (1 + CLOSING_TOLERANCE)) {
    throw new GyrestatError(
      "invalid-argument",
      `The breaks span ${greatest - least}, but a full turn is ${cycle}. Give their unit or period.`,
    );
  }
  const limits = given.map((limit) => given[0] + wrap(limit - given[0], cycle)).slice(0, classes);
  const stray = limits.findIndex((limit, j) => j > 0 && limit <= limits[j - 1]);
  if (stray >= 0) {
    rejectArgument(`breaks[${stray}]`, "past the one before, within one turn", given[stray]);
  }
  const turns = (given[classes] - given[0]) / cycle;
  if (Math.abs(turns - Math.round(turns)) > CLOSING_TOLERANCE) {
    throw new GyrestatError(
      "invalid-argument",
      `The classes run from ${given[0]} to ${given[classes]}, but a full turn is ${cycle}. Give the unit, or add a class with a count of 0.`,
    );
  }
  return Float64Array.of(...limits, given[0] + cycle);
}

/**
 * Counts in classes of any widths. A fit to them uses the probability of each class, and so is not
 * biased by the grouping.
 *
 * @example
 * groupedAngles([12, 30, 41, 9], { unit: "degrees", convention: "compass", centred: true });
 * groupedAngles(casesByMonth, { period: 365, breaks: firstDayOfEachMonth });
 */
export function groupedAngles(
  counts: NumericInput,
  options: GroupedAnglesOptions = {},
): GroupedAngles {
  checkOptions(options, [...FRAME_OPTIONS, "breaks", "centred"]);
  const { breaks, centred, ...frameOptions } = options;
  const frame = angleFrame(frameOptions);
  const cycle = cycleOf(frame);
  const tallies = readNumbers("counts", counts);
  tallies.forEach((count, j) => checkNumber(`counts[${j}]`, count, { min: 0 }));
  const classes = tallies.length;
  if (classes < 2 || sum(tallies) === 0) {
    throw new GyrestatError("empty-input", "Give two or more counts, not all 0.");
  }
  if (centred && breaks) rejectArgument("centred", "left out when breaks are given", centred);
  const equal = tallies.map((_, j) => (cycle * (centred ? j - 0.5 : j)) / classes);
  const limits = readLimits(breaks ?? equal, classes, cycle);
  const centres = tallies.map((_, j) => (limits[j] + limits[j + 1]) / 2);
  return asResult({
    kind: "grouped-angles",
    counts: tallies,
    limits: limits.map((limit) => (limit * TWO_PI) / cycle),
    midpoints: angles(centres, frame),
    n: sum(tallies),
    frame,
  });
}

/** Whether a value came from {@link groupedAngles}. */
export function isGroupedAngles(value: unknown): value is GroupedAngles {
  return (value as Partial<GroupedAngles> | null | undefined)?.kind === "grouped-angles";
}
