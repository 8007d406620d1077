/**
 * A plan for Fourier sums at scattered angles. Each angle is a grid node plus a small offset δ, and
 * exp(ikδ) is replaced by `terms` terms of its Taylor series, each of which costs one FFT.
 */
export interface TaylorGrid {
  readonly size: number;
  readonly terms: number;
}

/** The first omitted Taylor term, relative to the sum of the absolute weights. */
const TRUNCATION = 1e-16;
/** The time of one FFT butterfly and of one Taylor step, in steps of the direct recurrence. */
const FFT_COST = 2;
const TAYLOR_COST = 1.5;
/** A finer grid needs fewer terms, but beyond this its table outgrows the cache. */
const LARGEST_BY_CHOICE = 8192;

/** The cheapest grid for `count` angles and harmonics up to `order`, if it beats direct sums. */
export function chooseTaylorGrid(count: number, order: number): TaylorGrid | undefined {
  let best: TaylorGrid | undefined;
  let lowestCost = count * order;
  const coarsest = 2 ** Math.ceil(Math.log2(4 * (order + 1)));
  for (let size = coarsest; size <= Math.max(coarsest, LARGEST_BY_CHOICE); size *= 2) {
    const largestPhase = (Math.PI * order) / size;
    let terms = 1;
    for (let term = largestPhase; term > TRUNCATION; term *= largestPhase / terms) terms++;
    const cost = terms * (TAYLOR_COST * count + FFT_COST * size * Math.log2(size));
    if (cost < lowestCost) [best, lowestCost] = [{ size, terms }, cost];
  }
  return best;
}
