import type {
  Integral,
  Matrix,
  MatrixInput,
  NumericInput,
  RandomStream,
  Seed,
} from "@gyrestat/core";
import type { NormalMixture } from "../line/normal-mixture.ts";
import type { MixtureSampleOptions } from "../mixture-sample.ts";

export interface MultivariateNormalParameters {
  readonly mean: NumericInput;
  /** Symmetric and positive definite. */
  readonly covariance: MatrixInput;
}

export interface MultivariateNormalComponent {
  readonly weight: number;
  readonly mean: Float64Array;
  readonly covariance: Matrix;
}

export interface BoxProbabilityOptions {
  /** The least value of each coordinate. Default: -Infinity. */
  readonly lower?: ArrayLike<number>;
  /** The greatest. Default: Infinity. */
  readonly upper?: ArrayLike<number>;
  /** The absolute error wanted when over three coordinates are limited. Default 1e-4. */
  readonly tolerance?: number;
}

/** A normal law in p dimensions, or a mixture of them. A point is an array of p numbers. */
export interface MultivariateDistribution {
  readonly kind: "multivariate-distribution";
  readonly family: string;
  readonly dimension: number;
  /** In the order given, with weights that sum to 1. A normal law has one. */
  readonly components: readonly MultivariateNormalComponent[];
  readonly mean: Float64Array;
  readonly covariance: Matrix;
  readonly pdf: (point: ArrayLike<number>) => number;
  /** Finite even when `pdf` underflows. */
  readonly logPdf: (point: ArrayLike<number>) => number;
  /** Of the density. */
  readonly gradient: (point: ArrayLike<number>) => Float64Array;
  /** Of the density. */
  readonly hessian: (point: ArrayLike<number>) => Matrix;
  /** P(X ≤ point) in every coordinate: to 1e-10 in up to three dimensions, and to 1e-4 beyond. */
  readonly cdf: (point: ArrayLike<number>) => number;
  /**
   * The probability of a box, with its error. Up to three limited coordinates take quadrature. More
   * take Genz's (1992) lattice method, whose `error` holds with probability 0.998.
   */
  readonly probability: (box: BoxProbabilityOptions) => Integral;
  /**
   * The local maxima of the density as rows, highest first. They are climbed to from each mean and
   * from the ridge between each pair of means, so one that only three components make may be missed.
   */
  readonly modes: () => Matrix;
  /** The law of one coordinate, counted from 0, or the joint law of several. */
  readonly marginal: {
    (coordinate: number): NormalMixture;
    (coordinates: readonly number[]): MultivariateDistribution;
  };
  /** The law of the coordinates left null in `point`, given the values of the others. */
  readonly conditional: (point: readonly (number | null)[]) => MultivariateDistribution;
  /** One draw. */
  readonly draw: (random: RandomStream) => Float64Array;
  /** `n` independent draws, as rows. */
  readonly sample: (n: number, options: { readonly seed: Seed }) => Matrix;
}

export interface MultivariateNormalMixture extends MultivariateDistribution {
  readonly sample: (n: number, options: MixtureSampleOptions) => Matrix;
  /** The same sample, with the component that each row came from, counted from 0. */
  readonly labelledSample: (
    n: number,
    options: MixtureSampleOptions,
  ) => { readonly points: Matrix; readonly labels: Int32Array };
}
