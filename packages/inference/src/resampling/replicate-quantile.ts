/** Keeps a product such as 0.025 × 200, which rounds to just over 5, from counting as 6. */
const RANK_SLACK = 1e-9;

/**
 * The p-quantile of bootstrap replicates: the smallest value with at least a share p at or under it
 * (Hyndman and Fan's type 1). Quickselect, O(n); it reorders `values`, which must hold no NaN.
 */
export function replicateQuantile(values: Float64Array, p: number): number {
  if (values.length === 0) return NaN;
  const rank = Math.max(0, Math.ceil(p * values.length - RANK_SLACK) - 1);
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}
