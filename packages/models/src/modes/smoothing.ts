import { type JobOptions, type Matrix, matrixColumn } from "@gyrestat/core";
import { readCovariance } from "@gyrestat/core/internal";
import {
  type BandwidthMatrix,
  type BandwidthMatrixInput,
  type MultivariateDensity,
  multivariateDensity,
} from "@gyrestat/nonparametrics";
import type { PointFacts } from "../geometry/point-set.ts";
import type { ComputationOptions } from "./kernel-surface.ts";

/** A kernel estimate and its bandwidth matrix, with the Cholesky factor of that. */
export interface Smoothing {
  readonly estimate: MultivariateDensity;
  readonly bandwidth: BandwidthMatrix;
  readonly factor: Matrix;
}

/** Checks a bandwidth or, given a selector's name or nothing, chooses one for an order of derivative. */
export function readSmoothing(
  { names, data }: Pick<PointFacts, "names" | "data">,
  given: BandwidthMatrixInput | undefined,
  derivative: number,
  { signal, computation }: Pick<JobOptions, "signal"> & ComputationOptions,
): Smoothing {
  const wanted = given ?? "plug-in";
  const table = { names, column: (name: string) => matrixColumn(data, names.indexOf(name)) };
  const estimate = multivariateDensity(table, {
    bandwidth: wanted,
    // Cross-validation has no form for derivatives, and chooses for the density itself.
    derivative: wanted === "plug-in" || wanted === "normal-scale" ? derivative : undefined,
    // The usual pilot for a density in the plane changes a little with the units of the columns.
    pilot: wanted === "plug-in" && names.length > 1 ? "laplacian" : undefined,
    // The selectors bin in few dimensions only, so they decide that for themselves.
    computation: computation === "exact" ? "exact" : "auto",
    signal,
  });
  const { bandwidth } = estimate;
  const { factor } = readCovariance("bandwidth", bandwidth.value, names.length);
  return { estimate, bandwidth, factor };
}
