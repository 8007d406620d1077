import { type AngleInput, angles } from "../angles/angles.ts";
import type { Frame } from "../angles/frame.ts";
import { GyrestatError } from "../errors.ts";
import { sum } from "../vectors.ts";
import { type MissingOptions, type NumericInput, readNumbers, rejectMissing } from "./numbers.ts";
import { checkWeights, requireSameRows } from "./values.ts";

export interface SampleOptions extends MissingOptions {
  /** How many times each row counts, from 0. Their total is the sample size. Default: once. */
  readonly weights?: NumericInput;
}

/** What every result says about the sample behind it. */
export interface SampleFacts {
  /** Rows used or, with weights, their total weight. */
  readonly n: number;
  /** Rows dropped for a missing value. */
  readonly missing: number;
  /** The frame of the sample, and of every direction in the result. */
  readonly frame: Frame;
}

/** Checked, complete rows. */
export interface Sample extends SampleFacts {
  /** In [0, 2π). */
  readonly radians: Float64Array;
  /** All positive; absent when each row counts once. */
  readonly weights?: Float64Array;
}

/** Checked, complete rows of an angle and a real response. */
export interface PairedSample extends Sample {
  readonly response: Float64Array;
}

/** The fields of a sample that its results repeat. */
export function factsOf({ n, missing, frame }: SampleFacts): SampleFacts {
  return { n, missing, frame };
}

function readRows(
  name: string,
  data: AngleInput,
  responseInput: NumericInput | undefined,
  options: SampleOptions,
): Sample & { response?: Float64Array } {
  const { radians, frame, droppedRows } = angles(data, { missing: options.missing, name });
  const rows = radians.length + droppedRows.length;

  // Angles may have shed their missing rows already, while their companions still have them.
  const readCompanion = (label: string, input: NumericInput | undefined) => {
    if (input === undefined) return undefined;
    let values = readNumbers(label, input, { missing: "drop" });
    if (values.length !== radians.length) requireSameRows(name, rows, label, values.length);
    const dropped = new Set(values.length === rows ? droppedRows : []);
    if (options.missing !== "drop") {
      const gap = values.findIndex((value, row) => Number.isNaN(value) && !dropped.has(row));
      if (gap >= 0) rejectMissing(label, gap);
    }
    if (dropped.size > 0) values = values.filter((_, row) => !dropped.has(row));
    return values;
  };
  const response = readCompanion("y", responseInput);
  const weights = readCompanion("weights", options.weights);
  if (weights) checkWeights(weights);

  let missing = droppedRows.length;
  let kept = { radians, response, weights };
  if (response || weights) {
    const incomplete = (i: number) => Number.isNaN(response?.[i]) || Number.isNaN(weights?.[i]);
    for (let i = 0; i < radians.length; i++) if (incomplete(i)) missing++;
    const keep = (_: number, i: number) => !incomplete(i) && weights?.[i] !== 0;
    kept = {
      radians: radians.filter(keep),
      response: response?.filter(keep),
      weights: weights?.filter(keep),
    };
  }
  if (kept.radians.length === 0) {
    throw new GyrestatError("empty-input", `${name} has no complete row with a positive weight.`);
  }
  return { ...kept, n: kept.weights ? sum(kept.weights) : kept.radians.length, missing, frame };
}

/** Checks a sample of angles and its weights. Every estimator starts here. */
export function readSample(data: AngleInput, options: SampleOptions = {}): Sample {
  return readRows("data", data, undefined, options);
}

/** Checks angles, responses and weights row by row, and keeps the complete rows together. */
export function readPairs(
  x: AngleInput,
  y: NumericInput,
  options: SampleOptions = {},
): PairedSample {
  // An absent y must be refused as a bad array, not taken for "no response".
  return readRows("x", x, y ?? null, options) as PairedSample;
}

/** Throws unless the sample has the `least` observations that `method` needs. */
export function requireSize({ n }: Pick<SampleFacts, "n">, least: number, method: string): void {
  if (n < least) {
    throw new GyrestatError(
      "degenerate-sample",
      `${method} needs at least ${least} observations, but the sample, or its total weight, comes to ${n}.`,
    );
  }
}
