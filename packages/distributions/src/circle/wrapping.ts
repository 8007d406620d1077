import { logSumExp, sum, TWO_PI } from "@gyrestat/core";

type Linear = Readonly<Record<"logPdf" | "cdf", (x: number) => number>>;

/** The density and an antiderivative of a wrapped law. */
export type WrappedParts = Readonly<Record<"logPdf" | "cumulative", (delta: number) => number>>;

/** Sums a law on the line over the images δ + 2πk of an angle, for k from `first` to `last`. */
export function sumOverImages(law: Linear, first: number, last: number): WrappedParts {
  const terms = new Float64Array(last - first + 1);
  const atImages = (delta: number, f: (x: number) => number) => {
    for (let i = 0; i < terms.length; i++) terms[i] = f(delta + TWO_PI * (first + i));
    return terms;
  };
  // Taking each term from its value at δ = 0 keeps a long sum small, and so precise.
  let origins: Float64Array | undefined;
  return {
    logPdf: (delta) => logSumExp(atImages(delta, law.logPdf)),
    cumulative(delta) {
      const from = (origins ??= atImages(0, law.cdf).slice());
      return sum(atImages(delta, law.cdf).map((value, i) => value - from[i]));
    },
  };
}

/** Normal tails beyond this many scales are under 1e-17. */
const REACH = 9;

/** The parts of a wrapped law, from its scale and a standard law with normal tails. */
export function wrapLinear(scale: number, standard: Linear): WrappedParts {
  const turns = Math.ceil((REACH * scale) / TWO_PI + 0.5);
  const logScale = Math.log(scale);
  const law = {
    logPdf: (x: number) => standard.logPdf(x / scale) - logScale,
    cdf: (x: number) => standard.cdf(x / scale),
  };
  return sumOverImages(law, -turns, turns);
}
