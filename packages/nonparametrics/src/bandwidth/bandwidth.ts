import type { Limits, Result } from "@gyrestat/core";
import { asResult, checkNumber, rejectArgument } from "@gyrestat/core/internal";

/**
 * `interior`: an optimum inside the range. `lower-bound`, `upper-bound`: the search ran to that end.
 * `rule`: from a formula. `fallback`: the method failed and a rule stood in. `fixed`: given by you.
 */
export type BandwidthStatus =
  "interior" | "lower-bound" | "upper-bound" | "rule" | "fallback" | "fixed";

/** A smoothing parameter, and how it was arrived at. */
export interface Bandwidth extends Result<"bandwidth"> {
  /**
   * `h`: the scale of a kernel on the line. `nu`: a von Mises concentration, large for little
   * smoothing. `lambda`: a spline's penalty.
   */
  readonly parameter: "h" | "nu" | "lambda";
  readonly method: string;
  readonly value: number;
  readonly status: BandwidthStatus;
  /** The criterion, to be minimised, at the bandwidths tried, in ascending order. */
  readonly curve?: { readonly bandwidths: Float64Array; readonly criterion: Float64Array };
}

/** A kernel narrower than this, 0.006°, would need more than 86,000 harmonics. */
export const MAX_CONCENTRATION = 1e8;

/** Beyond this, rounding in the penalty starts to shrink even the constant that is left. */
const MAX_PENALTY = 1e18;

/** The values that each smoothing parameter may take. */
export const BANDWIDTH_LIMITS: Readonly<Record<Bandwidth["parameter"], Limits>> = {
  h: { above: 0 },
  nu: { min: 0, max: MAX_CONCENTRATION },
  lambda: { above: 0, max: MAX_PENALTY },
};

/** A bandwidth that the caller supplied, as a number or as an earlier selection. */
export function givenBandwidth(
  given: number | Bandwidth,
  parameter: Bandwidth["parameter"],
): Bandwidth {
  const selected = typeof given === "object" && given !== null;
  if (selected && given.parameter !== parameter) {
    rejectArgument("bandwidth.parameter", `"${parameter}" for this smoother`, given.parameter);
  }
  const value = checkNumber(
    "bandwidth",
    selected ? given.value : given,
    BANDWIDTH_LIMITS[parameter],
  );
  if (selected) return given;
  return asResult({
    kind: "bandwidth",
    parameter,
    method: "fixed",
    value,
    status: "fixed",
    warnings: [],
  });
}

/** A bandwidth from a formula or, if `fallback` says why a method failed, standing in for it. */
export function ruleBandwidth(
  parameter: Bandwidth["parameter"],
  method: string,
  value: number,
  fallback?: string,
): Bandwidth {
  const status = fallback === undefined ? "rule" : "fallback";
  const warnings = fallback === undefined ? [] : [fallback];
  return asResult({ kind: "bandwidth", parameter, method, value, status, warnings });
}
