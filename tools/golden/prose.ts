/** How far a value may lie from its reference. */
export interface Bound {
  readonly abs?: number;
  readonly rel?: number | string;
  /** Only a shortfall counts, as a better optimum is no error. */
  readonly orAbove?: boolean;
  /** The value must lie under this limit, wherever the reference lies. */
  readonly below?: number;
  /** The bound holds only where this sibling field matches its reference from both sides. */
  readonly ifAgrees?: string;
}

const PHRASES: readonly (readonly [RegExp, (...parts: string[]) => Bound])[] = [
  [/^at least the value minus (\S+)$/, (slack) => ({ abs: Number(slack), orAbove: true })],
  [/^rel (\S+) if (\w+) agrees$/, (rel, ifAgrees) => ({ rel: Number(rel), ifAgrees })],
  // The looser figure that may follow is for simulation, which gyrestat does not use there.
  [/^abs (\S+) by quadrature\b/, (abs) => ({ abs: Number(abs) })],
  [/^abs (\S+) at \d+ resamples$/, (abs) => ({ abs: Number(abs) })],
  [/\bbelow (\S+) from \d+ Gibbs draws$/, (limit) => ({ below: Number(limit) })],
];

/** The bound that a tolerance in words states; undefined for any other text or value. */
export function readProse(text: unknown): Bound | undefined {
  for (const [pattern, bound] of PHRASES) {
    const match = typeof text === "string" ? pattern.exec(text) : null;
    if (match) return bound(...match.slice(1));
  }
  return undefined;
}
