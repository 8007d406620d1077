import { randomStream } from "@gyrestat/core";

/** Exponential lifetimes. Half enter late, and `round` makes ties. */
export function lifetimes(
  n,
  seed,
  { rate = 1, censoring = 0.3, round = 0, lifetime = undefined } = {},
) {
  const random = randomStream(seed);
  const coarse = (time) => (round ? Math.round(time / round) * round : time);
  const sample = { entry: [], exit: [], event: [] };
  while (sample.exit.length < n) {
    const [x, c] = [rate, censoring].map((scale) => -Math.log(random.uniform()) / scale);
    const entry = coarse(Math.max(0, random.uniform() - 0.5));
    const time = lifetime?.(x) ?? x;
    const exit = coarse(Math.min(time, c));
    if (entry > exit) continue;
    sample.entry.push(entry);
    sample.exit.push(exit);
    sample.event.push(time <= c);
  }
  return sample;
}

export const uncensored = (exit) => ({ exit, event: Array.from(exit, () => 1) });

export const retimed = ({ entry, exit, event }, f) => ({
  entry: entry.map(f),
  exit: exit.map(f),
  event,
});

export const rowsAtRisk = ({ entry, exit }, time) =>
  [...exit.keys()].filter((j) => entry[j] <= time && time <= exit[j]);
