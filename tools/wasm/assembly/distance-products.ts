/**
 * Σ |xᵢ - xⱼ| |yᵢ - yⱼ| over the pairs j < i. The p columns of x start at address 0 and the q of y
 * follow, each `stride` bytes long, which leaves room for four more rows. Two scratch columns come last.
 */
export function distanceProducts(rows: i32, stride: usize, p: i32, q: i32): f64 {
  const left = stride * (p + q);
  const right = left + stride;
  let total: f64 = 0;
  for (let i: usize = 8; i < <usize>rows * 8; i += 8) {
    for (let k = 0; k < p + q; k++)
      addSquares(stride * k, i, k < p ? left : right, k == 0 || k == p);
    let sum = f64x2.splat(0);
    // An odd row takes in its distance from itself, which is 0.
    for (let j: usize = 0; j < i; j += 16) {
      sum = f64x2.add(sum, f64x2.sqrt(f64x2.mul(v128.load(left + j), v128.load(right + j))));
    }
    total += f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
  }
  return total;
}

/** Adds the squared gaps between the entry at offset i of a column and those before it. */
function addSquares(column: usize, i: usize, into: usize, afresh: bool): void {
  const x = v128.load64_splat(column + i);
  const keep = i64x2.splat(afresh ? 0 : -1);
  for (let j: usize = 0; j < i; j += 32) {
    const u = f64x2.sub(v128.load(column + j), x);
    const v = f64x2.sub(v128.load(column + j, 16), x);
    v128.store(into + j, f64x2.add(v128.and(v128.load(into + j), keep), f64x2.mul(u, u)));
    v128.store(into + j, f64x2.add(v128.and(v128.load(into + j, 16), keep), f64x2.mul(v, v)), 16);
  }
}
