import { GyrestatError, type MissingOptions, type Result } from "@gyrestat/core";
import { asResult, checkOptions, rejectArgument, requireSameRows } from "@gyrestat/core/internal";
import type { Labels } from "@gyrestat/inference";
import { readLabels } from "@gyrestat/inference/internal";

export interface ConfusionTable extends Result<"confusion-table"> {
  readonly n: number;
  /** Rows dropped for a missing label. */
  readonly missing: number;
  readonly classes: readonly string[];
  /** `counts[i][j]` rows of class i were assigned to class j. */
  readonly counts: readonly (readonly number[])[];
  /** The share of rows off the diagonal. */
  readonly errorRate: number;
}

/** Tabulates indices into `classes`. A row with a negative one is counted as missing. */
export function tabulate(
  classes: readonly string[],
  actual: ArrayLike<number>,
  assigned: ArrayLike<number>,
): ConfusionTable {
  const counts = classes.map(() => classes.map(() => 0));
  let [n, errors] = [0, 0];
  for (let i = 0; i < actual.length; i++) {
    if (actual[i] < 0 || assigned[i] < 0) continue;
    counts[actual[i]][assigned[i]]++;
    n++;
    if (actual[i] !== assigned[i]) errors++;
  }
  if (n === 0) throw new GyrestatError("empty-input", "No row has both labels.");
  const missing = actual.length - n;
  return asResult({
    kind: "confusion-table",
    ...{ n, missing, classes, counts, errorRate: errors / n },
    warnings: [],
  });
}

function lengthOf(name: string, labels: Labels): number {
  if (typeof labels !== "object" || labels === null) rejectArgument(name, "an array", labels);
  const inSeries = "values" in labels && typeof labels.values === "object";
  return ((inSeries ? labels.values : labels) as ArrayLike<unknown>).length;
}

/**
 * Counts how the rows of each true class were classified. Classes are in order of appearance, and
 * labels are compared as text. O(n).
 *
 * @example
 * confusionTable(test.labels("species"), fit.predict(test)).errorRate;
 */
export function confusionTable(
  actual: Labels,
  predicted: Labels,
  options: MissingOptions = {},
): ConfusionTable {
  checkOptions(options, ["missing"]);
  const rows = lengthOf("actual", actual);
  requireSameRows("actual", rows, "predicted", lengthOf("predicted", predicted));
  const truth = readLabels("actual", actual, rows, options);
  const guess = readLabels("predicted", predicted, rows, options);
  const classes = [...new Set([...truth.levels, ...guess.levels])];
  const places = guess.levels.map((level) => classes.indexOf(level));
  return tabulate(
    classes,
    truth.codes,
    guess.codes.map((code) => places[code] ?? -1),
  );
}
