/** Below this an exponential is taken as 0, so that products with it are not subnormal, and slow. */
const UNDERFLOW: f64 = -650;

/** 1.5 × 2⁵² + 1023. Adding it rounds to a whole k, and leaves the exponent of 2ᵏ in the low bits. */
const ROUNDER: f64 = 6755399441056767;

/** ln 2 in two parts. The first has so few bits that its product with k is exact. */
const LN2_HIGH: f64 = 0.693145751953125;
const LN2_LOW: f64 = 1.4286068203094173e-6;

/**
 * Replaces each x ≤ `shift` between two addresses by exp(x - `shift`), to a relative 2e-15.
 *
 * With x = k ln 2 + r and |r| ≤ ½ ln 2, eʳ is the [5/5] Padé approximant (E + O) / (E - O), where
 * E and O are the even and odd parts of its numerator.
 */
export function exponentiate(from: usize, to: usize, shift: f64): void {
  const offset = f64x2.splat(shift);
  const floor = f64x2.splat(UNDERFLOW);
  const rounder = f64x2.splat(ROUNDER);
  const inverseLn2 = f64x2.splat(Math.LOG2E);
  const high = f64x2.splat(LN2_HIGH);
  const low = f64x2.splat(LN2_LOW);
  const c0 = f64x2.splat(30240);
  const c1 = f64x2.splat(15120);
  const c2 = f64x2.splat(3360);
  const c3 = f64x2.splat(420);
  const c4 = f64x2.splat(30);
  for (let at = from; at < to; at += 16) {
    const x = f64x2.sub(v128.load(at), offset);
    const rounded = f64x2.add(f64x2.mul(x, inverseLn2), rounder);
    const k = f64x2.sub(rounded, rounder);
    const r = f64x2.sub(f64x2.sub(x, f64x2.mul(k, high)), f64x2.mul(k, low));
    const square = f64x2.mul(r, r);
    const even = f64x2.add(f64x2.mul(f64x2.add(f64x2.mul(square, c4), c2), square), c0);
    const odd = f64x2.mul(f64x2.add(f64x2.mul(f64x2.add(square, c3), square), c1), r);
    const ratio = f64x2.div(f64x2.add(even, odd), f64x2.sub(even, odd));
    const value = f64x2.mul(ratio, i64x2.shl(rounded, 52));
    v128.store(at, v128.and(value, f64x2.gt(x, floor)));
  }
}
