import { radixOrder } from "./radix-order.ts";

/** From this many values on, a radix sort is faster than comparisons. */
const RADIX_FROM = 1000;

/** The row numbers that put the values in ascending order. Ties keep their order. */
export function orderOf(values: ArrayLike<number>): Int32Array {
  if (values.length >= RADIX_FROM) return radixOrder(values);
  return new Int32Array(values.length)
    .map((_, i) => i)
    .sort((i, j) => values[i] - values[j] || i - j);
}

/** Ranks from 1, with tied values sharing their mean rank, and the size of each group of ties. */
export function midRanks(values: ArrayLike<number>): { ranks: Float64Array; ties: number[] } {
  const order = orderOf(values);
  const ranks = new Float64Array(order.length);
  const ties: number[] = [];
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && values[order[to]] === values[order[from]]) to++;
    for (let i = from; i < to; i++) ranks[order[i]] = (from + to + 1) / 2;
    if (to - from > 1) ties.push(to - from);
  }
  return { ranks, ties };
}
