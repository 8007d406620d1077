import { type Matrix, minimize } from "@gyrestat/core";
import { matrixOf, multiply, transpose } from "@gyrestat/core/internal";
import { congruent, factorOf } from "../cloud.ts";

export interface CriterionValue {
  readonly value: number;
  /** Symmetric: the value changes by tr(gradient dH). */
  readonly gradient: Matrix;
}

/** A function of a symmetric matrix with its gradient, or null where it is undefined. */
export type MatrixCriterion = (matrix: Matrix) => CriterionValue | null;

export interface MatrixSearch {
  readonly start: Matrix;
  readonly diagonal: boolean;
  /** Roughly how much the criterion changes when the matrix doubles. */
  readonly unit: number;
  /** Of the gradient, in those units. Default 1e-9. */
  readonly tolerance?: number;
  /** Keeps each deviation within about a factor of 2 of that at the start. */
  readonly local?: boolean;
}

export interface MatrixMinimum {
  readonly matrix: Matrix;
  readonly criterion: number;
  readonly iterations: number;
  readonly converged: boolean;
  /** A local search ended at the edge of its neighbourhood. */
  readonly atEdge: boolean;
}

/** The optimiser's first step has length 1, which this turns into a change of a fifth. */
const PACE = 0.2;
const LOCAL_LIMITS = { logDiagonal: Math.LN2, offDiagonal: 0.5 };

/**
 * A local minimum over positive definite matrices. It writes them as (LB)(LB)ᵀ, with L the Cholesky
 * factor of the start and B lower triangular, and searches over B with its diagonal in logarithms.
 */
export function searchMatrix(criterion: MatrixCriterion, search: MatrixSearch): MatrixMinimum {
  const { start, diagonal, unit, tolerance = 1e-9, local } = search;
  const p = start.rows;
  const base = factorOf(start);
  const free: { place: number; logged: boolean }[] = [];
  for (let i = 0; i < p; i++) {
    for (let j = diagonal ? i : 0; j <= i; j++) free.push({ place: i * p + j, logged: i === j });
  }
  const factorAt = (x: Float64Array) => {
    const b = matrixOf(p, p);
    free.forEach(({ place, logged }, m) => {
      b.values[place] = logged ? Math.exp(PACE * x[m]) : PACE * x[m];
    });
    return b;
  };
  const matrixAt = (b: Matrix) => congruent(base, multiply(b, transpose(b)));

  let offset: number | undefined;
  let slope: number[] = [];
  function objective(x: Float64Array): number {
    const b = factorAt(x);
    const found = criterion(matrixAt(b));
    if (!found) return Infinity;
    const { values } = multiply(congruent(transpose(base), found.gradient), b);
    slope = free.map(
      ({ place, logged }) => (2 * PACE * values[place] * (logged ? b.values[place] : 1)) / unit,
    );
    // Most of a criterion may be a constant, which would blunt the test of convergence.
    offset ??= found.value;
    return (found.value - offset) / unit;
  }
  const upper = free.map(({ logged }) =>
    local ? LOCAL_LIMITS[logged ? "logDiagonal" : "offDiagonal"] / PACE : Infinity,
  );
  const { x, value, iterations, converged, atBound } = minimize(objective, {
    start: free.map(() => 0),
    gradient: () => slope,
    lower: upper.map((limit) => -limit),
    upper,
    tolerance,
  });
  return {
    matrix: matrixAt(factorAt(x)),
    criterion: (offset ?? 0) + value * unit,
    iterations,
    converged,
    atEdge: atBound.length > 0,
  };
}
