import { checkNumber } from "@gyrestat/core/internal";
import { type LinearDistribution, linearDistribution } from "./distribution.ts";
import { gamma } from "./gamma.ts";
import { linearMixture } from "./mixture.ts";

export interface QuasiLindleyParameters {
  /** Above 0. */
  readonly rate: number;
  /** From 0, the gamma law of shape 2. As it grows, the law tends to the exponential. */
  readonly alpha: number;
}

export interface QuasiLindleySumParameters {
  readonly rate: number;
  readonly alpha1: number;
  readonly alpha2: number;
}

/** The gamma laws whose mixture is the sum of quasi Lindley variables with these α. */
export function gammaParts(alphas: readonly number[]): { shape: number; weight: number }[] {
  // Each variable adds 1 to the shape with odds α to 1, and otherwise 2.
  let weights = [1];
  for (const alpha of alphas) {
    const before = [...weights, 0];
    weights = before.map((weight, j) => (alpha * weight + (before[j - 1] ?? 0)) / (1 + alpha));
  }
  return weights
    .map((weight, j) => ({ shape: alphas.length + j, weight }))
    .filter(({ weight }) => weight > 0);
}

function sumOf<Parameters extends { readonly rate: number }>(
  family: string,
  parameters: Parameters,
  alphas: Readonly<Record<string, number>>,
): LinearDistribution<Parameters> {
  const parts = gammaParts(
    Object.entries(alphas).map(([name, alpha]) => checkNumber(name, alpha, { min: 0 })),
  );
  const mixture = linearMixture(
    parts.map(({ shape }) => gamma({ shape, rate: parameters.rate })),
    { weights: parts.map(({ weight }) => weight) },
  );
  return linearDistribution({ ...mixture, family, parameters });
}

/**
 * The quasi Lindley law, f(x) = λ (α + λx) exp(-λx) / (1 + α) for x ≥ 0, where λ is the rate. Jin
 * (2020), eq. 4.31, writes θ for λ.
 *
 * @example
 * quasiLindley({ rate: 0.5, alpha: 2 }).mean;
 */
export function quasiLindley({
  rate,
  alpha,
}: QuasiLindleyParameters): LinearDistribution<QuasiLindleyParameters> {
  return sumOf("quasi Lindley", { rate, alpha }, { alpha });
}

/**
 * The sum of two independent quasi Lindley variables with one rate: gamma laws of shapes 2, 3 and 4,
 * with weights in proportion α₁α₂ : α₁ + α₂ : 1. Jin (2020), eq. 4.44, prints twice the middle one.
 *
 * @example
 * quasiLindleySum({ rate: 0.5, alpha1: 2, alpha2: 0.3 }).cdf(4);
 */
export function quasiLindleySum({
  rate,
  alpha1,
  alpha2,
}: QuasiLindleySumParameters): LinearDistribution<QuasiLindleySumParameters> {
  return sumOf("quasi Lindley sum", { rate, alpha1, alpha2 }, { alpha1, alpha2 });
}
