import { betaLogCdf } from "@gyrestat/core/internal";
import type { LinearDistribution } from "./distribution.ts";

type Tails = Pick<LinearDistribution, "cdf" | "survival" | "logCdf" | "logSurvival">;

/** The tails of a law that a rising function takes to the logit of a beta variate. */
export function betaTails(a: number, b: number, logit: (x: number) => number): Tails {
  const logCdf = (x: number) => betaLogCdf(logit(x), a, b);
  const logSurvival = (x: number) => betaLogCdf(-logit(x), b, a);
  return {
    logCdf,
    logSurvival,
    cdf: (x) => Math.exp(logCdf(x)),
    survival: (x) => Math.exp(logSurvival(x)),
  };
}
