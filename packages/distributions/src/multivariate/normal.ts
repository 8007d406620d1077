import { GyrestatError, type Integral, type RandomStream, randomStream, sum } from "@gyrestat/core";
import {
  asResult,
  checkCount,
  checkNumber,
  checkOptions,
  matrixOf,
  once,
  rejectArgument,
  symmetricPower,
  weightedSampler,
} from "@gyrestat/core/internal";
import { normalMixture } from "../line/normal-mixture.ts";
import { readComponentWeights } from "../mixing.ts";
import { type MixtureSampleOptions, sampleMixture } from "../mixture-sample.ts";
import type {
  BoxProbabilityOptions,
  MultivariateDistribution,
  MultivariateNormalMixture,
  MultivariateNormalParameters,
} from "./distribution.ts";
import { type Gaussian, logDerivatives, readGaussian, shareOut } from "./gaussian.ts";
import { findModes } from "./modes.ts";
import { boxProbability } from "./probability.ts";
import { conditionalOf, marginalOf } from "./projection.ts";

function requireDimension(name: string, point: ArrayLike<unknown>, dimension: number): void {
  if (typeof point?.length !== "number") rejectArgument(name, "an array of numbers", point);
  if (point.length === dimension) return;
  throw new GyrestatError(
    "length-mismatch",
    `${name} must have ${dimension} coordinates, but it has ${point.length}.`,
  );
}

/** Checks one point, or the corner of a box, which may be infinite. */
function readPoint(
  name: string,
  point: ArrayLike<number>,
  dimension: number,
  corner = false,
): Float64Array {
  requireDimension(name, point, dimension);
  const x = new Float64Array(dimension);
  for (let k = 0; k < dimension; k++) {
    const sound = Number.isFinite(point[k]) || (corner && Math.abs(point[k]) === Infinity);
    x[k] = sound ? point[k] : checkNumber(`${name}[${k}]`, point[k]);
  }
  return x;
}

/** Writes a draw from component m at an offset: normals times the symmetric root, as in R's mvtnorm. */
function rowDrawer(parts: readonly Gaussian[]) {
  const roots = once(() => parts.map(({ covariance }) => symmetricPower(covariance, 0.5).values));
  return (random: RandomStream, m: number, into: Float64Array, offset: number) => {
    const { mean } = parts[m];
    const root = roots()[m];
    for (let j = 0; j < mean.length; j++) {
      const z = random.normal();
      for (let k = 0; k < mean.length; k++) into[offset + k] += z * root[j * mean.length + k];
    }
    for (let k = 0; k < mean.length; k++) into[offset + k] += mean[k];
  };
}

function probabilityOf(parts: readonly Gaussian[], box: BoxProbabilityOptions): Integral {
  checkOptions(box, ["lower", "upper", "tolerance"]);
  const dimension = parts[0].mean.length;
  const corner = (name: "lower" | "upper", far: number) =>
    readPoint(name, box[name] ?? new Float64Array(dimension).fill(far), dimension, true);
  const [lower, upper] = [corner("lower", -Infinity), corner("upper", Infinity)];
  const crossed = upper.findIndex((end, k) => end < lower[k]);
  if (crossed >= 0)
    rejectArgument(`upper[${crossed}]`, `at least ${lower[crossed]}`, upper[crossed]);
  const tolerance = checkNumber("tolerance", box.tolerance ?? 1e-4, { above: 0 });
  const each = parts.map((part) => boxProbability(part, lower, upper, tolerance));
  const total = (field: "value" | "error") =>
    sum(each.map((one, m) => parts[m].weight * one[field]));
  return {
    value: Math.min(1, total("value")),
    error: total("error"),
    converged: each.every(({ converged }) => converged),
  };
}

function marginal(parts: readonly Gaussian[], coordinates: number | readonly number[]) {
  const max = parts[0].mean.length - 1;
  const kept = [coordinates]
    .flat()
    .map((k) => checkNumber("A coordinate", checkCount("A coordinate", k, 0), { max }));
  if (kept.length === 0 || new Set(kept).size < kept.length) {
    rejectArgument("coordinates", "one or more, without repeats", kept.join(", "));
  }
  const margins = parts.map((part) => marginalOf(part, kept));
  if (typeof coordinates !== "number") return lawOf(margins);
  return normalMixture(
    margins.map(({ weight, mean, covariance }) => ({
      weight,
      mu: mean[0],
      sigma: Math.sqrt(covariance.values[0]),
    })),
  );
}

function conditional(parts: readonly Gaussian[], point: readonly (number | null)[]) {
  requireDimension("point", point, parts[0].mean.length);
  const free = [...point.keys()].filter((k) => point[k] === null);
  const known = [...point.keys()].filter((k) => point[k] !== null);
  if (free.length === 0) rejectArgument("point", "null in some coordinate", point.join(", "));
  const values = Float64Array.from(known, (k) => checkNumber(`point[${k}]`, point[k]));
  return lawOf(conditionalOf(parts, free, known, values));
}

