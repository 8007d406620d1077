import { linearSpace, normalPdf, type RandomStream } from "@gyrestat/core";
import { floorIndex } from "@gyrestat/core/internal";
import type { RelativeModel } from "../complete/models.ts";

/** Independent laws for a subject's lifetime, censoring time and entry. */
export interface Design {
  readonly lifetime: (random: RandomStream) => number;
  readonly censoring: (random: RandomStream) => number;
  readonly entry: (random: RandomStream) => number;
}

/** The subjects that were seen. */
export interface Observed {
  readonly entry: Float64Array;
  readonly exit: Float64Array;
  readonly event: Float64Array;
}

/** The shares of a population that are censored, and that are never seen. */
export interface Losses {
  readonly censored: number;
  readonly truncated: number;
  /** The share whose entry is moved to time 0, which leaves fewer truncated. Default 0. */
  readonly fromStart?: number;
}

const exponential = (rate: number) => (random: RandomStream) => -Math.log(random.uniform()) / rate;

/** One subject, who is seen only if the entry is no later than the exit. */
export function drawSubject(
  design: Design,
  random: RandomStream,
): { entry: number; exit: number; event: boolean } {
  const [lifetime, censoring] = [design.lifetime(random), design.censoring(random)];
  return {
    entry: design.entry(random),
    exit: Math.min(lifetime, censoring),
    event: lifetime <= censoring,
  };
}

/** The first n subjects that are seen. */
export function drawObserved(design: Design, n: number, random: RandomStream): Observed {
  const [entry, exit, event] = [0, 1, 2].map(() => new Float64Array(n));
  for (let i = 0; i < n;) {
    const subject = drawSubject(design, random);
    if (subject.entry > subject.exit) continue;
    entry[i] = subject.entry;
    exit[i] = subject.exit;
    event[i++] = Number(subject.event);
  }
  return { entry, exit, event };
}

/** Section 1.1.2: exponential lifetimes of mean 3, logistic entries, and censoring by time 5. */
export const SMALL_RISK_DESIGN: Design = {
  lifetime: exponential(1 / 3),
  censoring: (random) => 5 * (1 - Math.cbrt(random.uniform())),
  entry: (random) => -Math.log(1 / random.uniform() - 1),
};

/** Its true distribution function. */
export const smallRiskCdf = (time: number): number => -Math.expm1(-time / 3);

/** A design with the density of its lifetime. */
export interface Scenario extends Design {
  readonly pdf: (time: number) => number;
}

const normalScenario = (mean: number, sd: number, censoring: number, entry: number): Scenario => ({
  lifetime: (random) => mean + sd * random.normal(),
  censoring: exponential(censoring),
  entry: exponential(entry),
  pdf: (time) => normalPdf((time - mean) / sd) / sd,
});

/** The two scenarios of section 1.3.3. */
export const SCENARIOS: Readonly<Record<"i" | "ii", Scenario>> = {
  i: normalScenario(2, 0.5, 1, 2),
  ii: normalScenario(3, 2.5, 3 / 7, 30 / 7),
};

/**
 * Section 3.1.3, where 1 - L = (1 - F)^μ and 1 - G = (1 - F)^(ν(1 + μ)). On the scale of the
 * cumulative hazard all three times are exponential.
 */
export function proportionalDesign({ censored, truncated, fromStart = 0 }: Losses): Design {
  const mu = censored / (1 - censored);
  const late = exponential((1 / truncated - 1) * (1 + mu));
  return {
    lifetime: exponential(1),
    censoring: exponential(mu),
    entry: (random) => (fromStart > 0 && random.uniform() < fromStart ? 0 : late(random)),
  };
}

/** Interpolating between these moves a model's distribution function by under 1e-5. */
const QUANTILE_NODES = linearSpace(0, 1, 2001);

function tabulatedQuantile({ cdf }: RelativeModel): (p: number) => number {
  const levels = QUANTILE_NODES.map((t) => cdf(t));
  return (p) => {
    const k = Math.min(levels.length - 2, floorIndex(levels, p));
    return (k + ((p - levels[k]) / (levels[k + 1] - levels[k]) || 0)) * QUANTILE_NODES[1];
  };
}

/**
 * Draws a reference and a comparison sample of n each, whose relative distribution is the model. Times
 * are probabilities of the reference law: the thesis's Weibull scale changes no rank.
 */
export function censoredPairs(
  model: RelativeModel,
  n: number,
  losses: Losses,
): (random: RandomStream) => [reference: Observed, comparison: Observed] {
  const [design, quantile] = [proportionalDesign(losses), tabulatedQuantile(model)];
  const draw = (random: RandomStream, place: (p: number) => number) => {
    const { entry, exit, event } = drawObserved(design, n, random);
    const time = (hazard: number) => place(-Math.expm1(-hazard));
    return { entry: entry.map(time), exit: exit.map(time), event };
  };
  return (random) => [draw(random, (p) => p), draw(random, quantile)];
}
