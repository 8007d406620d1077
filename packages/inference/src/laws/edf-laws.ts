import { findRoot, gaussLegendre, sum, TWO_PI } from "@gyrestat/core";
import { vonMises } from "@gyrestat/distributions";
import type { WeightedChiSquare } from "./weighted-chi-square.ts";

/** Below these the tails are 1 to rounding; above, the series end within `SERIES_TERMS`. */
const KUIPER_FROM = 0.3;
const WATSON_FROM = 0.003;
const SERIES_TERMS = 30;

function series(term: (j: number) => number): number {
  let total = 0;
  for (let j = SERIES_TERMS; j >= 1; j--) total += term(j);
  return total;
}

/** The limit of P(√n V > v): 2 Σ (4j²v² - 1) exp(-2j²v²). */
export function kuiperTail(v: number): number {
  if (v < KUIPER_FROM) return 1;
  return 2 * series((j) => (4 * (j * v) ** 2 - 1) * Math.exp(-2 * (j * v) ** 2));
}

/** The limit of P(U² > u): 2 Σ (-1)ʲ⁻¹ exp(-2j²π²u). */
export function watsonTail(u: number): number {
  if (u < WATSON_FROM) return 1;
  return 2 * series((j) => (-1) ** (j - 1) * Math.exp(-2 * (j * Math.PI) ** 2 * u));
}

const HARMONICS = 30;
const QUADRATURE_NODES = 200;
/** A von Mises law has no mass to speak of beyond this many times 1/√κ from its mean. */
const REACH = 9;

/** The eigenvalues of √Λ (I - bbᵀ) √Λ, which interlace the descending entries of Λ. */
function projectedEigenvalues(lambda: Float64Array, b: Float64Array): Float64Array {
  return lambda.map((upper, k) => {
    const lower = lambda[k + 1] ?? 0;
    const secular = (x: number) => {
      if (x >= upper || x <= lower) return x >= upper ? -1 : 1;
      return lambda.reduce((total, l, j) => total - (l * b[j] ** 2) / (l - x), 1);
    };
    return findRoot(secular, { lower, upper, tolerance: Number.EPSILON * upper }).x;
  });
}

/**
 * The limit law of U² against a von Mises law with both parameters estimated. With known parameters
 * each harmonic of u = F(θ) adds two χ² terms of weight 1/(2πk)². Estimating μ takes its score out
 * of the sines, and estimating κ takes its score out of the cosines.
 */
export function fittedVonMisesWatsonLaw(kappa: number): WeightedChiSquare {
  const law = vonMises({ mu: 0, kappa });
  const upper = Math.min(Math.PI, REACH / Math.sqrt(kappa));
  const { nodes, weights } = gaussLegendre(QUADRATURE_NODES, { lower: 0, upper });
  const mass = nodes.map((delta, i) => 2 * weights[i] * law.pdf(delta));
  const expect = (f: (i: number) => number) => sum(mass.map((m, i) => m * f(i)));
  const turned = nodes.map((delta) => TWO_PI * law.cdf(delta));
  const versed = nodes.map((delta) => Math.sin(delta / 2) ** 2);
  const meanVersed = expect((i) => versed[i]);
  const lambda = Float64Array.from({ length: HARMONICS }, (_, k) => (TWO_PI * (k + 1)) ** -2);

  const without = (score: Float64Array, wave: (x: number) => number) => {
    const scale = Math.sqrt(2 / expect((i) => score[i] ** 2));
    const b = lambda.map((_, k) => scale * expect((i) => score[i] * wave((k + 1) * turned[i])));
    return projectedEigenvalues(lambda, b);
  };
  const centred = versed.map((value) => value - meanVersed);
  return {
    weights: [...without(nodes.map(Math.sin), Math.sin), ...without(centred, Math.cos)],
    degreesOfFreedom: 1,
    shift: 1 / 12 - 2 * sum(lambda),
  };
}
