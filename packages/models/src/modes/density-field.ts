import type { Matrix, MatrixInput, Result } from "@gyrestat/core";
import {
  asResult,
  checkOptions,
  matrixOf,
  rowOf,
  symmetricEigen,
  transpose,
} from "@gyrestat/core/internal";
import { rowsOf } from "../geometry/point-set.ts";
import { projectAcross, readRidgeDimension } from "../ridges/projection.ts";
import { isDefined, type KnownDensity, readKnownSurface } from "./known-surface.ts";

/** Each matrix has a row for each point. */
export interface DensityField extends Result<"density-field"> {
  readonly names: readonly string[];
  readonly points: Matrix;
  readonly density: Float64Array;
  /** Df. */
  readonly gradient: Matrix;
  /** Df / f. */
  readonly normalizedGradient: Matrix;
  /** Df without its parts along the first s eigenvectors; 0 on a ridge. On the line, Df itself. */
  readonly projectedGradient: Matrix;
  /** Of the Hessian, from the greatest down by signed value. */
  readonly eigenvalues: Matrix;
  /** One matrix for each eigenvalue. Their signs are arbitrary. */
  readonly eigenvectors: readonly Matrix[];
}

/**
 * The vector fields that define the modes and ridges of a known density: García-Portugués (2023),
 * sections 3.5.2 and 3.5.4, and eq. 3.32. `dimension` is that of the ridge, s, by default 1. The
 * derivatives are numerical, to about 1e-7, from p² + p + 1 values of the density at each point.
 *
 * @example
 * densityField(croissantDistribution(), [[0, 1], [1, 1]]).projectedGradient;
 */
export function densityField(
  density: KnownDensity,
  at: MatrixInput,
  options: { readonly dimension?: number } = {},
): DensityField {
  checkOptions(options, ["dimension"]);
  const { surface, points, names } = readKnownSurface(density, "at", at);
  const { rows, columns: p } = points;
  const s =
    p === 1 && options.dimension === undefined ? 0 : readRidgeDimension(options.dimension, p);
  const blank = () => matrixOf(rows, p, () => NaN);
  const [gradient, normalizedGradient, projectedGradient, eigenvalues] = [0, 1, 2, 3].map(blank);
  const eigenvectors = names.map(blank);
  let undefinedPoints = 0;

  const values = Float64Array.from(rowsOf(points), (point, i) => {
    const terrain = surface.curvatureAt(point);
    const f = Math.exp(terrain.logDensity);
    if (!isDefined(terrain)) {
      undefinedPoints++;
      return f;
    }
    const write = (into: Matrix, row: Float64Array, factor: number) =>
      rowOf(into, i).set(row.map((value) => factor * value));
    const system = symmetricEigen(terrain.hessian);
    write(normalizedGradient, terrain.gradient, 1);
    write(gradient, terrain.gradient, f);
    write(eigenvalues, system.values, f);
    rowsOf(transpose(system.vectors)).forEach((vector, j) => write(eigenvectors[j], vector, 1));
    projectAcross(terrain.gradient, terrain.hessian, s);
    write(projectedGradient, terrain.gradient, f);
    return f;
  });
  return asResult({
    kind: "density-field",
    ...{ names, points, density: values, gradient, normalizedGradient, projectedGradient },
    ...{ eigenvalues, eigenvectors },
    warnings:
      undefinedPoints === 0
        ? []
        : [
            `At ${undefinedPoints} of ${rows} points the density is 0 or not finite, and the fields are NaN.`,
          ],
  });
}
