import { GyrestatError, integrate, normalPdf, sum } from "@gyrestat/core";
import { checkNumber, checkOptions } from "@gyrestat/core/internal";
import { bimodalWeight } from "@gyrestat/distributions";

/**
 * The conjugate prior of p N(μ₁, σ²) + (1 - p) N(μ₂, σ²): σ² is inverse gamma with shape ν/2 and
 * scale s²/2, μⱼ given σ² is N(ξⱼ, σ²/mⱼ), and p is uniform on (0, ½]. The first component is thus
 * the smaller, and ξ₁ ≠ ξ₂ says on which side to expect it. Jin (2020), eqs. 6.3 to 6.5 and 6.12.
 */
export interface TwoNormalPrior {
  /** How many observations the guess at σ² is worth. */
  readonly nu: number;
  /** ν times the guess at σ². */
  readonly s2: number;
  readonly xi1: number;
  readonly xi2: number;
  /** How many observations each guess at a mean is worth. */
  readonly m1: number;
  readonly m2: number;
}

/** With equal ξ, this m makes one mode and two about equally likely beforehand. */
const EVEN_ODDS_M = 0.1;
/** Tails of the integrands are cut where their logs have fallen by this much. */
const NEGLIGIBLE_LOG = 40;
const TOLERANCE = 1e-7;

function checkPrior(prior: Partial<TwoNormalPrior>): TwoNormalPrior {
  checkOptions(prior, ["nu", "s2", "xi1", "xi2", "m1", "m2"]);
  const positive = (name: keyof TwoNormalPrior) =>
    checkNumber(`prior.${name}`, prior[name], { above: 0 });
  return {
    nu: positive("nu"),
    s2: positive("s2"),
    xi1: checkNumber("prior.xi1", prior.xi1),
    xi2: checkNumber("prior.xi2", prior.xi2),
    m1: positive("m1"),
    m2: positive("m2"),
  };
}

/** Checks a prior, taking whatever it lacks from a weak one on the scale of the sample. */
export function completePrior(given: Partial<TwoNormalPrior>, x: Float64Array): TwoNormalPrior {
  checkOptions(given, ["nu", "s2", "xi1", "xi2", "m1", "m2"]);
  if (given.s2 === undefined && x.every((value) => value === x[0])) {
    throw new GyrestatError(
      "degenerate-sample",
      "The sample has no spread to scale a prior by. Give prior.s2.",
    );
  }
  const mean = sum(x) / x.length;
  const variance = sum(x.map((value) => (value - mean) ** 2)) / x.length;
  const { nu = 2, xi1 = mean, xi2 = mean, m1 = EVEN_ODDS_M, m2 = EVEN_ODDS_M } = given;
  return checkPrior({ nu, s2: given.s2 ?? (nu * variance) / 4, xi1, xi2, m1, m2 });
}

/**
 * The prior probability that the mixture has two modes, to about 1e-7. Jin (2020), algorithm 1,
 * simulates it. But given D = |μ₁ - μ₂| / 2σ the bimodal weights form an interval, and D is
 * |δχ/s + Z √(1/m₁ + 1/m₂)| / 2 with δ = ξ₁ - ξ₂, χ² chi-squared on ν degrees of freedom and Z normal.
 * That leaves a double integral.
 *
 * @example
 * priorBimodalProbability({ nu: 4, s2: 30, xi1: 0, xi2: 10, m1: 10, m2: 10 }); // 0.6319
 */
export function priorBimodalProbability(prior: TwoNormalPrior): number {
  const { nu, s2, xi1, xi2, m1, m2 } = checkPrior(prior);
  const spread = Math.sqrt(1 / m1 + 1 / m2) / 2;
  const reach = Math.sqrt(2 * NEGLIGIBLE_LOG);
  const tolerances = { absoluteTolerance: TOLERANCE, relativeTolerance: TOLERANCE };

  // The mass with a signed D above 1. Putting D = 1 + u² smooths the kink at which it starts.
  function beyondOne(centre: number): number {
    const [lower, upper] = [-reach, reach].map((z) =>
      Math.sqrt(Math.max(0, centre + z * spread - 1)),
    );
    if (upper === 0) return 0;
    const density = (u: number, d = 1 + u * u) =>
      (2 * u * (1 - 2 * bimodalWeight(d)) * normalPdf((d - centre) / spread)) / spread;
    return integrate(density, { lower, upper, breakpoints: [1, 2], ...tolerances }).value;
  }
  // From here on every draw is bimodal to rounding, and an exact 1 avoids dividing by a tiny spread.
  const certain = reach * spread + Math.sqrt(NEGLIGIBLE_LOG);
  const given = (centre: number) => (centre > certain ? 1 : beyondOne(centre) + beyondOne(-centre));
  const typical = (Math.abs(xi1 - xi2) * Math.sqrt(nu / s2)) / 2;
  if (typical === 0) return given(0);

  // t = ln(χ² / ν) has a density proportional to exp(ν (1 + t - eᵗ) / 2), with its peak at 0.
  const weight = (t: number) => Math.exp((nu * (t - Math.expm1(t))) / 2);
  const drop = (2 * NEGLIGIBLE_LOG) / nu;
  const range = {
    lower: -drop - Math.sqrt(2 * drop),
    upper: Math.log1p(drop + Math.sqrt(2 * drop)),
    breakpoints: [-NEGLIGIBLE_LOG, -6, 0, -2 * Math.log(typical)],
  };
  const total = integrate(weight, range).value;
  const integrand = (t: number) => (weight(t) / total) * given(typical * Math.exp(t / 2));
  return Math.min(1, integrate(integrand, { ...range, ...tolerances }).value);
}
