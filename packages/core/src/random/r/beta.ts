import type { RandomStream } from "../stream.ts";

/**
 * Cheng's (1978) rejection of the odds from a log-logistic envelope. His algorithms BB and BC differ
 * in its spread and in which shape leads. Squeezes that only save time are left out.
 */
export function beta(random: RandomStream, a: number, b: number): number {
  const total = a + b;
  const peaked = Math.min(a, b) > 1;
  const swapped = peaked ? a > b : a <= b;
  const lead = swapped ? b : a;
  const other = swapped ? a : b;
  const spread = peaked ? Math.sqrt((total - 2) / (2 * a * b - total)) : 1 / other;
  // BC's bound on the right half, which also refuses most trials whose odds overflow.
  const ceiling = peaked ? Infinity : 1 + (2 + 1 / (1 + lead - other)) * other;
  for (;;) {
    const u = random.uniform();
    const level = 4 * u * u * random.uniform();
    if (u >= 0.5 && level >= ceiling) continue;
    const v = spread * Math.log(u / (1 - u));
    const w = Math.min(lead * Math.exp(v), Number.MAX_VALUE);
    if (total * Math.log(total / (other + w)) + (lead + 1 / spread) * v >= Math.log(level)) {
      return (swapped ? other : w) / (other + w);
    }
  }
}
