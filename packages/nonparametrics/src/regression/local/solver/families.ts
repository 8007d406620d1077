import type { Limits } from "@gyrestat/core";

/** What one response says about a linear predictor η, with ℓ its log-likelihood. */
export interface Contribution {
  /** Twice the log-likelihood lost against a perfect fit. */
  deviance: number;
  /** dℓ/dη. */
  score: number;
  /** -d²ℓ/dη², or its expectation. Not negative. */
  information: number;
}

/** A likelihood or quasi-likelihood with its link. */
export interface Family {
  readonly name: string;
  /** The values that a response may take. */
  readonly responses: Limits;
  readonly link: (mean: number) => number;
  readonly mean: (eta: number) => number;
  /** Fills in `into`, and returns it. */
  readonly evaluate: (y: number, eta: number, into: Contribution) => Contribution;
}

export const newContribution = (): Contribution => ({
  deviance: NaN,
  score: NaN,
  information: NaN,
});

const timesLog = (y: number) => (y === 0 || y === 1 ? 0 : y * Math.log(y));

/** Least squares. */
export const NORMAL: Family = {
  name: "normal",
  responses: {},
  link: (mean) => mean,
  mean: (eta) => eta,
  evaluate(y, eta, into) {
    into.score = y - eta;
    into.deviance = into.score * into.score;
    into.information = 1;
    return into;
  },
};

export type LikelihoodFamilyName = "logistic" | "poisson";

export const FAMILIES: Readonly<Record<LikelihoodFamilyName, Family>> = {
  logistic: {
    name: "logistic",
    responses: { min: 0, max: 1 },
    link: (mean) => Math.log(mean / (1 - mean)),
    mean: (eta) => 1 / (1 + Math.exp(-eta)),
    evaluate(y, eta, into) {
      // In terms of the less likely outcome, whose small probability keeps its digits.
      const size = Math.abs(eta);
      const odds = Math.exp(-size);
      const chance = odds / (1 + odds);
      const seen = eta > 0 ? 1 - y : y;
      into.deviance = 2 * (seen * size + Math.log1p(odds) + timesLog(y) + timesLog(1 - y));
      into.score = eta > 0 ? chance - seen : seen - chance;
      into.information = chance * (1 - chance);
      return into;
    },
  },
  poisson: {
    name: "poisson",
    responses: { min: 0 },
    link: Math.log,
    mean: Math.exp,
    evaluate(y, eta, into) {
      const mean = Math.exp(eta);
      const excess = y > 0 ? eta - Math.log(y) : 0;
      into.deviance = 2 * (y > 0 ? y * (Math.expm1(excess) - excess) : mean);
      into.score = y - mean;
      into.information = mean;
      return into;
    },
  },
};
