import type { Matrix } from "@gyrestat/core";
import {
  cholesky,
  choleskyLogDeterminant,
  diagonalMatrix,
  lowerInverse,
  mapColumns,
  reportProgress,
  symmetricEigen,
} from "@gyrestat/core/internal";
import { type CloudSample, congruent, scaled } from "../cloud.ts";
import { integratedVariance } from "./asymptotic-error.ts";
import { biased, type CriterionMaker, leastSquares } from "./cross-validation-criteria.ts";
import { type MatrixMinimum, searchMatrix } from "./matrix-search.ts";
import { binnedFunctionals, exactFunctionals, KERNEL_REACH } from "./pair-functionals.ts";
import { normalScale, plugIn, type SelectionProblem } from "./plug-in.ts";
import { spikyColumns, tiedColumns } from "./ties.ts";

/** Each round may halve or double a deviation. */
const MAX_ROUNDS = 40;
/** Of a variance, over that of the normal-scale matrix. */
const LEAST_RATIO = 1e-12;
/** A binned round is repeated if its optimum has a variance under this share of the one it binned for. */
const RESOLVED = 0.5;
/** In deviations of a round's start. The kernel of covariance 2H is wider, and H may grow. */
const ROUND_REACH = 1.5 * KERNEL_REACH;
/** A binned search gives up when this many pairs are off its grid. */
const MOST_EXACT_PAIRS = 2e8;
const TOLERANCE = 1e-6;

interface Method {
  readonly criterion: CriterionMaker;
  /** Multiples of the plug-in matrix, tried in turn until one leads to a local minimum. */
  readonly starts: readonly number[];
  /** Of a variance, over that of the normal-scale matrix. */
  readonly greatestRatio: number;
}

export const CROSS_VALIDATIONS: Readonly<Record<"least-squares-cv" | "biased-cv", Method>> = {
  "least-squares-cv": { criterion: leastSquares, starts: [1, 4], greatestRatio: 1e4 },
  // It tends to 0 as the matrix grows, so only a local minimum means anything.
  "biased-cv": { criterion: biased, starts: [1, 1 / 4], greatestRatio: 4 },
};

const FAILURES = {
  singular: "runs to a singular matrix, as it does with tied or rounded data or very few rows",
  unbounded: "has no local minimum near the plug-in matrix, and keeps falling as the matrix grows",
  unresolved: `leads to a matrix too narrow for binning, as it may with ties (computation "exact" can follow it)`,
};

/**
 * Walks downhill in rounds, each confined to a neighbourhood so as not to leap over a local minimum.
 * The criteria are equivariant, so each round whitens the data by its start, and bins them for it.
 */
function descend(
  problem: SelectionProblem,
  criterionOf: ReturnType<CriterionMaker>,
  start: Matrix,
  failureAt: (matrix: Matrix) => string | undefined,
): MatrixMinimum | string {
  const { sample, computation, job } = problem;
  const { columns, weights, diagonal } = sample;
  const identity = diagonalMatrix(columns.map(() => 1));
  const unit = integratedVariance(identity, sample.n, 0).value;
  let [matrix, iterations] = [start, 0];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    reportProgress(job, round, MAX_ROUNDS);
    const factor = cholesky(matrix);
    if (!factor) break;
    const cloud = { columns: mapColumns(lowerInverse(factor), columns), weights };
    const pairs =
      computation === "exact"
        ? exactFunctionals(cloud, job)
        : binnedFunctionals(cloud, 1, ROUND_REACH, job);
    if (computation === "binned" && pairs.exactPairs > MOST_EXACT_PAIRS) return FAILURES.unresolved;
    const search = { start: identity, diagonal, unit, tolerance: TOLERANCE, local: true };
    const found = searchMatrix(criterionOf(pairs), search);
    matrix = congruent(factor, found.matrix);
    iterations += found.iterations;
    const failure = failureAt(matrix);
    if (failure) return failure;
    const { values } = symmetricEigen(found.matrix);
    const resolved = values.every((value) => value > RESOLVED && value < 1 / RESOLVED);
    if (found.atEdge || (computation === "binned" && !resolved)) continue;
    const criterion = found.criterion * Math.exp(-choleskyLogDeterminant(factor) / 2);
    return { ...found, matrix, iterations, criterion };
  }
  return FAILURES.singular;
}

/** The local minimum reached from the plug-in matrix, or that matrix and the reason if there is none. */
export function crossValidate(
  name: keyof typeof CROSS_VALIDATIONS,
  problem: SelectionProblem,
  data: CloudSample,
): { readonly found?: MatrixMinimum; readonly matrix: Matrix; readonly warnings: string[] } {
  const { criterion, starts, greatestRatio } = CROSS_VALIDATIONS[name];
  const { matrix: pilot, warnings: ofPilot } = plugIn(problem);
  const reference = normalScale(problem).values[0];
  const tied = name === "least-squares-cv" ? tiedColumns(data) : [];
  function failureAt(matrix: Matrix): string | undefined {
    const { values } = symmetricEigen(scaled(matrix, 1 / reference));
    const onTies = spikyColumns(tied, congruent(problem.sample.root, matrix)).length > 0;
    if (onTies || values[values.length - 1] < LEAST_RATIO) return FAILURES.singular;
    return values[0] > greatestRatio ? FAILURES.unbounded : undefined;
  }

  const subject = `The ${name} criterion`;
  const names = tied.map(({ k }) => data.names[k]).join(", ");
  const ties = `There are many ties in ${names}, which can take the criterion down without limit towards a singular matrix.`;
  const criterionOf = criterion(problem.sample);
  let failure: string | undefined;
  for (const multiple of starts) {
    const found = descend(problem, criterionOf, scaled(pilot, multiple), failureAt);
    if (typeof found !== "string") {
      const warnings = names ? [`${ties} This is a local minimum.`] : [];
      return { found, matrix: found.matrix, warnings };
    }
    failure ??= found;
    if (found === FAILURES.unresolved) break;
  }
  const warning = `${subject} ${failure}. The plug-in matrix stands in for it.`;
  return { matrix: pilot, warnings: [warning, ...(names ? [ties] : ofPilot)] };
}
