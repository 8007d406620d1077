const DIGIT_BITS = 11;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** The row numbers that put values in ascending order, ties in theirs, by a radix sort. O(n). */
export function radixOrder(values: ArrayLike<number>): Int32Array {
  const n = values.length;
  const bits = new DataView(new ArrayBuffer(8));
  const [low, high] = [new Int32Array(n), new Int32Array(n)];
  let [order, keys, nextOrder, nextKeys] = [0, 1, 2, 3].map(() => new Int32Array(n));
  for (let i = 0; i < n; i++) {
    // Adding 0 turns -0 into 0. Flipping every bit of a negative double, and the sign of any other,
    // makes the order of the bits that of the numbers.
    bits.setFloat64(0, values[i] + 0);
    const sign = bits.getInt32(0) >> 31;
    high[i] = bits.getInt32(0) ^ (sign | (1 << 31));
    low[i] = bits.getInt32(4) ^ sign;
    order[i] = i;
  }
  for (const word of [low, high]) {
    for (let i = 0; i < n; i++) keys[i] = word[order[i]];
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      distribute(shift, keys, order, nextKeys, nextOrder);
      [order, keys, nextOrder, nextKeys] = [nextOrder, nextKeys, order, keys];
    }
  }
  return order;
}

/** A stable counting sort of keys, with their rows, by one digit. */
function distribute(
  shift: number,
  keys: Int32Array,
  rows: Int32Array,
  sortedKeys: Int32Array,
  sortedRows: Int32Array,
): void {
  const starts = new Int32Array(DIGIT_MASK + 2);
  for (let i = 0; i < keys.length; i++) starts[((keys[i] >>> shift) & DIGIT_MASK) + 1]++;
  for (let digit = 0; digit < DIGIT_MASK; digit++) starts[digit + 1] += starts[digit];
  for (let i = 0; i < keys.length; i++) {
    const place = starts[(keys[i] >>> shift) & DIGIT_MASK]++;
    sortedKeys[place] = keys[i];
    sortedRows[place] = rows[i];
  }
}
