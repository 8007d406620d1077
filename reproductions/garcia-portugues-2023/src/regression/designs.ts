import { type RandomStream, rStream } from "@gyrestat/core";
import { binomial, exponential, marronWand, normal } from "@gyrestat/distributions";

/** A sample with the regression function behind it. */
export interface RegressionExample {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly truth: (x: number) => number;
}

type Draw = (n: number, seed: RandomStream) => Float64Array;

const normals =
  (sigma: number): Draw =>
  (n, seed) =>
    normal({ mu: 0, sigma }).sample(n, { seed });
const halfNormals: Draw = (n, seed) => normals(1)(n, seed).map(Math.abs);
const centredExponentials: Draw = (n, seed) =>
  exponential({ rate: 1 })
    .sample(n, { seed })
    .map((error) => error - 1);
const marronWands =
  (density: number, scale = 1): Draw =>
  (n, seed) =>
    marronWand(density)
      .sample(n, { seed })
      .map((x) => scale * x);

/** The errors are drawn before the predictor, as in the book. */
const model =
  (usual: number, predictor: Draw, errors: Draw, truth: (x: number) => number) =>
  (random: RandomStream, n = usual): RegressionExample => {
    const noise = errors(n, random);
    const x = predictor(n, random);
    return { x, y: x.map((at, i) => truth(at) + noise[i]), truth };
  };

const bump = normal({ mu: 1.5, sigma: 0.25 });

/** The regression models of chapters 4 and 5, by where they appear. */
export const REGRESSION_MODELS: Readonly<
  Record<string, (random: RandomStream, n?: number) => RegressionExample>
> = {
  "figure-4.1": model(100, normals(2), normals(2), (x) => x * x * Math.cos(x)),
  "section-4.1.2": model(100, normals(1.5), normals(2), (x) => x ** 3 * Math.sin(x)),
  "figure-4.3": model(250, halfNormals, normals(1), (x) => 5 * bump.pdf(x) - x),
  "section-4.3.1": model(250, halfNormals, normals(1), (x) => x * Math.sin(2 * Math.PI * x)),
  "section-4.3.2": model(200, normals(1.5), normals(2), (x) => x * x + Math.sin(x)),
  "exercise-4.16": model(50, normals(1), normals(Math.SQRT2), (x) => 1 + x),
  "exercise-4.18": model(100, marronWands(2), centredExponentials, (x) => x * Math.cos(x)),
  "exercise-4.19": model(100, marronWands(7, 2), normals(1), (x) => x * Math.cos(x)),
  "exercise-5.8": model(100, normals(1.5), normals(0.75), (x) => 0.25 * x * x - 0.75 * x + 3),
};

/** The binary responses of section 5.4. */
export function binaryExample(random: RandomStream): RegressionExample {
  const truth = (x: number) => 1 / (1 + Math.exp(3 * Math.sin(x) - 1));
  const x = new Float64Array(200).map(() => 6 * random.uniform() - 3).sort();
  const y = x.map((at) => binomial({ trials: 1, p: truth(at) }).sample(1, { seed: random })[0]);
  return { x, y, truth };
}

/** The resamples of R's `boot`, which draws the first row of every resample before any second. */
export function resamplesOfBoot(
  seed: number,
  n: number,
  replicates: number,
): (random: RandomStream, replicate: number) => Int32Array {
  const random = rStream(seed);
  const rows = new Int32Array(n * replicates).map(() => random.integer(n));
  return (_, replicate) => new Int32Array(n).map((_, i) => rows[i * replicates + replicate]);
}
