/** A range longer than this is narrowed first by selecting within a small part of it. */
const SAMPLED_ABOVE = 600;

/**
 * Rearranges `values[left..right]` so that entry k is the one that sorting would put there, with none
 * greater before it and none less after it. Floyd and Rivest (1975); about 1.5 n comparisons.
 */
export function selectInPlace(
  values: Float64Array,
  k: number,
  left = 0,
  right: number = values.length - 1,
): number {
  while (left < right) {
    const size = right - left + 1;
    if (size > SAMPLED_ABOVE) {
      // A part round k, placed so that its own kth value falls just on the short side of the target.
      const part = size ** (2 / 3) / 2;
      const share = (k - left) / size;
      const margin = (Math.sign(share - 0.5) * Math.sqrt(Math.log(size) * part)) / 2;
      const from = Math.max(left, Math.min(k, Math.floor(k - share * part + margin)));
      const to = Math.min(right, Math.max(k, Math.floor(k + (1 - share) * part + margin)));
      // Drawn evenly from the whole range, since the rows may come in any order.
      for (let i = from; i <= to; i++) {
        const j = left + Math.floor(((i - from) * size) / (to - from + 1));
        [values[i], values[j]] = [values[j], values[i]];
      }
      selectInPlace(values, k, from, to);
    }
    const pivot = values[k];
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < k) left = i;
    if (k < i) right = j;
  }
  return values[k];
}

/** The quartiles by Hyndman and Fan's (1996) type 7, in O(n) and without changing the values. */
export function quartilesOf(values: Float64Array): [lower: number, upper: number] {
  const work = values.slice();
  let settled = 0;
  const quantile = (p: number) => {
    const position = p * (work.length - 1);
    const below = Math.floor(position);
    const value = selectInPlace(work, below, settled);
    settled = below;
    if (position === below) return value;
    let next = Infinity;
    for (let i = below + 1; i < work.length; i++) if (work[i] < next) next = work[i];
    return value + (position - below) * (next - value);
  };
  return [quantile(0.25), quantile(0.75)];
}
