import { GyrestatError } from "@gyrestat/core";
import type { Kernel } from "../kernel/kernel.ts";
import { lawMoments, type LifetimeLaw, quantileIndex } from "./risk-table.ts";

/** The interquartile range of the standard normal law. */
const NORMAL_RANGE = 1.3489795003921634;

/** The time by which a law has gained this share of its own mass. */
export function shareQuantile(law: LifetimeLaw, share: number): number {
  return law.times[quantileIndex(law, share * law.mass)];
}

/** Throws if a law has one jump only. */
export function requireSpread(name: string, law: LifetimeLaw): void {
  if (law.jumps.filter((jump) => jump > 0).length > 1) return;
  throw new GyrestatError(
    "degenerate-sample",
    `All the mass of ${name} is at one time, so no bandwidth can be chosen. Give one.`,
  );
}

/** The spread of the events that were seen: their deviation, or less if their quartiles say so. */
export function robustSpread(name: string, law: LifetimeLaw): number {
  requireSpread(name, law);
  const { standardDeviation } = lawMoments(law);
  const range = shareQuantile(law, 0.75) - shareQuantile(law, 0.25);
  return range > 0 ? Math.min(standardDeviation, range / NORMAL_RANGE) : standardDeviation;
}

/** The best bandwidth for a normal distribution function of this spread, from so many events. */
export function normalCdfBandwidth(kernel: Kernel, spread: number, events: number): number {
  const constant = (4 * Math.sqrt(Math.PI) * kernel.cdfConstant()) / kernel.secondMoment ** 2;
  return spread * Math.cbrt(constant / events);
}
