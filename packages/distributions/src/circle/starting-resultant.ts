import { GyrestatError, type Sample } from "@gyrestat/core";
import { meanResultant } from "@gyrestat/core/internal";

/** The mean resultant, as the start of a fit that has no finite answer for a constant sample. */
export function startingResultant(
  sample: Sample,
  family: string,
): { mu: number; length: number; variance: number } {
  const { direction, length, variance } = meanResultant(sample);
  if (variance === 0) {
    throw new GyrestatError(
      "degenerate-sample",
      `All ${sample.n} angles are equal, so their concentration is unbounded. A ${family} fit needs some spread.`,
    );
  }
  return { mu: direction ?? 0, length, variance };
}
