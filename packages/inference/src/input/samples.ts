import {
  type AngleInput,
  fromRadians,
  GyrestatError,
  isAngles,
  type MissingOptions,
  type NumericInput,
  type Sample,
  sum,
} from "@gyrestat/core";
import {
  meanResultant,
  quote,
  readSample,
  rejectArgument,
  reorient,
  requireSize,
} from "@gyrestat/core/internal";
import { withoutWeights } from "./weights.ts";

/** One thing for each group: in a list, or under the group's name. */
export type PerGroup<T> = readonly T[] | Readonly<Record<string, T>>;

/** Several samples of angles. Those in another frame are converted to that of the first. */
export type Samples = PerGroup<AngleInput>;

export interface SamplesOptions extends MissingOptions {
  /** How many times each row counts, for each sample. A sample without weights counts rows once. */
  readonly weights?: PerGroup<NumericInput | undefined>;
}

export interface Group extends Sample {
  readonly name: string;
}

/** What a test reports of each group; the mean is in the frame of the first. */
export interface GroupSummary {
  readonly name: string;
  readonly n: number;
  readonly meanDirection: number | null;
  readonly resultantLength: number;
}

/** All groups end to end, with the index of each row's group. */
export interface Pooled extends Sample {
  readonly labels: Int32Array;
  readonly sizes: readonly number[];
}

/** The entries of an option that is given by group, in the order of the groups. */
export function byGroup<T>(
  option: string,
  values: PerGroup<T>,
  names: string[],
): (T | undefined)[] {
  if (typeof values !== "object" || values === null) {
    rejectArgument(option, "a list or record with an entry for each sample", values);
  }
  if (Array.isArray(values)) {
    if (values.length === names.length) return values as T[];
    rejectArgument(
      `The length of ${option}`,
      `${names.length}, one for each sample`,
      values.length,
    );
  }
  const given = new Map(Object.entries(values));
  const stranger = [...given.keys()].find((key) => !names.includes(key));
  if (stranger !== undefined) rejectArgument(`Each key of ${option}`, "a sample's name", stranger);
  return names.map((name) => given.get(name));
}

/** Checks two or more samples of at least `least` observations, and puts them in one frame. */
export function readGroups(
  samples: Samples,
  options: SamplesOptions,
  method: string,
  least = 1,
): Group[] {
  const entries =
    typeof samples === "object" &&
    samples !== null &&
    !isAngles(samples) &&
    !ArrayBuffer.isView(samples)
      ? Object.entries(samples)
      : [];
  if (entries.length < 2 || entries.some(([, data]) => typeof data !== "object")) {
    throw new GyrestatError(
      "invalid-argument",
      `${method} takes a list or record of two or more samples. To divide one sample, use splitBy(data, labels).`,
    );
  }
  const names = entries.map(([name]) => name);
  const weights = byGroup("weights", options.weights ?? {}, names);
  const groups: Group[] = [];
  for (const [index, [name, data]] of entries.entries()) {
    try {
      const sample = readSample(data, { missing: options.missing, weights: weights[index] });
      requireSize(sample, least, method);
      const frame = groups[0]?.frame ?? sample.frame;
      const radians = sample.radians.map((theta) => reorient(theta, sample.frame, frame));
      groups.push({ ...sample, radians, frame, name });
    } catch (cause) {
      if (!(cause instanceof GyrestatError)) throw cause;
      throw new GyrestatError(cause.code, `In sample ${quote(name)}: ${cause.message}`, { cause });
    }
  }
  return groups;
}

/** Joins the groups. For a permutation, `oneByOne` gives each observation a row of its own. */
export function pool(groups: readonly Group[], oneByOne = false): Pooled {
  const parts = oneByOne ? groups.map(withoutWeights) : groups;
  const rows = sum(parts.map((part) => part.radians.length));
  const radians = new Float64Array(rows);
  const weights = parts.some((part) => part.weights) ? new Float64Array(rows).fill(1) : undefined;
  const labels = new Int32Array(rows);
  for (let g = 0, at = 0; g < parts.length; at += parts[g++].radians.length) {
    radians.set(parts[g].radians, at);
    weights?.set(parts[g].weights ?? [], at);
    labels.fill(g, at, at + parts[g].radians.length);
  }
  const sizes = parts.map((part) => part.n);
  const missing = sum(parts.map((part) => part.missing));
  return { radians, weights, labels, sizes, n: sum(sizes), missing, frame: parts[0].frame };
}

/** The sum of a column within each group, for any assignment of the rows. */
export function groupSums(
  { weights, sizes }: Pooled,
  labels: Int32Array,
  column: Float64Array,
): Float64Array {
  const sums = new Float64Array(sizes.length);
  for (let i = 0; i < labels.length; i++) sums[labels[i]] += (weights ? weights[i] : 1) * column[i];
  return sums;
}

export function summarizeGroup(group: Group): GroupSummary {
  const { direction, length } = meanResultant(group);
  const meanDirection = direction === null ? null : fromRadians(direction, group.frame);
  return { name: group.name, n: group.n, meanDirection, resultantLength: length };
}
