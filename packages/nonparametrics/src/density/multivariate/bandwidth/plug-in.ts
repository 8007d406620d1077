import type { JobOptions, Matrix } from "@gyrestat/core";
import { diagonalMatrix, matrixOf } from "@gyrestat/core/internal";
import {
  evenIndices,
  hermitePlan,
  IndexTable,
  laplacianTerms,
  type MultiIndex,
  multiIndices,
  raised,
} from "../multi-index.ts";
import { asymptoticError, integratedVariance, normalScaleFactor } from "./asymptotic-error.ts";
import { excessWidth } from "./excess-width.ts";
import { type MatrixMinimum, searchMatrix } from "./matrix-search.ts";
import { binnedFunctionals, exactFunctionals, KERNEL_REACH } from "./pair-functionals.ts";
import { type Functionals, PILOTS, type PlugInPilot } from "./pilots.ts";
import type { StandardSample } from "./standardize.ts";

/** What every selector is given. */
export interface SelectionProblem {
  readonly sample: StandardSample;
  readonly derivative: number;
  readonly pilot: PlugInPilot;
  readonly computation: "exact" | "binned";
  readonly job: JobOptions;
}

const TOO_WIDE = 2;
const OVERSMOOTHED =
  "The data lie in clusters or layers that are narrow for the distances between them, and the plug-in matrix oversmooths them. Try least-squares-cv, or estimate each group on its own.";

/** The normal-scale matrix, in the coordinates of the standardised sample. */
export function normalScale({ sample, derivative }: SelectionProblem): Matrix {
  const factor = normalScaleFactor(sample.covariance, sample.n, derivative);
  return diagonalMatrix(sample.columns.map(() => factor));
}

/** Fourth-order functionals as the p² × p² matrix of the AMISE. Each is asked for once. */
export function curvatureMatrix(p: number, psi: Functionals): Matrix {
  const table = new IndexTable();
  const values: number[] = [];
  return matrixOf(p * p, p * p, (i, j) => {
    const index = raised(p, Math.floor(i / p), i % p, Math.floor(j / p), j % p);
    return (values[table.place(index)] ??= psi(index));
  });
}

/** The two-stage plug-in matrix. It passes over the pairs twice, and never inside the optimiser. */
export function plugIn(
  problem: SelectionProblem,
): MatrixMinimum & { readonly pilots: number[]; readonly warnings: string[] } {
  const { sample, derivative, pilot, computation, job } = problem;
  const { n, covariance, diagonal } = sample;
  const p = covariance.rows;

  function estimate(indices: readonly MultiIndex[], g: number): Functionals {
    const table = new IndexTable();
    for (const index of indices) table.place(index);
    const pairs =
      computation === "exact"
        ? exactFunctionals(sample, job)
        : binnedFunctionals(sample, g, KERNEL_REACH * g, job);
    const values = pairs.at(hermitePlan(table.indices), { variances: new Array(p).fill(g * g) });
    return (index) => values[table.place(index)];
  }
  const pilots = PILOTS[pilot]({ n, derivative, covariance, estimate });

  // A diagonal matrix meets only the functionals whose orders are all even.
  const ofOrder = (order: number) => (diagonal ? evenIndices : multiIndices)(p, order);
  const psi = estimate([0, 2, 2 * derivative + 4].flatMap(ofOrder), pilots[1]);
  const terms = laplacianTerms(p, derivative);
  const curvature = curvatureMatrix(p, (fourth) => {
    if (diagonal && fourth.some((order) => order % 2 === 1)) return 0;
    let total = 0;
    for (const { index, coefficient } of terms) {
      total += coefficient * psi(index.map((order, k) => order + fourth[k]));
    }
    return (-1) ** derivative * total;
  });
  const start = normalScale(problem);
  const unit = integratedVariance(start, n, derivative).value;
  const criterion = asymptoticError(curvature, n, derivative);
  const found = searchMatrix(criterion, { start, diagonal, unit });
  const excess = excessWidth(sample, derivative, psi, pilots[1], found.matrix);
  return { ...found, pilots, warnings: excess > TOO_WIDE ? [OVERSMOOTHED] : [] };
}
