import { findRoot, type RandomStream, randomStream, type Seed } from "@gyrestat/core";
import { betaCdf, drawBeta, logGamma } from "@gyrestat/core/internal";
import { weibull } from "@gyrestat/distributions";

/** A law on [0, 1] that plays the relative distribution in a simulation. */
export interface RelativeModel {
  readonly pdf: (t: number) => number;
  /** Of the density. Those of models (a) and (b) are piecewise cubic, so 0 from order 4. */
  readonly derivative: (order: number) => (t: number) => number;
  readonly cdf: (t: number) => number;
  readonly quantile: (p: number) => number;
  readonly draw: (random: RandomStream) => number;
  readonly sample: (n: number, options: { readonly seed: Seed }) => Float64Array;
}

type Component = Pick<RelativeModel, "derivative" | "cdf" | "draw">;

/** For whole shapes, a beta density's slope is a difference of two others. */
function betaDerivative(a: number, b: number, order: number): (t: number) => number {
  if (a < 1 || b < 1) return () => 0;
  if (order === 0) {
    const height = Math.exp(logGamma(a + b) - logGamma(a) - logGamma(b));
    return (t) => (t < 0 || t > 1 ? 0 : height * t ** (a - 1) * (1 - t) ** (b - 1));
  }
  const [left, right] = [betaDerivative(a - 1, b, order - 1), betaDerivative(a, b - 1, order - 1)];
  return (t) => (a + b - 1) * (left(t) - right(t));
}

const beta = (a: number, b: number): Component => ({
  derivative: (order) => betaDerivative(a, b, order),
  cdf: (t) => betaCdf(t, a, b),
  draw: (random) => drawBeta(random, a, b),
});

const FOURTH_DIFFERENCE = [1, -4, 6, -4];
const FACTORIALS = [1, 1, 2, 6, 24];

/** The mean of four uniform variables on an interval, whose distribution function is a spline. */
function meanOfFour(from: number, to: number): Component {
  const scale = 4 / (to - from);
  const spline = (power: number, t: number) =>
    FOURTH_DIFFERENCE.reduce((total, sign, knot) => {
      const past = scale * (t - from) - knot;
      return past > 0 ? total + (sign * past ** power) / FACTORIALS[power] : total;
    }, 0);
  return {
    derivative: (order) => (t) =>
      order > 3 || t >= to ? 0 : scale ** (order + 1) * spline(3 - order, t),
    cdf: (t) => (t >= to ? 1 : spline(4, t)),
    draw: (random) =>
      from + (random.uniform() + random.uniform() + random.uniform() + random.uniform()) / scale,
  };
}

function mixture(first: Component, share = 1, second = first): RelativeModel {
  const blend = (f: (t: number) => number, g: (t: number) => number) =>
    share === 1 ? f : (t: number) => share * f(t) + (1 - share) * g(t);
  const derivative = (order: number) => blend(first.derivative(order), second.derivative(order));
  const cdf = blend(first.cdf, second.cdf);
  const draw = (random: RandomStream) => (random.uniform() < share ? first : second).draw(random);
  return {
    pdf: derivative(0),
    derivative,
    cdf,
    quantile: (p) => findRoot((t) => cdf(t) - p, { lower: 0, upper: 1 }).x,
    draw,
    sample(n, { seed }) {
      const random = randomStream(seed);
      return new Float64Array(n).map(() => draw(random));
    },
  };
}

export type ModelName = "a" | "b" | "c" | "d" | "e" | "f" | "g";

/** The seven relative distributions of section 2.3.3. */
export const MODELS: Readonly<Record<ModelName, RelativeModel>> = {
  a: mixture(meanOfFour(0, 1)),
  b: mixture(meanOfFour(0, 0.5), 1 / 2, meanOfFour(0.5, 1)),
  c: mixture(beta(4, 5)),
  d: mixture(beta(15, 4), 1 / 2, beta(5, 11)),
  e: mixture(beta(14, 17)),
  f: mixture(beta(14, 37), 4 / 5, beta(14, 20)),
  g: mixture(beta(34, 15), 1 / 3, beta(15, 30)),
};

export const MODEL_NAMES: readonly ModelName[] = ["a", "b", "c", "d", "e", "f", "g"];

const { quantile: weibullQuantile } = weibull({ shape: 3, scale: 2 });

/** A Weibull reference sample, and a comparison sample whose relative distribution is the model. */
export function drawCompleteSamples(
  model: RelativeModel,
  [n0, n1]: readonly [reference: number, comparison: number],
  random: RandomStream,
): [reference: Float64Array, comparison: Float64Array] {
  return [
    new Float64Array(n0).map(() => weibullQuantile(random.uniform())),
    model.sample(n1, { seed: random }).map(weibullQuantile),
  ];
}
