import {
  logSumExp,
  type Matrix,
  type MatrixInput,
  matrixRows,
  normalLogPdf,
  type RandomStream,
  randomStream,
  type Seed,
  TWO_PI,
} from "@gyrestat/core";
import {
  checkCount,
  checkNumber,
  checkOptions,
  choleskyLogDeterminant,
  lowerInverse,
  matrixOfColumns,
  readCovariance,
  rejectArgument,
} from "@gyrestat/core/internal";
import { vonMises } from "@gyrestat/distributions";

/** A law in the plane whose ridge is curved, on which to try ridges and clusters. */
export interface PlaneShape<Parameters> {
  readonly family: string;
  readonly dimension: 2;
  readonly parameters: Parameters;
  readonly pdf: (point: ArrayLike<number>) => number;
  readonly logPdf: (point: ArrayLike<number>) => number;
  /** One point to a row. */
  readonly sample: (n: number, options: { readonly seed: Seed }) => Matrix;
}

export interface OvalParameters {
  /** The mean radius before stretching. Default 2. */
  readonly mu: number;
  /** Its standard deviation. Default 0.35. */
  readonly sigma: number;
  /** Σ, whose Cholesky factor stretches the ring. Default [[1, -0.71], [-0.71, 2]]. */
  readonly shape: MatrixInput;
}

export interface CroissantParameters {
  /** The mean radius. Default 2. */
  readonly mu: number;
  /** Its standard deviation. Default 0.5. */
  readonly sigma: number;
  /** The mean direction, in radians. Default π/2. */
  readonly direction: number;
  /** The concentration round it. Default 1. */
  readonly kappa: number;
}

export interface SineParameters {
  /** The amplitude. Default 0.5. */
  readonly a: number;
  /** The frequency. Default 1.75. */
  readonly b: number;
  /** Default 2. */
  readonly sigmaX: number;
  /** Default 0.5. */
  readonly sigmaY: number;
}

function planeShape<Parameters>(
  family: string,
  parameters: Parameters,
  logDensity: (x: number, y: number) => number,
  draw: (n: number, random: RandomStream) => readonly Float64Array[],
): PlaneShape<Parameters> {
  const logPdf = (point: ArrayLike<number>) =>
    point?.length === 2
      ? logDensity(checkNumber("point[0]", point[0]), checkNumber("point[1]", point[1]))
      : rejectArgument("point", "two numbers", point);
  return {
    family,
    dimension: 2,
    parameters,
    logPdf,
    pdf: (point) => Math.exp(logPdf(point)),
    sample(n, options) {
      checkOptions(options, ["seed"]);
      return matrixOfColumns(draw(checkCount("n", n, 0), randomStream(options.seed)));
    },
  };
}

const logNormal = (x: number, mu: number, sigma: number) =>
  normalLogPdf((x - mu) / sigma) - Math.log(sigma);

const drawNormal = (n: number, mu: number, sigma: number, random: RandomStream) =>
  new Float64Array(n).map(() => mu + sigma * random.normal());

/** With a normal radius. A negative one lands on the far side, which keeps the total mass at 1. */
function logPolar(
  x: number,
  y: number,
  mu: number,
  sigma: number,
  logAngle: (theta: number) => number,
) {
  const [r, theta] = [Math.hypot(x, y), Math.atan2(y, x)];
  const near = logNormal(r, mu, sigma) + logAngle(theta);
  const far = logNormal(-r, mu, sigma) + logAngle(theta + Math.PI);
  return logSumExp([near, far]) - Math.log(r);
}

const cartesian = (r: Float64Array, theta: ArrayLike<number>) =>
  [Math.cos, Math.sin].map((part) => r.map((radius, i) => radius * part(theta[i])));

function readRadius({ mu = 2, sigma }: { mu?: number; sigma?: number }, spread: number) {
  return {
    mu: checkNumber("mu", mu, { min: 0 }),
    sigma: checkNumber("sigma", sigma ?? spread, { above: 0 }),
  };
}

/**
 * A stretched ring: a normal radius and a uniform angle, times the Cholesky factor of `shape`.
 * García-Portugués (2023), section 3.5.4. The density is infinite at the origin.
 *
 * @example
 * densityRidges(ovalDistribution().sample(1000, { seed: 1 }));
 */
export function ovalDistribution(
  parameters: Partial<OvalParameters> = {},
): PlaneShape<OvalParameters> {
  checkOptions(parameters, ["mu", "sigma", "shape"]);
  const { mu, sigma } = readRadius(parameters, 0.35);
  const { matrix, factor } = readCovariance(
    "shape",
    parameters.shape ?? [
      [1, -0.71],
      [-0.71, 2],
    ],
    2,
  );
  const [l, m] = [factor.values, lowerInverse(factor).values];
  const logConstant = -Math.log(TWO_PI) - choleskyLogDeterminant(factor) / 2;
  return planeShape(
    "oval",
    { mu, sigma, shape: matrixRows(matrix) },
    (x, y) => logPolar(m[0] * x, m[2] * x + m[3] * y, mu, sigma, () => logConstant),
    (n, random) => {
      const radii = drawNormal(n, mu, sigma, random);
      const [u, v] = cartesian(
        radii,
        radii.map(() => TWO_PI * random.uniform()),
      );
      return [u.map((x) => l[0] * x), u.map((x, i) => l[2] * x + l[3] * v[i])];
    },
  );
}

/**
 * A crescent: a normal radius and a von Mises angle. García-Portugués (2023), section 3.5.4. The
 * density is infinite at the origin.
 *
 * @example
 * croissantDistribution({ kappa: 2 }).pdf([0, 2]);
 */
export function croissantDistribution(
  parameters: Partial<CroissantParameters> = {},
): PlaneShape<CroissantParameters> {
  checkOptions(parameters, ["mu", "sigma", "direction", "kappa"]);
  const { mu, sigma } = readRadius(parameters, 0.5);
  const { direction = Math.PI / 2, kappa = 1 } = parameters;
  const angle = vonMises({ mu: checkNumber("direction", direction), kappa });
  return planeShape(
    "croissant",
    { mu, sigma, direction, kappa },
    (x, y) => logPolar(x, y, mu, sigma, angle.logPdf),
    (n, random) => {
      const angles = angle.sample(n, { seed: random });
      return cartesian(drawNormal(n, mu, sigma, random), angles);
    },
  );
}

/**
 * A wave: X is normal round 0, and Y is normal round a(1 + X) sin(bX). García-Portugués (2023),
 * section 3.5.4.
 *
 * @example
 * sineDistribution().sample(1000, { seed: 1 });
 */
export function sineDistribution(
  parameters: Partial<SineParameters> = {},
): PlaneShape<SineParameters> {
  checkOptions(parameters, ["a", "b", "sigmaX", "sigmaY"]);
  const a = checkNumber("a", parameters.a ?? 0.5);
  const b = checkNumber("b", parameters.b ?? 1.75);
  const sigmaX = checkNumber("sigmaX", parameters.sigmaX ?? 2, { above: 0 });
  const sigmaY = checkNumber("sigmaY", parameters.sigmaY ?? 0.5, { above: 0 });
  const wave = (x: number) => a * (1 + x) * Math.sin(b * x);
  return planeShape(
    "sine",
    { a, b, sigmaX, sigmaY },
    (x, y) => logNormal(x, 0, sigmaX) + logNormal(y, wave(x), sigmaY),
    (n, random) => {
      const xs = drawNormal(n, 0, sigmaX, random);
      return [xs, xs.map((x) => wave(x) + sigmaY * random.normal())];
    },
  );
}
