import { type Matrix, matrixColumn, type Seed, sum, TWO_PI } from "@gyrestat/core";
import {
  checkChoice,
  cholesky,
  choleskyLogDeterminant,
  matrixOfColumns,
  orderOf,
  rejectArgument,
  rowOf,
  sortedQuantile,
} from "@gyrestat/core/internal";
import type { LinearDistribution, MultivariateDistribution } from "@gyrestat/distributions";
import type { Axis } from "../../../grid/bins.ts";
import { type KernelDensity, kernelDensity } from "../../line/kernel-density.ts";
import { diagonalOf } from "../cloud.ts";
import { gridColumns, narrowestWidths, nodesOf } from "../grid.ts";
import type { ComputationOptions } from "../lattice.ts";
import type { MultivariateDensity } from "../multivariate-density.ts";
import type { LineDensity } from "./line-sets.ts";

/** A kernel estimate or a known law, in any dimension. */
export type DensitySource =
  MultivariateDensity | KernelDensity | LinearDistribution | MultivariateDistribution;

/** Points that follow a density, with its value at each. */
export interface Heights {
  readonly points: Matrix;
  readonly density: Float64Array;
  readonly weights?: Float64Array;
}

/** What level sets need of a density. */
export interface Surface {
  readonly names: readonly string[];
  pdf(points: Matrix): Float64Array;
  /** The sample of an estimate that keeps it. */
  readonly own?: () => Heights & { readonly computation: "exact" | "binned" };
  /** In one dimension. */
  readonly line?: LineDensity;
  /** In more. */
  readonly field?: Field;
}

/** A mixture of normal kernels or components. */
export interface Field {
  /** The one normal law, if that is all there is. */
  readonly normal?: Bump;
  /** Boxes round those whose own densities reach a level cover the level set. */
  bumps(level: number): readonly Bump[];
  grid(axes: readonly Axis[]): {
    readonly values: Float64Array;
    readonly computation?: "exact" | "binned";
  };
  draw(n: number, seed: Seed): Matrix;
}

/** Normal densities of one shape, with their centres by column. */
export interface Bump {
  readonly centres: readonly Float64Array[];
  readonly factor: Matrix;
  readonly logPeak: number;
  /** Along each axis: the standard deviation, and that with the other coordinates held. */
  readonly deviations: Float64Array;
  readonly widths: Float64Array;
}

/** In the plane, an estimate is never this many times as high as at all of the rows near by. */
const GREATEST_RISE = 4;

export function bumpOf(covariance: Matrix, centres: readonly Float64Array[]): Bump {
  const factor = cholesky(covariance, 0)!;
  return {
    centres,
    factor,
    logPeak: -(choleskyLogDeterminant(factor) + factor.rows * Math.log(TWO_PI)) / 2,
    deviations: diagonalOf(covariance).map(Math.sqrt),
    widths: narrowestWidths({ factor }),
  };
}

function onLine(line: LineDensity): Surface {
  return { names: ["x"], line, pdf: ({ values }) => values.map((x) => line.pdf(x)) };
}

const lineOfEstimate = ({ pdf, cdf, quantile, bounds, mass, x }: KernelDensity): LineDensity => ({
  ...{ pdf, cdf, quantile, mass },
  support: bounds,
  nodes: x,
});

function ofEstimate(fit: MultivariateDensity, { computation }: ComputationOptions): Surface {
  const { names, points, weights, bandwidth } = fit;
  const own = () => ({ points, weights, ...fit.atSample({ computation }) });
  const surface = { names, own, pdf: (at: Matrix) => fit.pdf(at) };
  if (fit.dimension === 1) {
    const h = Math.sqrt(bandwidth.value.values[0]);
    const line = kernelDensity(points.values, { bandwidth: h, weights, computation });
    return { ...surface, line: lineOfEstimate(line) };
  }
  function bumps(level: number): Bump[] {
    const { density } = own();
    const high = (_: number, i: number) => GREATEST_RISE * density[i] >= level;
    return [
      bumpOf(
        bandwidth.value,
        names.map((_, k) => matrixColumn(points, k).filter(high)),
      ),
    ];
  }
  const grid = (axes: readonly Axis[]) =>
    fit.grid({
      limits: axes.map(({ from, to }) => [from, to]),
      gridSize: axes.map(({ count }) => count),
      computation,
    });
  return { ...surface, field: { bumps, grid, draw: (n, seed) => fit.sample(n, { seed }) } };
}

function ofLaw(law: MultivariateDistribution): Surface {
  if (law.dimension === 1) return onLine({ ...law.marginal(0), mass: 1 });
  const pdf = (at: Matrix) => new Float64Array(at.rows).map((_, i) => law.pdf(rowOf(at, i)));
  const bumps = law.components.map(({ mean, covariance }) =>
    bumpOf(
      covariance,
      Array.from(mean, (centre) => Float64Array.of(centre)),
    ),
  );
  return {
    names: Array.from(law.mean, (_, k) => `x${k + 1}`),
    pdf,
    field: {
      normal: bumps.length === 1 ? bumps[0] : undefined,
      bumps: () => bumps,
      grid: (axes) => ({ values: pdf(matrixOfColumns(gridColumns(axes.map(nodesOf)))) }),
      draw: (n, seed) => law.sample(n, { seed }),
    },
  };
}

const SOURCE_KINDS: readonly DensitySource["kind"][] = [
  "multivariate-density",
  "kernel-density",
  "linear-distribution",
  "multivariate-distribution",
];

/** Checks that a density is one of these kinds, and can still be evaluated. */
export function checkSource(source: DensitySource, kinds: readonly DensitySource["kind"][]): void {
  checkChoice("The kind of density", source?.kind, kinds);
  if (typeof source.pdf !== "function") {
    rejectArgument("density.pdf", "a function, which a saved result has lost", source.pdf);
  }
}

export function surfaceOf(source: DensitySource, options: ComputationOptions): Surface {
  checkSource(source, SOURCE_KINDS);
  if (source.kind === "multivariate-density") return ofEstimate(source, options);
  if (source.kind === "multivariate-distribution") return ofLaw(source);
  return onLine(source.kind === "kernel-density" ? lineOfEstimate(source) : { ...source, mass: 1 });
}

/**
 * The level that this share of the points reach: a quantile of their densities, interpolated
 * linearly. Whole weights count as repeated rows; with others it is not interpolated.
 */
export function levelHolding({ density, weights }: Heights, probability: number): number {
  if (!weights) return sortedQuantile(density.toSorted(), 1 - probability);
  const order = orderOf(density);
  function passing(weight: number): number {
    let m = 0;
    for (let below = weights![order[0]]; below <= weight && m + 1 < order.length;) {
      below += weights![order[++m]];
    }
    return density[order[m]];
  }
  if (!weights.every(Number.isInteger)) return passing((1 - probability) * sum(weights));
  const position = (1 - probability) * (sum(weights) - 1);
  return sortedQuantile([passing(position), passing(position + 1)], position % 1);
}

/** The share of the points that reach a level; García-Portugués (2023), eq. 3.20. */
export function shareReaching({ density, weights }: Heights, level: number): number {
  const reached = density.map((f, i) => (f >= level ? (weights?.[i] ?? 1) : 0));
  return sum(reached) / (weights ? sum(weights) : density.length);
}
