import { findRoot, integrate, linearSpace, type Result, sum } from "@gyrestat/core";
import {
  asResult,
  checkNumber,
  checkOptions,
  orderOf,
  rejectArgument,
} from "@gyrestat/core/internal";
import type { RelativeDensity } from "./curves.ts";
import type { RelativeLaw } from "./relative-law.ts";

/** An estimated relative density, or that of two known laws. */
export type RelativeCurve = RelativeDensity | RelativeLaw;

const CELLS = 2000;
/** Adaptive integrals start from this many panels, so as not to step over a peak. */
const PANELS = 32;
/** An estimate has a kink at every grade, and no use for more digits. */
const TOLERANCES = { "relative-law": 1e-10, "relative-density": 1e-6 };

function densityOf(curve: RelativeCurve): (t: number) => number {
  if (!Object.hasOwn(TOLERANCES, curve?.kind) || typeof curve.pdf !== "function") {
    rejectArgument("curve", "the result of relativeDensity or relativeLaw, not a saved one", curve);
  }
  return (t) => curve.pdf([t])[0];
}

export interface RelativeSummary extends Result<"relative-summary"> {
  /** ∫ r ln r: the divergence of the comparison law from the reference, in nats. */
  readonly kullbackLeibler: number;
  /** ∫ min(r, 1) = ∫ min(f₀, f₁): the proportion of similar responses. */
  readonly overlap: number;
  /** ∫ |f₀ - f₁|, which is 2 (1 - overlap). */
  readonly areaBetween: number;
}

/**
 * How far apart two laws are, from their relative density; Molanes López (2007), section 1.4.3. No
 * increasing transformation changes these. From an estimate, noise makes equal laws look a little
 * apart, and smoothing makes distant ones look closer.
 *
 * @example
 * relativeSummary(relativeDensity(controls, cases)).overlap;
 */
export function relativeSummary(curve: RelativeCurve): RelativeSummary {
  const r = densityOf(curve);
  const breakpoints = [...linearSpace(0, 1, PANELS + 1).slice(1, -1)];
  const absoluteTolerance = TOLERANCES[curve.kind];
  const over = (f: (t: number) => number) =>
    integrate(f, { lower: 0, upper: 1, breakpoints, absoluteTolerance }).value;
  const warnings = [...curve.warnings];
  let overlap: number;
  let kullbackLeibler = Infinity;
  if (curve.kind === "relative-density") {
    overlap = over((t) => Math.min(1, r(t)));
    kullbackLeibler = over((t) => {
      const height = r(t);
      return height > 0 ? height * Math.log(height) : 0;
    });
    if (curve.mass < 1 - absoluteTolerance) {
      warnings.push("The curve holds only a part of the comparison law, and so do its summaries.");
    }
  } else {
    // Over the comparison's own quantiles, since r may crowd its mass into a sliver of [0, 1].
    const { reference, comparison } = curve;
    const logRatio = (p: number) => {
      const x = comparison.quantile(p);
      return comparison.logPdf(x) - reference.logPdf(x);
    };
    overlap = over((t) => (r(t) < 1 ? r(t) : 0)) + over((p) => underOne(-logRatio(p)));
    if (curve.warnings.length === 0) kullbackLeibler = over((p) => finite(logRatio(p)));
  }
  return asResult({
    kind: "relative-summary",
    kullbackLeibler,
    overlap,
    areaBetween: 2 * (1 - overlap),
    warnings,
  });
}

/** A ratio, given its logarithm, where it is at most 1. */
const underOne = (log: number) => (log <= 0 ? Math.exp(log) : 0);
/** A quadrature node may round to the very end of a support. */
const finite = (value: number) => (Number.isFinite(value) ? value : 0);

export interface LevelSetRocOptions {
  /** The level of r from which a value is called a case. Default 1. */
  readonly threshold?: number;
}

export interface LevelSetRoc extends Result<"level-set-roc"> {
  /** As the level falls from the greatest r to 0. */
  readonly falsePositiveRate: Float64Array;
  readonly sensitivity: Float64Array;
  readonly area: number;
  /** The rule at the threshold. */
  readonly rule: {
    readonly threshold: number;
    readonly sensitivity: number;
    readonly specificity: number;
  };
  /** Where r reaches the threshold. Quantiles of the reference turn these into values. */
  readonly regions: readonly { readonly from: number; readonly to: number }[];
}

/**
 * The ROC curve S of the best test that a marker allows, which calls a value a case wherever r is
 * above a level; Molanes López (2007), section 1.4.3. It beats the usual curve when r is not monotone,
 * as when cases are at both extremes. From an estimate it is optimistic. It works on 2,000 cells, so
 * may miss a region narrower than 0.0005; the ends of the others are exact.
 *
 * @example
 * levelSetRoc(relativeDensity(controls, cases), { threshold: 2 }).regions;
 */
export function levelSetRoc(curve: RelativeCurve, options: LevelSetRocOptions = {}): LevelSetRoc {
  checkOptions(options, ["threshold"]);
  const r = densityOf(curve);
  const threshold = checkNumber("threshold", options.threshold ?? 1, { min: 0 });
  const t = linearSpace(0, 1, CELLS + 1);
  const cdf = curve.cdf(t);
  const masses = cdf.slice(1).map((value, j) => Math.max(0, value - cdf[j]));
  const order = orderOf(masses);
  // What lies outside the reference's support is found at no cost in false positives.
  let found = curve.kind === "relative-law" ? Math.max(0, 1 - sum(masses)) : 0;
  const sensitivity = t.map((_, j) => (found += j && masses[order[CELLS - j]]));

  const above = curve.pdf(t).map((height) => Number(height >= threshold));
  const ends = above[0] ? [0] : [];
  for (let j = 0; j < CELLS; j++) {
    if (above[j] === above[j + 1]) continue;
    const excess = (u: number) => Math.min(1, r(u) - threshold);
    ends.push(findRoot(excess, { lower: t[j], upper: t[j + 1] }).x);
  }
  if (above[CELLS]) ends.push(1);
  const regions = ends.flatMap((to, i) => (i % 2 === 1 ? [{ from: ends[i - 1], to }] : []));
  const within = (values: ArrayLike<number>) =>
    sum(Array.from(values, (value, i) => (i % 2 === 1 ? value : -value)));
  return asResult({
    kind: "level-set-roc",
    falsePositiveRate: t,
    sensitivity,
    area: (sum(sensitivity) - (sensitivity[0] + sensitivity[CELLS]) / 2) / CELLS,
    rule: {
      threshold,
      sensitivity: sensitivity[0] + (ends.length > 0 ? within(curve.cdf(ends)) : 0),
      specificity: 1 - within(ends),
    },
    regions,
    warnings: curve.warnings,
  });
}
