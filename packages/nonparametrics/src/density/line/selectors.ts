import { checkCount, checkNumber, rejectArgument } from "@gyrestat/core/internal";
import { ruleBandwidth } from "../../bandwidth/bandwidth.ts";
import { readRange, searchBandwidth, type SearchOptions } from "../../bandwidth/search.ts";
import { type RootChoice, solveBandwidth } from "../../bandwidth/solve.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import * as criteria from "./criteria.ts";
import {
  functionalPilot,
  normalFunctional,
  scaledFunctional,
  stagedFunctional,
} from "./functionals.ts";
import {
  asymptoticRule,
  type LineBandwidth,
  type LineSelectorOptions,
  type Selection,
  type SpreadRule,
  withinMirrors,
} from "./selection.ts";

export type LineDensityCriterion =
  | "least-squares-cv"
  | "biased-cv"
  | "smoothed-cv"
  | "likelihood-cv"
  | "bootstrap"
  | "faraway-jhun"
  | "taylor";

export type LineDensitySelector =
  | "plug-in"
  | "sheather-jones"
  | "rule-of-thumb"
  | "normal-scale"
  | "silverman"
  | "scott"
  | "oversmoothed"
  | LineDensityCriterion;

/** What the density selectors take besides their name. */
export interface DensitySelectorOptions extends LineSelectorOptions, SearchOptions {
  /** For `plug-in`, `rule-of-thumb` and `normal-scale`: the derivative of f to estimate. Default 0. */
  readonly derivative?: number;
  /** For `smoothed-cv`, `bootstrap` and `faraway-jhun`: a Gaussian pilot bandwidth of your own. */
  readonly pilot?: number;
  /** For `sheather-jones`: which root to take if there are several. Default `largest`. */
  readonly root?: RootChoice;
}

interface Selector extends SpreadRule {
  /** The options, of those that only some selectors have, that this one does. */
  readonly takes: readonly (keyof DensitySelectorOptions)[];
  readonly select: (data: Selection, options: DensitySelectorOptions) => LineBandwidth;
}

const SEARCHED = ["range", "search", "tolerance"] as const;
const HIGHEST_DERIVATIVE = 4;
/** By default a search runs from the plug-in bandwidth over this... */
const ROUGHEST = 20;
/** ...to the oversmoothed bandwidth times this. */
const SMOOTHEST = 4;

/** The bandwidth of a kernel that smooths as much as a Gaussian one of bandwidth 1. */
function canonicalFactor({ roughness, secondMoment }: Kernel): number {
  return (roughness / secondMoment ** 2 / normalFunctional(0)) ** 0.2;
}

/** Minimises the AMISE of the rth derivative, R(K⁽ʳ⁾) / (n h²ʳ⁺¹) + h⁴ μ₂² R(f⁽ʳ⁺²⁾) / 4. */
function plugIn(data: Selection, stages: number, derivative = 0): LineBandwidth {
  const { kernel, sigma, sample } = data;
  const r = checkNumber("derivative", checkCount("derivative", derivative, 0), {
    max: HIGHEST_DERIVATIVE,
  });
  if (r > kernel.smoothness) {
    rejectArgument("derivative", `at most ${kernel.smoothness} for the ${kernel.name} kernel`, r);
  }
  const { value, pilots } = stagedFunctional(data, 2 * r + 4, stages);
  const variance = kernel.derivativeRoughness(r) / sample.size;
  const bias = kernel.secondMoment ** 2 * Math.abs(value);
  const best = sigma * (((2 * r + 1) * variance) / bias) ** (1 / (2 * r + 5));
  const amise = (h: number) =>
    variance / h ** (2 * r + 1) + (bias * (h / sigma) ** 4) / (4 * sigma ** (2 * r + 1));
  return asymptoticRule(data.method, withinMirrors(data, best), amise, pilots);
}

/** c σ n^(-1/5) for the Gaussian kernel, and its equivalent for another. */
function scaleRule({ kernel, sample }: Selection, constant: number, sigma: number): number {
  return constant * canonicalFactor(kernel) * sigma * sample.size ** -0.2;
}

