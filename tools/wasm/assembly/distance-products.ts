/**
 * Σ |xᵢ - xⱼ| |yᵢ - yⱼ| over the pairs j < i. The p columns of x start at address 0 and the q of y
 * follow, each `stride` bytes long, which leaves room for eight more rows. A scratch column comes last.
 */
export function distanceProducts(rows: i32, stride: usize, p: i32, q: i32): f64 {
  const middle = stride * p;
  const products = middle + stride * q;
  let total: f64 = 0;
  for (let i: usize = 8; i < <usize>rows * 8; i += 8) {
    squareDistances(0, middle, stride, i, products, false);
    squareDistances(middle, products, stride, i, products, true);
    let sum = f64x2.splat(0);
    // An odd row takes in its distance from itself, which is 0.
    for (let j: usize = 0; j < i; j += 16)
      sum = f64x2.add(sum, f64x2.sqrt(v128.load(products + j)));
    total += f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
  }
  return total;
}

/**
 * Writes the squared distances from the row at offset i to those before it, or multiplies by them.
 * Eight rows at a time stay in registers while the columns between `from` and `to` go by.
 */
function squareDistances(
  from: usize,
  to: usize,
  stride: usize,
  i: usize,
  into: usize,
  multiply: bool,
): void {
  for (let j: usize = 0; j < i; j += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let column = from; column < to; column += stride) {
      const x = v128.load64_splat(column + i);
      a = addSquare(a, v128.load(column + j), x);
      b = addSquare(b, v128.load(column + j, 16), x);
      c = addSquare(c, v128.load(column + j, 32), x);
      d = addSquare(d, v128.load(column + j, 48), x);
    }
    const at = into + j;
    v128.store(at, multiply ? f64x2.mul(a, v128.load(at)) : a);
    v128.store(at, multiply ? f64x2.mul(b, v128.load(at, 16)) : b, 16);
    v128.store(at, multiply ? f64x2.mul(c, v128.load(at, 32)) : c, 32);
    v128.store(at, multiply ? f64x2.mul(d, v128.load(at, 48)) : d, 48);
  }
}

function addSquare(sum: v128, source: v128, target: v128): v128 {
  const gap = f64x2.sub(source, target);
  return f64x2.add(sum, f64x2.mul(gap, gap));
}
