import type { NumericInput } from "@gyrestat/core";
import { formatNumber, readNumbers, rejectArgument } from "@gyrestat/core/internal";

/** Checks points of a curve that ends at `end`, and gives each as a share of that. */
export function readShares(end: number, at: NumericInput): Float64Array {
  const points = readNumbers("at", at);
  const stray = points.find((t) => t < 0 || t > end);
  if (stray === undefined) return points.map((t) => t / end);
  const reason = end === 1 ? "" : ", where follow-up ends";
  return rejectArgument("Each of at", `between 0 and ${formatNumber(end, 7)}${reason}`, stray);
}

/** A function of the share of the support, for any list of points within it. */
export function onSupport(
  end: number,
  f: (u: number) => number,
): (at: NumericInput) => Float64Array {
  return (at) => readShares(end, at).map((u) => f(u));
}
