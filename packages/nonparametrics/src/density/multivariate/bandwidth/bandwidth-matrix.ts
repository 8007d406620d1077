import {
  type JobOptions,
  type Matrix,
  type MatrixInput,
  type Result,
  type SampleOptions,
  type Stored,
} from "@gyrestat/core";
import {
  asResult,
  checkChoice,
  checkCount,
  checkNumber,
  checkOptions,
  choose,
  diagonalMatrix,
  JOB_OPTIONS,
  readCovariance,
  readMatrixColumns,
  rejectArgument,
  SAMPLE_OPTIONS,
} from "@gyrestat/core/internal";
import { type CloudSample, congruent, diagonalOf, readCloud } from "../cloud.ts";
import { type ComputationOptions, pairComputation } from "../lattice.ts";
import { crossValidate } from "./cross-validation.ts";
import { PILOTS, type PlugInPilot } from "./pilots.ts";
import { normalScale, plugIn, type SelectionProblem } from "./plug-in.ts";
import { atEffectiveSize, standardize } from "./standardize.ts";
import { spikyColumns, tiedColumns } from "./ties.ts";

export type MatrixSelector = "plug-in" | "normal-scale" | "least-squares-cv" | "biased-cv";

export interface MatrixSelectorOptions extends ComputationOptions, JobOptions {
  /** The order of the derivatives to be estimated: 1 for a gradient, 2 for a Hessian. Default 0. */
  readonly derivative?: number;
  /** Restricts the matrix to a diagonal one, which gives a product kernel. Default false. */
  readonly diagonal?: boolean;
  /** Default: `isotropic`. */
  readonly pilot?: PlugInPilot;
}

export const MATRIX_SELECTOR_OPTIONS: readonly (keyof MatrixSelectorOptions)[] = [
  ...JOB_OPTIONS,
  "derivative",
  "diagonal",
  "pilot",
  "computation",
];

export interface BandwidthMatrixOptions extends SampleOptions, MatrixSelectorOptions {
  /** Default: `plug-in`. */
  readonly method?: MatrixSelector;
}

/** A bandwidth matrix, and how it was arrived at. */
export interface BandwidthMatrix extends Result<"bandwidth-matrix"> {
  /** H, the covariance of the kernel. In one dimension it is h². */
  readonly value: Matrix;
  /** Of the columns. */
  readonly names: readonly string[];
  readonly method: string;
  /**
   * `rule`: from a formula or a plug-in rule. `interior`: a local minimum of a criterion.
   * `fallback`: the criterion had none, and the plug-in matrix stands in. `fixed`: given by you.
   */
  readonly status: "rule" | "interior" | "fallback" | "fixed";
  readonly diagonal: boolean;
  /** The order of derivative that it was chosen for. */
  readonly derivative?: number;
  /** The criterion at its minimum, in the units of the data. Absent for a rule. */
  readonly criterion?: number;
  /** The two pilot bandwidths of a plug-in rule, as deviations for the standardised data. */
  readonly pilots?: readonly number[];
  /** How the sums over pairs were taken. */
  readonly computation?: "exact" | "binned";
  readonly converged?: boolean;
  readonly iterations?: number;
  /** Rows used or, with weights, their total weight. */
  readonly n?: number;
  readonly missing?: number;
}

/**
 * A selector's name, an earlier selection, or the matrix H as an array of rows. A flat array gives
 * the kernel's standard deviation in each column, so H = diag(h²), and a number gives one for all.
 */
export type BandwidthMatrixInput =
  | MatrixSelector
  | Stored<BandwidthMatrix>
  | Matrix
  | readonly ArrayLike<number>[]
  | ArrayLike<number>
  | number;

/** Its `value` is in the coordinates of the standardised sample. */
type Selection = Omit<BandwidthMatrix, "kind" | "names" | "method" | "diagonal">;
type Selector = (problem: SelectionProblem, data: CloudSample) => Selection;

const byCrossValidation =
  (name: "least-squares-cv" | "biased-cv"): Selector =>
  (problem, data) => {
    const { derivative, computation } = problem;
    if (derivative > 0) rejectArgument("derivative", "0 for cross-validation", derivative);
    const { found, matrix: value, warnings } = crossValidate(name, problem, data);
    if (!found) return { value, status: "fallback", computation, warnings };
    const { criterion, converged, iterations } = found;
    return { value, status: "interior", criterion, computation, converged, iterations, warnings };
  };

const SELECTORS: Readonly<Record<MatrixSelector, Selector>> = {
  "plug-in"(problem, data) {
    const { matrix: value, pilots, converged, iterations, warnings: own } = plugIn(problem);
    const { computation } = problem;
    const spiky = spikyColumns(tiedColumns(data), congruent(problem.sample.root, value));
    const rounded = `The kernel is narrow for the gaps between the tied values of ${spiky.map((k) => data.names[k]).join(", ")}, so the estimate peaks at each of them. If they are rounded, jitter them or give a wider bandwidth.`;
    const warnings = [...problem.sample.warnings, ...(spiky.length > 0 ? [rounded] : own)];
    return { value, status: "rule", pilots, computation, converged, iterations, warnings };
  },
  "normal-scale": (problem) => ({
    value: normalScale(problem),
    status: "rule",
    warnings: problem.sample.warnings,
  }),
  "least-squares-cv": byCrossValidation("least-squares-cv"),
  "biased-cv": byCrossValidation("biased-cv"),
};

