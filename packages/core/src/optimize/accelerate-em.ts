import type { EmStep } from "./expectation-maximization.ts";

/** The longest leap starts at plain EM's. It grows by this factor while leaps gain, and else shrinks. */
const GROWTH = 4;

/**
 * Turns an EM sweep into a step of Varadhan and Roland's (2008) squared extrapolation, for the same
 * driver. A step takes three sweeps, often does the work of dozens, and never loses likelihood. The
 * sweep must give NaN for parameters outside their range. Make one for each run.
 */
export function accelerateEm(
  sweep: (parameters: Float64Array) => EmStep,
): (parameters: Float64Array) => EmStep {
  let longest = 1;
  return (start) => {
    const first = sweep(start);
    if (!first.next.every(Number.isFinite)) return first;
    const second = sweep(first.next);
    if (!second.next.every(Number.isFinite)) return first;
    const velocity = first.next.map((value, k) => value - start[k]);
    const bend = second.next.map((value, k) => value - first.next[k] - velocity[k]);
    const length = Math.min(
      longest,
      Math.max(1, Math.hypot(...velocity) / Math.hypot(...bend) || 1),
    );
    const leap = sweep(
      start.map((value, k) => value + length * (2 * velocity[k] + length * bend[k])),
    );
    const gained = leap.logLikelihood >= second.logLikelihood && leap.next.every(Number.isFinite);
    if (!gained) longest = Math.max(1, length / GROWTH);
    else if (length === longest) longest *= GROWTH;
    return { logLikelihood: first.logLikelihood, next: gained ? leap.next : second.next };
  };
}
