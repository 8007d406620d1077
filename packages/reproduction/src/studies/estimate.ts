import { sum } from "@gyrestat/core";
import { readNumbers, requireSize } from "@gyrestat/core/internal";

/** A Monte Carlo mean, with what its standard error needs. */
export interface Estimate {
  readonly kind: "estimate";
  readonly value: number;
  readonly replicates: number;
  /** Of one replicate. */
  readonly standardDeviation: number;
}

/**
 * The mean of a measure over replicates, times `scale`. True counts as 1, so a scale of 1000 gives a
 * frequency per thousand.
 *
 * @example
 * estimate(outcomes, ({ modes }) => modes === 2, { scale: 1000 });
 */
export function estimate<Outcome>(
  outcomes: readonly Outcome[],
  measure: (outcome: Outcome) => number | boolean,
  { scale = 1 }: { readonly scale?: number } = {},
): Estimate {
  const values = readNumbers(
    "The measure of outcomes",
    outcomes.map((outcome) => scale * Number(measure(outcome) ?? NaN)),
  );
  const replicates = values.length;
  requireSize({ n: replicates }, 2, "A Monte Carlo estimate");
  const value = sum(values) / replicates;
  const standardDeviation = Math.sqrt(
    sum(values.map((one) => (one - value) ** 2)) / (replicates - 1),
  );
  return { kind: "estimate", value, replicates, standardDeviation };
}
