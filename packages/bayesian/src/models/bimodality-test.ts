import { GyrestatError, type NumericInput, type Result, sum } from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  readNumbers,
  requireSize,
} from "@gyrestat/core/internal";
import { type Draws, pooledDraws, seriesOf } from "../chains/draws.ts";
import { CHAIN_OPTIONS, type ChainOptions, runChains } from "../chains/run-chains.ts";
import { diagnoser } from "../diagnostics/diagnostics.ts";
import { type PosteriorFit, summarizeDraws, type SummaryOptions } from "../diagnostics/summary.ts";
import { type Evidence, gradeEvidence } from "./evidence.ts";
import { priorBimodalProbability, type TwoNormalPrior } from "./two-normal-prior.ts";
import { type TwoNormalOptions, twoNormalSampler } from "./two-normal-sampler.ts";

export interface BimodalityOptions
  extends TwoNormalOptions, ChainOptions, Pick<SummaryOptions, "level"> {
  /** Draws kept from each chain. Default 5,000, as Gibbs steps are cheap and strongly correlated. */
  readonly draws?: number;
}

export interface BimodalityTest extends Result<"bimodality-test">, PosteriorFit<never> {
  /** B₁₀, the posterior odds of two modes over their prior odds; or a bound on it. */
  readonly bayesFactor: number;
  /** When all draws agree, `bayesFactor` is a one-sided bound at `level`, and not 0 or infinity. */
  readonly bayesFactorIs: "estimate" | "upper bound" | "lower bound";
  /** The Monte Carlo standard error of the estimate; null for a bound. */
  readonly bayesFactorError: number | null;
  /** The side that the Bayes factor takes; null if it is a bound that leaves this open. */
  readonly favours: "unimodal" | "bimodal" | null;
  /** How strongly it takes that side. */
  readonly evidence: Evidence;
  readonly priorBimodal: number;
  /** The share of the draws that have two modes. */
  readonly posteriorBimodal: number;
  readonly prior: TwoNormalPrior;
  /** Rows used, and rows dropped for a missing value. */
  readonly n: number;
  readonly missing: number;
}

/** With fewer draws on one side, the Bayes factor is known to no better than a third. */
const FEW_DRAWS = 10;
/** A smaller prior probability is lost in the error of its quadrature. */
const LEAST_PRIOR = 1e-6;
/** The rarer order of the means distorts their summaries from about this share of the draws. */
const EXCHANGED_SHARE = 0.025;

/** A component that is expected to hold fewer rows than this is an outlier or two. */
const FEW_ROWS = 4;
/** Values lie on a grid if there are at least so many rows for each distinct one. */
const ROWS_FOR_EACH_VALUE = 3;

const odds = (p: number) => p / (1 - p);

/** The Bayes factor from the indicator of two modes. `effectiveSize` serves if it never changed. */
function weigh(draws: Draws, priorBimodal: number, effectiveSize: number, level: number) {
  const [{ chains }] = seriesOf(draws, "bimodal");
  const size = chains.length * draws.drawsPerChain;
  const count = sum(chains.map(sum));
  const posteriorBimodal = count / size;
  const rarer = Math.min(count, size - count);
  const side = count === rarer ? "two modes" : "one mode";
  if (rarer === 0) {
    // The largest probability that so many independent draws could all miss, at this level.
    const missed = -Math.expm1(Math.log1p(-level) / Math.min(size, effectiveSize));
    const bayesFactorIs = count === 0 ? ("upper bound" as const) : ("lower bound" as const);
    return {
      bayesFactor: (count === 0 ? odds(missed) : 1 / odds(missed)) / odds(priorBimodal),
      bayesFactorIs,
      bayesFactorError: null,
      posteriorBimodal,
      caveats: [
        `No draw has ${side}, so the Bayes factor is its ${bayesFactorIs}. More draws would tighten it.`,
      ],
    };
  }
  const bayesFactor = odds(posteriorBimodal) / odds(priorBimodal);
  const error = diagnoser(chains.length, draws.drawsPerChain)(chains).mean().monteCarloError;
  const rough = `The Bayes factor is rough, as just ${rarer} of the ${size} draws fell on the side of ${side}.`;
  return {
    bayesFactor,
    bayesFactorIs: "estimate" as const,
    bayesFactorError: error && (bayesFactor * error) / (posteriorBimodal * (1 - posteriorBimodal)),
    posteriorBimodal,
    caveats: rarer < FEW_DRAWS ? [rough] : [],
  };
}

