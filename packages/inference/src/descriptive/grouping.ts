import { type Resultant, type Sample, TWO_PI } from "@gyrestat/core";
import { meanResultant, rejectArgument } from "@gyrestat/core/internal";

/** Rounding to classes of width h shrinks moment k by sin(kh/2) / (kh/2). This undoes it. */
export function groupingFactor(width: number, order = 1): number {
  const half = (order * width) / 2;
  if (half >= Math.PI) {
    rejectArgument(
      "The number of classes",
      `above ${order}, to correct moment ${order}`,
      Math.round(TWO_PI / width),
    );
  }
  return half === 0 ? 1 : half / Math.sin(half);
}

/** The mean resultant, corrected for classes `width` radians wide. Its length stops at 1. */
export function groupedResultant(sample: Sample, width: number): Resultant {
  const { direction, length, variance } = meanResultant(sample);
  const gain = length * (groupingFactor(width) - 1);
  return { direction, length: Math.min(1, length + gain), variance: Math.max(0, variance - gain) };
}