/** Functionals of higher order lose too many digits to cancellation. */
const MAX_DERIVATIVE = 4;

function select(data: CloudSample, method: MatrixSelector, options: MatrixSelectorOptions) {
  const selector = choose("The bandwidth method", method, SELECTORS);
  const { diagonal = false, derivative = 0, onProgress, signal } = options;
  if (typeof diagonal !== "boolean") rejectArgument("diagonal", "true or false", diagonal);
  checkNumber("derivative", checkCount("derivative", derivative, 0), { max: MAX_DERIVATIVE });
  const { pilot = "isotropic" } = options;
  checkChoice("pilot", pilot, Object.keys(PILOTS));
  const computation = pairComputation(data, options);
  const sized = atEffectiveSize(data);
  const sample = standardize(sized, diagonal, pilot === "isotropic");
  const job = { onProgress, signal };
  const found = selector({ sample, derivative, pilot, computation, job }, sized);
  const stalled = found.converged === false ? ["The search for the matrix did not converge."] : [];
  return asResult<BandwidthMatrix>({
    kind: "bandwidth-matrix",
    method,
    ...found,
    value: congruent(sample.root, found.value),
    ...(found.criterion !== undefined && { criterion: found.criterion / sample.volume }),
    names: data.names,
    diagonal,
    derivative,
    n: data.n,
    missing: data.missing,
    warnings: [...found.warnings, ...stalled],
  });
}

/** Checks a bandwidth that the caller supplied for data with these columns. */
export function givenMatrix(
  given: Exclude<BandwidthMatrixInput, string>,
  names: readonly string[],
): BandwidthMatrix {
  const p = names.length;
  if (typeof given === "object" && given !== null && "kind" in given) {
    checkChoice("bandwidth.kind", given.kind, ["bandwidth-matrix"]);
    const value = readCovariance("bandwidth", given.value, p).matrix;
    if (given.names.some((name, k) => name !== names[k] && names.includes(name))) {
      rejectArgument("bandwidth.names", `in the order ${names.join(", ")}`, given.names.join(", "));
    }
    return asResult({ ...given, value });
  }
  let input: MatrixInput = typeof given === "number" ? names.map(() => given) : given;
  if (typeof (input as ArrayLike<unknown> | null)?.[0] === "number") {
    const [deviations] = readMatrixColumns("bandwidth", input).columns;
    if (deviations.length !== p) {
      rejectArgument("The number of bandwidths", `${p}, one for each column`, deviations.length);
    }
    input = diagonalMatrix(deviations.map((h) => checkNumber("bandwidth", h, { above: 0 }) ** 2));
  }
  const value = readCovariance("bandwidth", input, p).matrix;
  return asResult({
    kind: "bandwidth-matrix",
    method: "fixed",
    value,
    names,
    status: "fixed",
    diagonal: diagonalMatrix(diagonalOf(value)).values.every((h, m) => h === value.values[m]),
    warnings: [],
  });
}

/** Selects the bandwidth of a checked sample, or checks the one given. */
export function resolveMatrix(
  data: CloudSample,
  wanted: BandwidthMatrixInput,
  options: MatrixSelectorOptions,
): BandwidthMatrix {
  if (typeof wanted === "string") return select(data, wanted, options);
  const idle = (["derivative", "diagonal", "pilot"] as const).find(
    (key) => options[key] !== undefined,
  );
  if (idle) rejectArgument(idle, "left out when the bandwidth is given", options[idle]);
  return givenMatrix(wanted, data.names);
}

/**
 * Chooses the bandwidth matrix H, the covariance of the normal kernel, for a density or its
 * derivatives in any dimension; García-Portugués (2023), section 3.4.
 *
 * - `plug-in` minimises the AMISE, with its functionals estimated in two stages.
 * - `normal-scale` is optimal for normal data (eq. 3.18), and oversmooths most others.
 * - `least-squares-cv` and `biased-cv` are cross-validation. Each gives the local minimum reached from the
 *   plug-in matrix or, if there is none, that matrix with the status `fallback` and a warning.
 *
 * The reference covariance leaves out far outliers, with a warning. The plug-in rule also warns of
 * clusters that are too far apart for its pilots to resolve, and of coarse rounding. Whole weights
 * count repeated rows. Other weights give the sample the size (Σw)² / Σw².
 *
 * Large samples in up to three dimensions are binned, in O(n) time, which moves a plug-in matrix by
 * about 0.1%. Beyond three the time is O(n²), and grows with the C(p + m, m) monomials of degree up
 * to m = 2 × derivative + 4; cross-validation passes over the pairs about 30 times. Memory is O(n).
 *
 * @example
 * bandwidthMatrix({ eruptions, waiting }).value;
 * bandwidthMatrix(points, { derivative: 1, diagonal: true });
 */
export function bandwidthMatrix(
  data: MatrixInput,
  options: BandwidthMatrixOptions = {},
): BandwidthMatrix {
  checkOptions(options, [...SAMPLE_OPTIONS, ...MATRIX_SELECTOR_OPTIONS, "method"]);
  return select(readCloud(data, options), options.method ?? "plug-in", options);
}