function lawOf(parts: readonly Gaussian[]): MultivariateDistribution {
  const dimension = parts[0].mean.length;
  const average = (f: (part: Gaussian) => number) =>
    sum(parts.map((part) => part.weight * f(part)));
  const mean = parts[0].mean.map((first, k) => first + average((part) => part.mean[k] - first));
  const shares = new Float64Array(parts.length);
  const logPdf = (point: ArrayLike<number>) =>
    shareOut(parts, readPoint("point", point, dimension), 0, shares);
  const derivatives = (point: ArrayLike<number>) =>
    logDerivatives(parts, readPoint("point", point, dimension));
  const drawRow = rowDrawer(parts);
  const pick = parts.length === 1 ? () => 0 : weightedSampler(parts.map(({ weight }) => weight));
  function draws(n: number, random: RandomStream) {
    const points = matrixOf(n, dimension);
    for (let i = 0; i < n; i++) drawRow(random, pick(random), points.values, i * dimension);
    return points;
  }
  return asResult({
    kind: "multivariate-distribution",
    family: parts.length === 1 ? "multivariate normal" : "multivariate normal mixture",
    dimension,
    components: parts.map((part) => ({
      weight: part.weight,
      mean: part.mean,
      covariance: part.covariance,
    })),
    mean,
    covariance: matrixOf(dimension, dimension, (i, j) =>
      average(
        (part) =>
          part.covariance.values[i * dimension + j] +
          (part.mean[i] - mean[i]) * (part.mean[j] - mean[j]),
      ),
    ),
    pdf: (point) => Math.exp(logPdf(point)),
    logPdf,
    gradient(point) {
      const { logPdf: log, gradient } = derivatives(point);
      return gradient.map((slope) => Math.exp(log) * slope);
    },
    hessian(point) {
      const { logPdf: log, gradient, hessian } = derivatives(point);
      const entry = (i: number, j: number) =>
        hessian.values[i * dimension + j] + gradient[i] * gradient[j];
      return matrixOf(dimension, dimension, (i, j) => Math.exp(log) * entry(i, j));
    },
    cdf(point) {
      const upper = readPoint("point", point, dimension, true);
      const { value, error, converged } = probabilityOf(parts, { upper });
      if (converged) return value;
      throw new GyrestatError(
        "invalid-argument",
        `The cdf reached an error of only ${error}. Call probability({ upper }) for the value with its error.`,
      );
    },
    probability: (box) => probabilityOf(parts, box),
    modes: () => findModes(parts),
    marginal: ((kept: number) => marginal(parts, kept)) as MultivariateDistribution["marginal"],
    conditional: (point) => conditional(parts, point),
    draw: (random) => draws(1, random).values,
    sample: (n, options) => draws(checkCount("n", n, 0), randomStream(options?.seed)),
  });
}

/**
 * The normal law in p dimensions. García-Portugués (2023), section 1.2.1, and eqs. 3.9 and 3.10 for
 * its derivatives. O(p³) to set up, and O(p²) a value or a draw. Under `rStream` its samples are
 * those of R's `mvtnorm::rmvnorm`.
 *
 * @example
 * const law = multivariateNormal({ mean: [0, 0], covariance: [[1, 0.5], [0.5, 2]] });
 * law.cdf([0, 1]);
 * law.sample(500, { seed: 1 }); // a 500 × 2 matrix
 */
export function multivariateNormal(
  parameters: MultivariateNormalParameters,
): MultivariateDistribution {
  return lawOf([readGaussian("", 1, parameters)]);
}

/**
 * A mixture of normal laws in p dimensions. The weights are scaled to sum to 1, and are equal if all
 * are left out. Under `rStream` its samples are those of R's `ks::rmvnorm.mixt`.
 *
 * @example
 * multivariateNormalMixture([
 *   { weight: 2, mean: [0, 0], covariance: [[1, 0], [0, 1]] },
 *   { weight: 1, mean: [3, 1], covariance: [[1, 0.7], [0.7, 1]] },
 * ]).modes();
 */
export function multivariateNormalMixture(
  components: readonly (MultivariateNormalParameters & { readonly weight?: number })[],
): MultivariateNormalMixture {
  const weights = readComponentWeights(components, ["mean", "covariance"]);
  const parts = components.map((one, m) => readGaussian(`components[${m}].`, weights[m], one));
  const width = parts[0].mean.length;
  parts.forEach(({ mean }, m) => requireDimension(`components[${m}].mean`, mean, width));
  const mixture = { weights, width, sizes: "labels", drawRow: rowDrawer(parts) } as const;
  function labelledSample(n: number, options: MixtureSampleOptions) {
    const { values, labels } = sampleMixture(n, options, mixture);
    return { points: { rows: n, columns: width, values }, labels };
  }
  return asResult({
    ...lawOf(parts),
    sample: (n, options) => labelledSample(n, options).points,
    labelledSample,
  });
}
