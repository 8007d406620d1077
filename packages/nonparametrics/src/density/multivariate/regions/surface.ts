import { type Matrix, matrixColumn, type Seed, sum, TWO_PI } from "@gyrestat/core";
import {
  checkChoice,
  choleskyLogDeterminant,
  matrixOfColumns,
  rejectArgument,
  rowOf,
} from "@gyrestat/core/internal";
import type { LinearDistribution, MultivariateDistribution } from "@gyrestat/distributions";
import type { Axis } from "../../../grid/bins.ts";
import { type KernelDensity, kernelDensity } from "../../line/kernel-density.ts";
import { diagonalOf, quantilesOf, factorOf } from "../cloud.ts";
import { gridColumns, narrowestWidths, nodesOf } from "../grid.ts";
import type { ComputationOptions } from "../lattice.ts";
import { type MultivariateDensity, multivariateDensity } from "../multivariate-density.ts";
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
  readonly pdf: (points: Matrix) => Float64Array;
  /** The sample of an estimate that keeps it. */
  readonly own?: () => Heights & { readonly computation: "exact" | "binned" };
  /** For those rows, what the others alone give: the density as a new point would find it. */
  readonly leftOut?: () => Float64Array;
  /** A line in one dimension, and a field in more. */
  readonly form: LineDensity | Field;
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
  /** In the plane, for a kernel too oblique for a grid: the density of (x, y - slope (x - origin)). */
  readonly sheared?: { readonly slope: number; readonly origin: number; field(): Field };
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

/** In the plane, the other rows never add this many times as much near a row as they do at it. */
const GREATEST_RISE = 4;

/** A kernel with a greater correlation is under a third as wide along an axis as its shadow on it. */
const OBLIQUE = 0.95;

export function bumpOf(covariance: Matrix, centres: readonly Float64Array[]): Bump {
  const factor = factorOf(covariance);
  return {
    centres,
    factor,
    logPeak: -(choleskyLogDeterminant(factor) + factor.rows * Math.log(TWO_PI)) / 2,
    deviations: diagonalOf(covariance).map(Math.sqrt),
    widths: narrowestWidths({ factor }),
  };
}

function onLine(line: LineDensity): Surface {
  return { names: ["x"], form: line, pdf: ({ values }) => values.map((x) => line.pdf(x)) };
}

const lineOfEstimate = ({ pdf, cdf, quantile, bounds, mass, x }: KernelDensity): LineDensity => ({
  ...{ pdf, cdf, quantile, mass },
  support: bounds,
  nodes: x,
});

/** What each row adds to the density at itself, for each unit of weight. */
const ownShare = ({ bandwidth, n }: MultivariateDensity) =>
  Math.exp(bumpOf(bandwidth.value, []).logPeak) / n;

function ofEstimate(fit: MultivariateDensity, { computation }: ComputationOptions): Surface {
  const { names, points, weights, bandwidth } = fit;
  const own = () => ({ points, weights, ...fit.atSample({ computation }) });
  const share = ownShare(fit);
  const counts = !weights || weights.every(Number.isInteger);
  const leftOut = () =>
    own().density.map((f, i) => {
      const weight = counts ? 1 : weights[i];
      return Math.max(0, f - weight * share) / (1 - weight / fit.n) || 0;
    });
  const surface = { names, own, leftOut, pdf: (at: Matrix) => fit.pdf(at) };
  if (fit.dimension === 1) {
    const h = Math.sqrt(bandwidth.value.values[0]);
    const line = kernelDensity(points.values, { bandwidth: h, weights, computation });
    return { ...surface, form: lineOfEstimate(line) };
  }
  return { ...surface, form: fieldOf(fit, () => own().density, computation) };
}

function fieldOf(
  fit: MultivariateDensity,
  atRows: () => Float64Array,
  computation: ComputationOptions["computation"],
): Field {
  const { names, points, weights, bandwidth } = fit;
  const share = ownShare(fit);
  function bumps(level: number): Bump[] {
    const density = atRows();
    const high = (_: number, i: number) => {
      const ownKernel = share * (weights?.[i] ?? 1);
      return ownKernel + GREATEST_RISE * (density[i] - ownKernel) >= level;
    };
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
  const plain: Field = { bumps, grid, draw: (n, seed) => fit.sample(n, { seed }) };
  const [width, , along, across] = factorOf(bandwidth.value).values;
  if (names.length > 2 || Math.abs(along) <= OBLIQUE * Math.hypot(along, across)) return plain;
  const [slope, origin] = [along / width, points.values[0]];
  function field(): Field {
    const x = matrixColumn(points, 0);
    const y = matrixColumn(points, 1).map((value, i) => value - slope * (x[i] - origin));
    const upright = multivariateDensity({ x, y }, { bandwidth: [width, across], weights });
    return fieldOf(upright, atRows, computation);
  }
  return { ...plain, sheared: { slope, origin, field } };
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
    form: {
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
    rejectArgument("density.pdf", "a function, which a saved result has lost", undefined);
  }
}

export function surfaceOf(source: DensitySource, options: ComputationOptions): Surface {
  checkSource(source, SOURCE_KINDS);
  if (source.kind === "multivariate-density") return ofEstimate(source, options);
  if (source.kind === "multivariate-distribution") return ofLaw(source);
  return onLine(source.kind === "kernel-density" ? lineOfEstimate(source) : { ...source, mass: 1 });
}

/** The level that this share of the points reach: a quantile of their densities. */
export function levelHolding({ density, weights }: Heights, probability: number): number {
  return quantilesOf(density, weights)(1 - probability);
}

/** The share of the points that reach a level; García-Portugués (2023), eq. 3.20. */
export function shareReaching({ density, weights }: Heights, level: number): number {
  const reached = density.map((f, i) => (f >= level ? (weights?.[i] ?? 1) : 0));
  return sum(reached) / (weights ? sum(weights) : density.length);
}
