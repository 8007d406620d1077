import { GyrestatError } from "../errors.ts";
import { type MissingOptions, type NumericInput, readNumbers } from "../input/numbers.ts";
import { checkOptions, FRAME_OPTIONS } from "../input/options.ts";
import { asResult } from "../result.ts";
import {
  angleFrame,
  type Frame,
  type FrameOptions,
  fromRadians,
  reorient,
  toRadians,
} from "./frame.ts";

/** A sample of angles that knows its frame. */
export interface Angles {
  readonly kind: "angles";
  /** Radians of the frame's cycle, measured from its zero in its sense, in [0, 2π). */
  readonly radians: Float64Array;
  readonly frame: Frame;
  /** Indices of the input's missing rows, so that a paired column can still be matched up. */
  readonly droppedRows: readonly number[];
}

/** Angles with a frame, or plain numbers, which mean radians. */
export type AngleInput = Angles | NumericInput;

export interface AnglesOptions extends FrameOptions, MissingOptions {
  /** What error messages call the input. */
  readonly name?: string;
}

/** Whether a value came from {@link angles}. */
export function isAngles(value: unknown): value is Angles {
  return (value as Partial<Angles> | null | undefined)?.kind === "angles";
}

/**
 * Attaches a frame to numbers, wrapping them onto the circle. Estimators then report directions in
 * that frame, and plots label it. The input is copied; angles that have a frame pass through.
 *
 * @example
 * angles([350, 10, 25], { unit: "degrees", convention: "compass" });
 * angles([23.5, 0.25, null], { unit: "hours", missing: "drop" });
 */
export function angles(values: AngleInput, options: AnglesOptions = {}): Angles {
  checkOptions(options, [...FRAME_OPTIONS, "missing", "name"]);
  const { name = "values", missing, ...frameOptions } = options;
  if (isAngles(values)) {
    if (Object.values(frameOptions).every((option) => option === undefined)) {
      // Angles that come back from JSON hold a plain array.
      return Array.isArray(values.radians)
        ? asResult({ ...values, radians: Float64Array.from(values.radians) })
        : values;
    }
    throw new GyrestatError(
      "invalid-argument",
      `${name} already has a frame. Use anglesIn(${name}, frame) to express it in another.`,
    );
  }
  if ((values as { kind?: unknown } | null)?.kind === "grouped-angles") {
    throw new GyrestatError(
      "invalid-argument",
      `${name} holds counts in classes, and single angles are needed here. Fit a family to it or, if its classes are narrow and about equal, pass its midpoints with { weights: counts }.`,
    );
  }
  const frame = angleFrame(frameOptions);
  const numbers = readNumbers(name, values, { missing });
  const droppedRows: number[] = [];
  let kept = 0;
  for (let i = 0; i < numbers.length; i++) {
    if (Number.isNaN(numbers[i])) droppedRows.push(i);
    else numbers[kept++] = toRadians(numbers[i], frame);
  }
  if (kept === 0) {
    const state = numbers.length === 0 ? "is empty" : "holds only missing values";
    throw new GyrestatError("empty-input", `${name} ${state}. Give at least one angle.`);
  }
  return asResult({ kind: "angles", radians: numbers.subarray(0, kept), frame, droppedRows });
}

/**
 * The angles as numbers: by default in their own frame. A new unit alone keeps their zero and sense,
 * while a new convention keeps the way they point.
 *
 * @example
 * const east = angles([90], { unit: "degrees", convention: "compass" });
 * anglesIn(east, { unit: "radians" }); // π / 2
 * anglesIn(east, { convention: "mathematical" }); // 0
 */
export function anglesIn(data: AngleInput, target: FrameOptions = {}): Float64Array {
  const sample = angles(data, { name: "data" });
  const { unit, period, convention, zero, sense, axial } = sample.frame;
  const frame = angleFrame({
    axial,
    ...(target.unit === undefined && target.period === undefined && { unit, period }),
    ...(target.convention === undefined && { convention, zero, sense }),
    ...target,
  });
  return sample.radians.map((angle) => fromRadians(reorient(angle, sample.frame, frame), frame));
}

/** Where to evaluate a fit, as radians of its cycle. Plain numbers are in the fit's own `frame`. */
export function readLocations(at: AngleInput, frame: Frame): Float64Array {
  if (isAngles(at)) return angles(at).radians.map((angle) => reorient(angle, at.frame, frame));
  const values = readNumbers("at", at, { missing: "drop" });
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) throw new GyrestatError("missing-value", `at[${gap}] is missing. Leave it out.`);
  return values.map((value) => toRadians(value, frame));
}