/** Warns if two clear components take turns at being the first, as they do when p is near ½. */
function exchangeWarnings(draws: Draws): string[] {
  const [mu1, mu2, bimodal] = ["mu1", "mu2", "bimodal"].map((name) => pooledDraws(draws, name));
  const ascending = sum(bimodal.map((two, t) => (mu1[t] < mu2[t] ? two : 0)));
  if (Math.min(ascending, sum(bimodal) - ascending) <= EXCHANGED_SHARE * bimodal.length) return [];
  return [
    "Either component may be the smaller, so mu1 and mu2 trade places and their summaries mix the two. The Bayes factor is not affected.",
  ];
}

/** Warns of the two ways in which a sample with one mode is commonly found to have two. */
function artefactWarnings(draws: Draws, values: Float64Array): string[] {
  const n = values.length;
  const [p, sigma2] = ["p", "sigma2"].map((name) => {
    const pooled = pooledDraws(draws, name);
    return sum(pooled) / pooled.length;
  });
  const warnings: string[] = [];
  if (n * p < FEW_ROWS) {
    warnings.push(
      `The second mode rests on fewer than ${FEW_ROWS} rows. Check whether they are outliers.`,
    );
  }
  const distinct = Float64Array.from(new Set(values)).sort();
  const coarse = distinct.every((value, i) => i === 0 || (value - distinct[i - 1]) ** 2 > sigma2);
  if (coarse && n >= ROWS_FOR_EACH_VALUE * distinct.length) {
    warnings.push(
      `The sample has only ${distinct.length} distinct values, further apart than the spread of a component. The two modes may come from rounding.`,
    );
  }
  return warnings;
}

/**
 * Weighs two modes against one for a sample on the line, taken to come from a mixture of two normal
 * laws with one variance. The Bayes factor is B₁₀ = posterior odds / prior odds of two modes. Jin
 * (2020), chapter 6. A step of a chain costs O(distinct values).
 *
 * The answer depends on the prior, and on the model: a skewed or heavy-tailed sample can gain a
 * second mode that it does not have.
 *
 * @example
 * const prior = { nu: 5, s2: 400, xi1: 150, xi2: 180, m1: 10, m2: 10 };
 * const { bayesFactor, favours, evidence } = bimodalityTest(heights, { prior, seed: 7 });
 */
export function bimodalityTest(
  data: NumericInput,
  options: BimodalityOptions = {},
): BimodalityTest {
  checkOptions(options, [...CHAIN_OPTIONS, "missing", "prior", "start", "level"]);
  const { missing, prior, start, level = 0.95, draws: kept = 5000, ...run } = options;
  checkNumber("level", level, { above: 0, below: 1 });
  const sampler = twoNormalSampler(data, { missing, prior, start });
  requireSize(sampler, 1, "A test of bimodality");
  const priorBimodal = priorBimodalProbability(sampler.prior);
  if (Math.min(priorBimodal, 1 - priorBimodal) < LEAST_PRIOR) {
    throw new GyrestatError(
      "invalid-argument",
      `The prior all but rules out ${priorBimodal < 0.5 ? "two modes" : "one mode"}, so there is nothing to weigh. Lower m1, m2 or nu, or move xi1 and xi2.`,
    );
  }

  const draws = runChains(sampler, { ...run, draws: kept });
  const posterior = summarizeDraws(draws, { level });
  const { caveats, ...weighed } = weigh(draws, priorBimodal, posterior.effectiveSize ?? 1, level);
  const { bayesFactor, bayesFactorIs } = weighed;
  const open = bayesFactorIs === (bayesFactor > 1 ? "upper bound" : "lower bound");
  const favours = open ? null : bayesFactor > 1 ? "bimodal" : "unimodal";
  if (favours === "bimodal") {
    const values = readNumbers("data", data, { missing }).filter((x) => !Number.isNaN(x));
    caveats.push(...artefactWarnings(draws, values));
  }
  return asResult({
    ...weighed,
    favours,
    evidence: open ? "none" : gradeEvidence(Math.max(bayesFactor, 1 / bayesFactor)),
    priorBimodal,
    prior: sampler.prior,
    n: sampler.n,
    missing: sampler.missing,
    ...posterior,
    kind: "bimodality-test",
    draws,
    warnings: [...posterior.warnings, ...caveats, ...exchangeWarnings(draws)],
  });
}