/** Terrell's (1990) constant: no density of unit variance has a greater h_AMISE n^(1/5). */
const OVERSMOOTHING = 3 * (normalFunctional(0) / 35) ** 0.2;

const oversmoothed = (data: Selection) =>
  scaleRule(data, OVERSMOOTHING, data.sample.deviation() || data.sigma);

function constantRule(constant: number, rule: SpreadRule): Selector {
  return {
    ...rule,
    takes: [],
    select: (data) => ruleBandwidth("h", data.method, scaleRule(data, constant, data.sigma)),
  };
}

function searchRange(data: Selection, given: SearchOptions["range"], atLeast = 0) {
  return readRange("h", given, () => {
    const usual = plugIn(data, 2).value;
    return [usual / ROUGHEST, Math.max(atLeast, SMOOTHEST * Math.max(usual, oversmoothed(data)))];
  });
}

/** Sheather and Jones (1991); Molanes López (2007), eq. 1.21. */
function solveTheEquation(data: Selection, options: DensitySelectorOptions): LineBandwidth {
  const { kernel, sigma, sample } = data;
  const [fourth, sixth] = [4, 6].map((order) => stagedFunctional(data, order, 1));
  const constant = kernel.roughness / (kernel.secondMoment ** 2 * sample.size);
  // The ψ₆ that goes with h, if h is optimal and the ratio ψ₆ / ψ₄ is as estimated.
  const pilotFor = (h: number) =>
    functionalPilot(4, (sixth.value / fourth.value) * constant * (sigma / h) ** 5, sample.size);
  const solved = solveBandwidth(
    {
      method: data.method,
      update: (h) => sigma * (constant / scaledFunctional(data, 4, pilotFor(h))) ** 0.2,
      range: searchRange(data, options.range),
      root: options.root,
      fallback: { name: "the plug-in bandwidth", value: () => plugIn(data, 2).value },
    },
    options,
  );
  return { ...solved, pilots: [...fourth.pilots, ...sixth.pilots, sigma * pilotFor(solved.value)] };
}

interface CriterionRule {
  readonly criterion: (data: Selection, pilot: number) => criteria.Criterion;
  /** The default pilot bandwidth, if the criterion needs one, and any doubts about it. */
  readonly pilot?: (data: Selection) => Pick<LineBandwidth, "value" | "warnings">;
  /** The criterion falls to 0 as h grows, so its first local minimum is wanted. */
  readonly local?: boolean;
  /** One outlier draws the optimum out to about the standard deviation. */
  readonly wide?: boolean;
}

/** ∫ f̂″² at bandwidth g is ψ̂₄ at √2 g, so the pilots for ψ̂₄ serve when divided by √2. */
const curvaturePilot = (g: number) => ({ value: g / Math.SQRT2, warnings: [] });

const CRITERIA: Readonly<Record<LineDensityCriterion, CriterionRule>> = {
  "least-squares-cv": { criterion: criteria.leastSquares },
  "biased-cv": { criterion: criteria.biased, local: true },
  "likelihood-cv": { criterion: criteria.likelihood, wide: true },
  "smoothed-cv": {
    criterion: criteria.smoothed,
    // Without the pairs i = j, the MSE of ψ̂₄ is (g² ψ₆ / 2)² + 2 ψ₀ R(φ⁗) / (n² g⁹).
    pilot(data) {
      const [level, sixth] = [0, 6].map((order) => stagedFunctional(data, order, 1).value);
      const ratio = (18 * level * normalFunctional(8)) / (sixth * data.sample.size) ** 2;
      return curvaturePilot(data.sigma * ratio ** (1 / 13));
    },
  },
  bootstrap: {
    criterion: criteria.bootstrap,
    pilot: (data) => curvaturePilot(stagedFunctional(data, 4, 2).pilots[1]),
  },
  "faraway-jhun": {
    criterion: criteria.bootstrap,
    pilot(data) {
      const { value, warnings } = minimize("least-squares-cv", data, {});
      return { value: value / canonicalFactor(data.kernel), warnings };
    },
  },
  taylor: { criterion: criteria.taylor, local: true },
};

