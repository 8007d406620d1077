import { findRoot, type JobOptions, logSpace } from "@gyrestat/core";
import { asResult, checkChoice, formatNumber, reportProgress } from "@gyrestat/core/internal";
import type { Bandwidth } from "./bandwidth.ts";

/** Which solution to take when an equation has several. */
export type RootChoice = "largest" | "smallest";

/** A solve-the-equation rule, h = update(h). */
export interface BandwidthEquation {
  readonly method: string;
  /** The bandwidth that the rule asks for, with pilots made from h. Not positive if it has none. */
  readonly update: (h: number) => number;
  readonly range: readonly [number, number];
  /** Default `largest`, since ties and lattices make spurious roots at small h. */
  readonly root?: RootChoice;
  /** What stands in when the range holds no root, and its name for the warning. */
  readonly fallback: { readonly name: string; readonly value: () => number };
  /** Default 8. */
  readonly pointsPerDecade?: number;
}

/** A bandwidth that solves an equation. Its `curve` is |ln(h / update(h))|. */
export interface SolvedBandwidth extends Bandwidth {
  /** Every root found, in ascending order. */
  readonly roots: readonly number[];
}

/** In the logarithm of the bandwidth. */
const ROOT_TOLERANCE = 1e-10;
/** A change of sign that leaves more than this is a jump or a pole, and no root. */
const GREATEST_RESIDUAL = 1e-3;

/**
 * Solves h = update(h): scans a logarithmic grid for changes of sign, and refines each. Several
 * roots give a warning that says which was taken; none gives the status `fallback`.
 */
export function solveBandwidth(
  equation: BandwidthEquation,
  options: JobOptions = {},
): SolvedBandwidth {
  const { method, update, range, fallback, pointsPerDecade = 8 } = equation;
  const choice = checkChoice("root", equation.root ?? "largest", ["largest", "smallest"]);
  const gap = (h: number) => Math.log(h / update(h));
  const steps = Math.max(4, Math.ceil(pointsPerDecade * Math.log10(range[1] / range[0])));
  const bandwidths = logSpace(range[0], range[1], steps + 1);
  const gaps = bandwidths.map((h, i) => (reportProgress(options, i, steps + 1), gap(h)));

  const roots: number[] = [];
  bandwidths.forEach((h, i) => {
    if (gaps[i] === 0) roots.push(h);
    if (!(gaps[i] * gaps[i + 1] < 0)) return;
    const upper = Math.log(bandwidths[i + 1] / h);
    const at = (u: number) => (u === upper ? bandwidths[i + 1] : h * Math.exp(u));
    const found = findRoot((u) => gap(at(u)), { lower: 0, upper, tolerance: ROOT_TOLERANCE });
    if (Math.abs(found.value) <= GREATEST_RESIDUAL) roots.push(at(found.x));
  });

  const root = roots.at(choice === "largest" ? -1 : 0);
  const subject = `The ${method} equation has`;
  const warnings = [];
  if (root === undefined) {
    const [from, to] = range.map((end) => formatNumber(end));
    warnings.push(`${subject} no root from h = ${from} to ${to}, so ${fallback.name} stands in.`);
  } else if (roots.length > 1) {
    const all = roots.map((h) => formatNumber(h)).join(", ");
    warnings.push(`${subject} roots at h = ${all}. The ${choice} was taken.`);
  }
  return asResult({
    kind: "bandwidth",
    parameter: "h",
    method,
    value: root ?? fallback.value(),
    status: root === undefined ? "fallback" : "interior",
    roots,
    curve: { bandwidths, criterion: gaps.map(Math.abs) },
    warnings,
  });
}
