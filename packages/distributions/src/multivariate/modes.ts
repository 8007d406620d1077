import type { Matrix } from "@gyrestat/core";
import { cholesky, choleskySolve, matrixOf } from "@gyrestat/core/internal";
import { type Gaussian, logDerivatives, type LogDerivatives } from "./gaussian.ts";

const MAX_STEPS = 1000;
/** Steps and distances are in standard deviations of the components nearby. */
const SETTLED = 1e-12;
/** Within this, rounding hides the gain of a step, and Newton's is taken on trust. */
const NEWTON_REACH = 1e-5;
const SAME_MODE = 1e-3;
/** Where along the ridge between two components a climb starts. */
const RIDGE_SHARES = [0.1, 0.5, 0.9];

/** A⁻¹b, or null unless A is positive definite. */
function solve(matrix: Matrix, b: Float64Array): Float64Array | null {
  const factor = cholesky(matrix, 0);
  return factor && choleskySolve(factor, b);
}

function lengthIn({ columns, values }: Matrix, v: Float64Array): number {
  const squares = values.reduce(
    (total, entry, at) => total + entry * v[Math.floor(at / columns)] * v[at % columns],
    0,
  );
  return Math.sqrt(squares);
}

/** Climbs by Newton's step where that gains, and otherwise by the EM step, which always does. */
function climb(
  parts: readonly Gaussian[],
  start: Float64Array,
): (LogDerivatives & { x: Float64Array }) | null {
  const at = (x: Float64Array) => ({ x, ...logDerivatives(parts, x) });
  let here = at(start);
  for (let steps = 1; ; steps++) {
    const { x, gradient, hessian, precision, logPdf } = here;
    const newton = solve({ ...hessian, values: hessian.values.map((entry) => -entry) }, gradient);
    const move = (step: Float64Array) => at(x.map((value, k) => value + step[k]));
    const length = newton ? lengthIn(precision, newton) : Infinity;
    // A longer leap could land in the basin of another mode.
    let next = newton && length < 1 ? move(newton) : null;
    if (!next || (next.logPdf < logPdf && length > NEWTON_REACH)) {
      next = move(solve(precision, gradient) ?? gradient.fill(0));
    }
    const moved = lengthIn(
      precision,
      next.x.map((value, k) => value - x[k]),
    );
    if (!(moved > SETTLED) || steps === MAX_STEPS) return newton ? next : null;
    here = next;
  }
}

/** A point of the curve that holds every critical point of two components (Ray and Lindsay, 2005). */
function ridgePoint(a: Gaussian, b: Gaussian, share: number): Float64Array {
  const size = a.mean.length;
  const precision = matrixOf(
    size,
    size,
    (i, j) =>
      (1 - share) * a.precision.values[i * size + j] + share * b.precision.values[i * size + j],
  );
  const step = solve(precision, logDerivatives([b], a.mean).gradient);
  return a.mean.map((value, k) => value + share * (step?.[k] ?? 0));
}

/** The modes reached from each mean and from the ridge between each pair, as rows, highest first. */
export function findModes(parts: readonly Gaussian[]): Matrix {
  const starts = parts.flatMap((a, m) => [
    a.mean,
    ...parts.slice(0, m).flatMap((b) => RIDGE_SHARES.map((share) => ridgePoint(a, b, share))),
  ]);
  const summits = starts
    .flatMap((start) => climb(parts, start) ?? [])
    .sort((a, b) => b.logPdf - a.logPdf);
  const modes: Float64Array[] = [];
  for (const { x, precision } of summits) {
    const distance = (mode: Float64Array) =>
      lengthIn(
        precision,
        mode.map((value, k) => value - x[k]),
      );
    if (modes.every((mode) => distance(mode) > SAME_MODE)) modes.push(x);
  }
  return matrixOf(modes.length, parts[0].mean.length, (i, k) => modes[i][k]);
}