export const LINE_CRITERIA = Object.keys(CRITERIA) as LineDensityCriterion[];

/** The Gaussian criterion, as a function of the equivalent bandwidth of the selection's kernel. */
export function criterionOf(
  method: LineDensityCriterion,
  data: Selection,
  given: number | undefined,
): { criterion: criteria.Criterion; pilot?: Pick<LineBandwidth, "value" | "warnings"> } {
  const rule = CRITERIA[method];
  if (data.sample.size <= 1)
    rejectArgument("The sample size", `above 1 for ${method}`, data.sample.size);
  const pilot =
    given === undefined
      ? rule.pilot?.(data)
      : { value: checkNumber("pilot", given, { above: 0 }), warnings: [] };
  const gaussian = rule.criterion(data, pilot?.value ?? NaN);
  const factor = canonicalFactor(data.kernel);
  return { criterion: (h) => gaussian(h / factor), pilot };
}

function minimize(
  method: LineDensityCriterion,
  data: Selection,
  options: DensitySelectorOptions,
): LineBandwidth {
  const { local, wide } = CRITERIA[method];
  const { criterion, pilot } = criterionOf(method, data, options.pilot);
  const widest = SMOOTHEST * canonicalFactor(data.kernel) * data.sample.deviation();
  const range = searchRange(data, options.range, wide ? widest : 0);
  const shape = local ? { trivialAtSmoothEnd: true, firstMinimum: true, pointsPerDecade: 24 } : {};
  const found = searchBandwidth({ parameter: "h", method, criterion, range, ...shape }, options);
  if (local && found.status === "upper-bound" && options.range === undefined) {
    const warning = `The ${method} criterion has no local minimum, so the oversmoothed bandwidth stands in.`;
    return { ...found, value: oversmoothed(data), status: "fallback", warnings: [warning] };
  }
  if (wide && found.value > SMOOTHEST * scaleRule(data, OVERSMOOTHING, data.sigma)) {
    const warning = `Outliers or heavy tails have made the ${method} bandwidth far too wide for the bulk of the data. Prefer plug-in.`;
    return { ...found, warnings: [...found.warnings, warning] };
  }
  if (!pilot) return found;
  return { ...found, pilots: [pilot.value], warnings: [...pilot.warnings, ...found.warnings] };
}

function minimizing(method: LineDensityCriterion): Selector {
  return {
    takes: CRITERIA[method].pilot ? [...SEARCHED, "pilot"] : SEARCHED,
    select: (data, options) => minimize(method, data, options),
  };
}

const normalRule: Selector = {
  takes: ["derivative"],
  select: (data, { derivative }) => plugIn(data, 0, derivative),
};

export const DENSITY_SELECTORS: Readonly<Record<LineDensitySelector, Selector>> = {
  "plug-in": {
    takes: ["stages", "derivative", "bounds"],
    select: (data, { stages = 2, derivative }) => plugIn(data, stages, derivative),
  },
  "sheather-jones": { takes: ["range", "root"], select: solveTheEquation },
  "rule-of-thumb": normalRule,
  "normal-scale": { ...normalRule, spread: "standard-deviation" },
  silverman: constantRule(0.9, { quartileRange: 1.34 }),
  scott: constantRule(1.06, { quartileRange: 1.34 }),
  oversmoothed: constantRule(OVERSMOOTHING, { spread: "standard-deviation" }),
  "least-squares-cv": minimizing("least-squares-cv"),
  "biased-cv": minimizing("biased-cv"),
  "smoothed-cv": minimizing("smoothed-cv"),
  "likelihood-cv": minimizing("likelihood-cv"),
  bootstrap: minimizing("bootstrap"),
  "faraway-jhun": minimizing("faraway-jhun"),
  taylor: minimizing("taylor"),
};
