import {
  GyrestatError,
  type JobOptions,
  logSumExp,
  type Matrix,
  type MatrixInput,
  type MissingOptions,
  randomStream,
  type Result,
  sum,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkNumber,
  checkOptions,
  indexOfMin,
  JOB_OPTIONS,
  matrixOf,
  quote,
  readMatrixColumns,
  readTargets,
  rejectArgument,
  reportProgress,
  shuffle,
} from "@gyrestat/core/internal";
import type { Labels } from "@gyrestat/inference";
import { readLabels } from "@gyrestat/inference/internal";
import type { BandwidthMatrix, BandwidthMatrixInput } from "@gyrestat/nonparametrics";
import { renumber } from "../clustering/tree.ts";
import { forItem } from "../for-item.ts";
import { pickRows, type PointFacts, readPointSet, rowsOf, tooFar } from "../geometry/point-set.ts";
import { readSmoothing } from "../modes/smoothing.ts";
import { type ClassSample, kernelClasses, normalClasses } from "./class-densities.ts";
import { type ConfusionTable, tabulate } from "./confusion.ts";

/** The density of a class: a kernel estimate, or a normal law with a shared covariance or its own. */
export type DiscriminantMethod = "kernel" | "linear" | "quadratic";

export interface DiscriminantOptions extends MissingOptions, JobOptions {
  /** Default `kernel`. */
  readonly method?: DiscriminantMethod;
  /** By default in proportion to the rows of each class. Weights by class are scaled to add up to 1. */
  readonly priors?: "proportional" | "equal" | Readonly<Record<string, number>>;
  /** H for every class, or how to choose it for each. Default: the plug-in matrix of each. */
  readonly bandwidth?: BandwidthMatrixInput;
  /** The same by class, in place of `bandwidth` for those that it names. */
  readonly bandwidths?: Readonly<Record<string, BandwidthMatrixInput>>;
}

/** Lists by class are in the order of `classes`. */
export interface DiscriminantAnalysis extends Result<"discriminant-analysis">, PointFacts {
  readonly method: DiscriminantMethod;
  /** In order of appearance, as text. */
  readonly classes: readonly string[];
  /** The true class of each row, as an index into `classes`. */
  readonly labels: readonly number[];
  readonly sizes: readonly number[];
  readonly priors: readonly number[];
  /** Of the kernel method. */
  readonly bandwidths?: readonly BandwidthMatrix[];
  /** Of the normal methods: a row for each class. */
  readonly means?: Matrix;
  readonly covariances?: readonly Matrix[];
  /** Of the training rows, so its error rate is too hopeful. */
  readonly confusion: ConfusionTable;
  /** Of each row by the fit to the others, with the same priors and bandwidths. */
  readonly leaveOneOut: ConfusionTable;
  /** The most probable class of each point. A tie goes to the first. */
  predict(points: MatrixInput): string[];
  /** The probability of each class: a row for each point, and a column for each class. */
  posterior(points: MatrixInput): Matrix;
  /** The density of each class, laid out likewise. */
  density(points: MatrixInput): Matrix;
}

/** The kernel method tabulates at most this many pairs of rows, but never fewer rows than this. */
const TABULATED_PAIRS = 4e8;
const LEAST_TABULATED = 1000;

function readTraining(data: MatrixInput, classLabels: Labels, options: MissingOptions) {
  const { names, columns } = readMatrixColumns("data", data, options);
  const { levels, codes } = readLabels("labels", classLabels, columns[0].length, options);
  const first = columns[0].map((x, i) => (codes[i] < 0 ? NaN : x));
  const marked = columns.with(0, first);
  const facts = readPointSet({ names, column: (name) => marked[names.indexOf(name)] }, options);
  const dropped = new Set(facts.droppedRows);
  const kept = codes.filter((_, i) => !dropped.has(i));
  const classes = [...new Set(kept)].map((code) => levels[code]);
  if (classes.length < 2) {
    throw new GyrestatError(
      "degenerate-sample",
      `Every row is of class ${quote(classes[0])}, but two or more classes are needed.`,
    );
  }
  const labels = renumber(kept);
  const members = classes.map((): number[] => []);
  const rowInClass = labels.map((c, row) => members[c].push(row) - 1);
  const samples = classes.map((name, c) => ({ name, data: pickRows(facts.data, members[c]) }));
  return { facts, classes, labels, rowInClass, samples };
}

function checkClassNames(name: string, byClass: object, classes: readonly string[]): void {
  if (typeof byClass !== "object" || byClass === null || Array.isArray(byClass)) {
    rejectArgument(name, "an object with an entry for each class", byClass);
  }
  for (const key of Object.keys(byClass)) checkChoice(`A class in ${name}`, key, classes);
}

