import { checkChoice, checkNumber, choose, rejectArgument } from "../input/check.ts";
import { checkOptions, FRAME_OPTIONS } from "../input/options.ts";
import { TWO_PI, wrap } from "./wrap.ts";

export type Unit = "radians" | "degrees" | "hours" | "months";
export type Convention = "mathematical" | "compass" | "clock";
export type Sense = "counterclockwise" | "clockwise";

/** How the numbers of a sample map to the circle. */
export interface Frame {
  readonly unit: Unit | "custom";
  /** One full turn, in the unit. */
  readonly period: number;
  readonly convention: Convention;
  /** Where 0 points on the page, in radians counterclockwise from the right. */
  readonly zero: number;
  readonly sense: Sense;
  /** Whether a direction and its opposite are the same, as for the strike of a fault. */
  readonly axial: boolean;
}

export interface FrameOptions {
  /** Default: radians, unless `period` is given. In months, 0 is the start of January. */
  readonly unit?: Unit | "custom";
  /** One full turn, for a cycle that is none of the named units: 7 for weekdays, say. */
  readonly period?: number;
  /**
   * `mathematical`: 0 to the right, counterclockwise. `compass` and `clock`: 0 at the top,
   * clockwise. Default: `mathematical` for radians and degrees, otherwise `clock`.
   */
  readonly convention?: Convention;
  /** Overrides the convention's zero: a side of the page, or radians as in {@link Frame.zero}. */
  readonly zero?: "east" | "north" | "west" | "south" | number;
  /** Overrides the convention's sense of rotation. */
  readonly sense?: Sense;
  readonly axial?: boolean;
}

const PERIODS = { radians: TWO_PI, degrees: 360, hours: 24, months: 12, custom: undefined };
const ZEROS = { east: 0, north: Math.PI / 2, west: Math.PI, south: 1.5 * Math.PI };
const CONVENTIONS = {
  mathematical: { zero: "east", sense: "counterclockwise" },
  compass: { zero: "north", sense: "clockwise" },
  clock: { zero: "north", sense: "clockwise" },
} as const;

/**
 * Completes and checks the description of a frame.
 *
 * @example
 * angleFrame({ unit: "degrees", convention: "compass" });
 */
export function angleFrame(options: FrameOptions = {}): Frame {
  checkOptions(options, FRAME_OPTIONS);
  const unit = options.unit ?? (options.period === undefined ? "radians" : "custom");
  const usual = choose("unit", unit, PERIODS);
  const period = checkNumber("period", options.period ?? usual, { above: 0 });
  if (usual !== undefined && period !== usual) {
    rejectArgument("period", `${usual} for ${unit} (omit the unit for another cycle)`, period);
  }
  const geometric = unit === "radians" || unit === "degrees";
  const convention = options.convention ?? (geometric ? "mathematical" : "clock");
  const defaults = choose("convention", convention, CONVENTIONS);
  const { zero = defaults.zero, sense = defaults.sense, axial = false } = options;
  if (typeof axial !== "boolean") rejectArgument("axial", "true or false", axial);
  return {
    unit,
    period,
    convention,
    zero: typeof zero === "number" ? wrap(checkNumber("zero", zero)) : choose("zero", zero, ZEROS),
    sense: checkChoice("sense", sense, ["counterclockwise", "clockwise"]),
    axial,
  };
}

/** The length after which values repeat: the period, or half of it for axes. */
export function cycleOf(frame: Frame): number {
  return frame.axial ? frame.period / 2 : frame.period;
}

/** A value of the frame as radians of its cycle, in [0, 2π). Axes are thereby doubled. */
export function toRadians(value: number, frame: Frame): number {
  const cycle = cycleOf(frame);
  // Wrapping first, in the unit, makes 0 and 360 exactly equal.
  return wrap(wrap(value, cycle) * (TWO_PI / cycle));
}

/** The inverse of {@link toRadians}: a direction in the frame's unit, in [0, cycle). */
export function fromRadians(radians: number, frame: Frame): number {
  const cycle = cycleOf(frame);
  const value = wrap(radians * (cycle / TWO_PI), cycle);
  // Rounding would otherwise report a mean of due north as 359.99999999999994.
  return cycle - value < 4 * Number.EPSILON * cycle ? 0 : value;
}

/** Radians of the cycle of `from` as radians of the cycle of `to`, pointing the same way. */
export function reorient(radians: number, from: Frame, to: Frame): number {
  if (from.axial !== to.axial) rejectArgument("axial", `${to.axial} in both frames`, from.axial);
  if (from.zero === to.zero && from.sense === to.sense) return radians;
  const sign = (frame: Frame) => (frame.sense === "clockwise" ? -1 : 1);
  const shift = (from.zero - to.zero) * (from.axial ? 2 : 1);
  return wrap(sign(to) * (shift + sign(from) * radians));
}
