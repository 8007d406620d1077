/** From here the asymptotic series reaches full precision before it diverges. */
const ASYMPTOTIC_FROM = 6.5;
const NEGLIGIBLE = 1e-17;

/** Dawson's integral exp(-x²) ∫₀ˣ exp(t²) dt, to about 1e-14 relative. */
export function dawson(x: number): number {
  const square = x * x;
  let total = 1;
  if (Math.abs(x) >= ASYMPTOTIC_FROM) {
    for (let k = 1, term = 1; term > NEGLIGIBLE; k++) total += term *= (k - 0.5) / square;
    return total / (2 * x);
  }
  for (let k = 1, power = 1; power > NEGLIGIBLE * total; k++) {
    power *= square / k;
    total += power / (2 * k + 1);
  }
  return x * Math.exp(-square) * total;
}