function readPriors(
  { priors = "proportional" }: DiscriminantOptions,
  classes: readonly string[],
  sizes: readonly number[],
): number[] {
  if (typeof priors === "string") checkChoice("priors", priors, ["proportional", "equal"]);
  else checkClassNames("priors", priors, classes);
  const weights = classes.map((name, c) => {
    if (typeof priors === "string") return priors === "equal" ? 1 : sizes[c];
    return checkNumber(`priors.${name}`, priors[name], { above: 0 });
  });
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

function fitKernels(
  facts: PointFacts,
  samples: readonly ClassSample[],
  options: DiscriminantOptions,
) {
  const { bandwidths: byClass = {}, signal } = options;
  checkClassNames(
    "bandwidths",
    byClass,
    samples.map(({ name }) => name),
  );
  const smoothings = samples.map(({ name, data }, c) => {
    const choice = Object.hasOwn(byClass, name) ? byClass[name] : options.bandwidth;
    const read = forItem(`class ${quote(name)}`, () =>
      readSmoothing({ names: facts.names, data }, choice, 0, { signal }),
    );
    reportProgress(options, c + 1, samples.length);
    return read;
  });
  return {
    model: kernelClasses(
      samples,
      smoothings.map(({ factor }) => factor),
    ),
    fields: { bandwidths: smoothings.map(({ bandwidth }) => bandwidth) },
    warnings: smoothings.flatMap(({ bandwidth }, c) =>
      bandwidth.warnings.map((warning) => `In class ${quote(samples[c].name)}: ${warning}`),
    ),
  };
}

function fitNormals(samples: readonly ClassSample[], options: DiscriminantOptions) {
  if ((options.bandwidth ?? options.bandwidths) !== undefined) {
    throw new GyrestatError("invalid-argument", 'Only { method: "kernel" } takes a bandwidth.');
  }
  const model = normalClasses(samples, options.method === "linear");
  return { model, fields: { means: model.means, covariances: model.covariances }, warnings: [] };
}

/**
 * Classifies points by Bayes's rule, from a density fitted to each class: kernel discriminant analysis
 * (García-Portugués, 2023, eq. 3.30), or its linear and quadratic counterparts. Densities are compared
 * in logs, so a point far from all the data still gets a sound answer. The kernel method is exact, at
 * O(n) for each point; above 20,000 rows its two tables are of a random share of them.
 *
 * @example
 * const fit = discriminantAnalysis({ length, width }, species);
 * fit.predict([[5.4, 3]]); // ["versicolor"]
 */
export function discriminantAnalysis(
  data: MatrixInput,
  labels: Labels,
  options: DiscriminantOptions = {},
): DiscriminantAnalysis {
  checkOptions(options, [...JOB_OPTIONS, "missing", "method", "priors", "bandwidth", "bandwidths"]);
  const method = checkChoice("method", options.method ?? "kernel", [
    "kernel",
    "linear",
    "quadratic",
  ]);
  const {
    facts,
    classes,
    samples,
    rowInClass,
    labels: truth,
  } = readTraining(data, labels, options);
  const sizes = samples.map((sample) => sample.data.rows);
  const priors = readPriors(options, classes, sizes);
  const { model, fields, warnings } =
    method === "kernel" ? fitKernels(facts, samples, options) : fitNormals(samples, options);

  const scoresOf = (logDensities: Matrix) =>
    rowsOf(logDensities).map((row) => {
      if (!row.some(Number.isFinite)) throw tooFar();
      return row.map((value, c) => value + Math.log(priors[c]));
    });
  const assign = (logDensities: Matrix) =>
    scoresOf(logDensities).map((scores) => indexOfMin(scores.map((score) => -score)));
  const logDensitiesAt = (input: MatrixInput) =>
    model.at(readTargets("points", input, facts.names));

  const { n } = facts;
  const most = method === "kernel" ? Math.max(LEAST_TABULATED, Math.floor(TABULATED_PAIRS / n)) : n;
  const rows = Int32Array.from(truth.keys());
  if (most < n) shuffle(rows, randomStream(1));
  const tabulated = rows.subarray(0, most);
  const [points, owners] = [pickRows(facts.data, tabulated), tabulated.map((row) => truth[row])];
  const fitted = model.at(points);
  const places = tabulated.map((row) => rowInClass[row]);
  const shortfall = `The confusion tables are of ${most} rows, drawn at random from the ${n}.`;

  return asResult<DiscriminantAnalysis>({
    kind: "discriminant-analysis",
    ...facts,
    ...{ method, classes, labels: truth, sizes, priors },
    ...fields,
    confusion: tabulate(classes, owners, assign(fitted)),
    leaveOneOut: tabulate(classes, owners, assign(model.leftOut(points, owners, places, fitted))),
    predict: (input) => assign(logDensitiesAt(input)).map((c) => classes[c]),
    posterior(input) {
      // The greatest is taken away first, as adding log(sum) to a huge score would round it away.
      const scores = scoresOf(logDensitiesAt(input)).map((row) => {
        const greatest = Math.max(...row);
        return row.map((score) => score - greatest);
      });
      const totals = scores.map((row) => logSumExp(row));
      return matrixOf(scores.length, classes.length, (i, c) => Math.exp(scores[i][c] - totals[i]));
    },
    density(input) {
      const logDensities = logDensitiesAt(input);
      return { ...logDensities, values: logDensities.values.map(Math.exp) };
    },
    warnings: most < n ? [...warnings, shortfall] : warnings,
  });
}
