import type { RandomStream } from "./stream.ts";

/** An exponential variate of rate 1. */
export function drawExponential(random: RandomStream): number {
  return random.samplers ? random.samplers.exponential(random) : -Math.log(random.uniform());
}

/** A gamma variate of rate 1, by Marsaglia and Tsang's (2000) rejection from a cubed normal. */
export function drawGamma(random: RandomStream, shape: number): number {
  if (random.samplers) return random.samplers.gamma(random, shape);
  if (shape < 1) return drawGamma(random, shape + 1) * random.uniform() ** (1 / shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const z = random.normal();
    const root = 1 + c * z;
    if (root <= 0) continue;
    const v = root * root * root;
    if (Math.log(random.uniform()) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

/** Puts the entries in a uniformly random order, in place. */
export function shuffle<T extends { length: number; [index: number]: number }>(
  values: T,
  random: RandomStream,
): T {
  for (let i = values.length - 1; i > 0; i--) {
    const j = random.integer(i + 1);
    const moved = values[i];
    values[i] = values[j];
    values[j] = moved;
  }
  return values;
}
